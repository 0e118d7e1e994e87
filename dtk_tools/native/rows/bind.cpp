// Binds the kernels for rows.
#include "rows/bindings.hpp"
#include "rows/building.hpp"
#include "rows/essentials.hpp"
#include "rows/exclusive.hpp"
#include "rows/growing.hpp"
#include "rows/narrowing.hpp"
#include "rows/orbits.hpp"
#include "rows/packer.hpp"
#include "rows/refuter.hpp"
#include "rows/row_search.hpp"
#include "rows/tables.hpp"

namespace dtk {
namespace {

void begin_census(Census* census, const RowShape& shape, const Bytes& list) {
  const auto rows = row_views(shape, list);
  const nb::gil_scoped_release released;
  const size_t words = shape.layout->row_words();
  Bits cells(rows.size() * words);
  for (size_t at = 0; at < rows.size(); ++at) std::copy_n(rows[at], words, &cells[at * words]);
  new (census) Census(shape, std::move(cells));
}

Solutions solutions(const RowShape& shape, const Bytes& rows) {
  Solutions out(shape.layout->spelling, true);
  out.reserve(rows.size());
  for (const u64* row : row_views(shape, rows)) out.push_bits(row);
  return out;
}

nb::bytes row_of_values(const RowShape& shape, const Ints& places, u64 seed) {
  const RowLayout& layout = *shape.layout;
  Bits row(layout.row_words());
  Random random(seed);
  for (i32 column = 0; column < layout.num_columns(); ++column) {
    const bool given = column < len(places) && u32(places[column]) < u32(layout.level(column));
    put(row.data(),
        layout.first[column] + (given ? places[column] : random.below(layout.level(column))));
  }
  return to_bytes(row);
}

// For each of the tuples, whose values must ascend: 1 if it is wanted.
std::vector<u8> wanted_of(const RowShape& shape, const Ragged& tuples) {
  const RowLayout& layout = *shape.layout;
  require_below(tuples.items, layout.shown_values());
  require(!tuples.has_empty(), "a tuple is empty");
  const nb::gil_scoped_release released;
  std::vector<u8> found;
  Ints tuple;
  for (i32 at = 0, next = 0; at < tuples.size(); ++at) {
    tuple.assign(tuples[at].begin(), tuples[at].end());
    found.push_back(len(tuple) == layout.lattice.strength &&
                    layout.lattice.holds(shape.wanted, tuple));
    // Listed tuples are mostly asked for in their order.
    const auto is_it = [&](i32 other) { return layout.listed[other].copy() == tuple; };
    const Span others = layout.listed_with[tuple[0]];
    if (found.back() || others.empty()) continue;
    if (next >= layout.listed.size() || !is_it(next)) {
      const i32* place = std::find_if(others.begin(), others.end(), is_it);
      if (place == others.end()) continue;
      next = *place;
    }
    found.back() = has(shape.in_play.data(), next++);
  }
  return found;
}

bool have_weight(const RowShape& shape, const Ragged& tuples) {
  const RowLayout& layout = *shape.layout;
  require_below(tuples.items, layout.num_values());
  for (i32 at = 0; at < tuples.size(); ++at) {
    const Ints tuple = tuples[at].copy();
    require(!tuple.empty(), "a tuple is empty");
    bool has_weight = len(tuple) == layout.lattice.strength &&
                      tuple.back() < layout.shown_values() &&
                      layout.lattice.holds(shape.wanted, tuple);
    for (i32 other : layout.listed_with[tuple[0]])
      has_weight = has_weight || (shape.weights[other] && layout.listed[other].copy() == tuple);
    if (!has_weight) return false;
  }
  return true;
}

void bind_shape(nb::module_& module) {
  nb::class_<RowShape>(module, "RowShape")
      .def_prop_ro("first", [](const RowShape& shape) { return shape.layout->first; })
      .def_prop_ro("literals", [](const RowShape& shape) { return shape.layout->literal_of; })
      .def_prop_ro("num_shown", [](const RowShape& shape) { return shape.layout->num_shown; })
      .def_prop_ro("strength", [](const RowShape& shape) { return shape.layout->lattice.strength; })
      .def_prop_ro("unit", [](const RowShape& shape) { return shape.layout->unit; })
      .def_prop_ro("rules", [](const RowShape& shape) { return shape.layout->rules; })
      .def_prop_ro("footprint",
                   [](const RowShape& shape) {
                     return shape.wanted.size() + shape.layout->listed.items.size();
                   })
      .def_prop_ro("total", &RowShape::total)
      .def_ro("lattice_size", &RowShape::lattice_size)
      .def_ro("weights", &RowShape::weights)
      .def("row",
           [](const RowShape& shape, const nb::bytes& solution) {
             require(solution.size() == size_t(shape.layout->num_vars),
                     "a solution of the wrong length");
             return to_bytes(shape.layout->row_of(view(solution)));
           })
      .def("row_of_values", row_of_values)
      .def("solutions", solutions)
      .def("have_weight", have_weight)
      .def("wanted_of", [](const RowShape& shape, const Ragged& tuples) {
        return to_bytes(wanted_of(shape, tuples));
      });
  module.def(
      "recognise_rows", [](const Formula& formula) { return RowBuilder(formula).recognise(); },
      NoGil());
  module.def(
      "part_of_rows",
      [](const Formula& formula, const RowShape& whole, Ints columns) {
        sort_unique(columns);
        require_below(columns, whole.layout->num_shown);
        require(whole.layout->lattice.strength && formula.num_vars == whole.layout->num_vars,
                "the shape has no such part");
        return RowBuilder(formula).part_of(whole, columns);
      },
      NoGil());
  module.def(
      "state_rows",
      [](const Formula& formula, const Ints& levels, i32 num_shown, i32 strength,
         const Ragged& covered, const Ragged& listed, const Weights& weights) {
        require(num_shown >= strength && num_shown <= len(levels) && listed.size() == len(weights),
                "the statement does not fit together");
        require_below(levels, formula.num_vars + 1);
        for (const Ragged* rows : {&covered, &listed})
          require_below(rows->items, std::accumulate(levels.begin(), levels.end(), 0));
        return RowBuilder(formula).state(levels, num_shown, strength, covered, listed, weights);
      },
      NoGil());
}

void bind_packing(nb::module_& module) {
  nb::class_<Narrowing>(module, "Narrowing")
      .def(nb::init<const RowShape&>(), NoGil())
      .def(
          "shape", [](const Narrowing& narrowing) { return narrowing.shape; }, NoGil())
      .def("run", &Narrowing::run, NoGil());
  nb::class_<OrbitSearch>(module, "OrbitSearch")
      .def(nb::init<i32, i32, i32, i32, i32, i32, const Lists&, u64>(), NoGil())
      .def_ro("missed", &OrbitSearch::missed)
      .def_ro("fewest", &OrbitSearch::fewest)
      .def("anneal", &OrbitSearch::anneal, NoGil())
      .def("rows", &OrbitSearch::rows);
  nb::class_<Essentials>(module, "Essentials")
      .def(nb::init<const RowShape&>(), nb::keep_alive<1, 2>(), NoGil())
      .def(
          "shape", [](const Essentials& essentials) { return essentials.shape; }, NoGil())
      .def("run", &Essentials::run, NoGil());
  nb::class_<Packer>(module, "Packer")
      .def("__init__",
           [](Packer* self, const RowShape& shape, const Bytes& given, const Ragged& seeds,
              u64 seed) {
             Rows rows = rows_from(shape, given);
             const nb::gil_scoped_release released;
             new (self) Packer(shape, std::move(rows), seeds, seed);
           })
      .def("__len__", [](const Packer& packer) { return packer.rows.size(); })
      .def_ro("complete", &Packer::complete)
      .def("covered",
           [](const Packer& packer, size_t count) { return packer.covered.at(count - 1); })
      .def("openers", [](const Packer& packer) { return packer.openers; })
      .def(
          "shape", [](const Packer& packer) { return packer.shape; }, NoGil())
      .def("rows", [](const Packer& packer) { return each_to_bytes(packer.rows); })
      .def("run", &Packer::run, NoGil());
  nb::class_<RowGrower>(module, "RowGrower")
      .def(nb::init<const RowShape&>(), nb::keep_alive<1, 2>())
      .def("grow", [](RowGrower& grower, const nb::bytes& bytes, Budget& budget) {
        Bits row = from_bytes<u64>(bytes);
        const bool maximal = grower.grow(row, budget);
        return nb::make_tuple(to_bytes(row), maximal);
      });
}

void bind_search(nb::module_& module) {
  nb::class_<Census>(module, "Census")
      .def("__init__", begin_census, nb::keep_alive<1, 2>())
      .def_ro("gains", &Census::gains)
      .def("missed", [](const Census& census) { return to_bytes(census.held[kNever]); })
      .def("rare_tuples", &Census::rare_tuples, NoGil())
      .def("run", &Census::run, NoGil());
  nb::class_<RowSearch>(module, "RowSearch")
      .def(nb::init<Census&, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def("__len__", [](const RowSearch& search) { return search.best.size(); })
      .def_ro("best_covered", &RowSearch::best_covered)
      .def_prop_ro("num_missed",
                   [](const RowSearch& search) { return search.coverage.num_missed(); })
      .def("best", [](const RowSearch& search) { return each_to_bytes(search.best); })
      .def("fade", [](RowSearch& search) { search.coverage.fade(); })
      .def("drop_weakest", &RowSearch::drop_weakest, NoGil())
      .def("restore", &RowSearch::restore, NoGil())
      .def("anneal", &RowSearch::anneal, NoGil())
      .def("focus", &RowSearch::focus, NoGil());
}

void bind_bounds(nb::module_& module) {
  module.def(
      "bound_by_tables",
      [](const RowShape& shape, i32 k, Budget& budget) {
        TableBound bound(shape, k, budget);
        return std::tuple{bound.loss, std::move(bound.largest), std::move(bound.rest)};
      },
      NoGil());
  module.def("without_tuples", [](RowShape shape, const Ragged& tuples) {
    const Lattice& lattice = shape.layout->lattice;
    for (i32 at = 0; at < tuples.size(); ++at) {
      const Ints tuple = tuples[at].copy();
      require(len(tuple) == lattice.strength && lattice.holds(shape.wanted, tuple),
              "no wanted tuple");
      lattice.toggle(shape.wanted, tuple);
      --shape.lattice_size;
    }
    return shape;
  });
  nb::class_<ExclusiveSearch>(module, "ExclusiveSearch")
      .def(nb::init<const RowShape&, i32, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def("best", [](const ExclusiveSearch& search) { return search.best; })
      .def("__len__", [](const ExclusiveSearch& search) { return search.best.size(); })
      .def("begin", &ExclusiveSearch::begin)
      .def("run", &ExclusiveSearch::run, NoGil());
  nb::class_<Refuter>(module, "Refuter")
      .def(nb::init<const RowShape&, const RowShape&, i32, const Ragged&, const Ragged&, u64>(),
           nb::keep_alive<1, 2>(), NoGil())
      .def("rows", [](const Refuter& refuter) { return each_to_bytes(refuter.rows); })
      .def_ro("rounds", &Refuter::rounds)
      .def("new_clauses", &Refuter::new_clauses)
      .def("adopt", &Refuter::adopt)
      .def_ro("required", &Refuter::required)
      .def("grounds",
           [](const Refuter& refuter) {
             const Twins& twins = refuter.twins;
             return nb::make_tuple(twins.rules(), refuter.ordered, twins.eldest,
                                   to_bytes(twins.renamable), row_tuning::kOrderedRows);
           })
      .def(
          "run", [](Refuter& refuter, Budget& budget) { return i32(refuter.run(budget)); },
          NoGil());
}

}  // namespace

void bind_rows(nb::module_& module) {
  bind_shape(module);
  bind_packing(module);
  bind_search(module);
  bind_bounds(module);
}

}  // namespace dtk
