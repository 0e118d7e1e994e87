// Binds budgets, flat lists, weights, formulas and graphs.
#include "base/bindings.hpp"
#include "base/folding.hpp"
#include "base/graph.hpp"
#include "base/huge_pages.hpp"
#include "base/list_check.hpp"
#include "base/ranking.hpp"
#include "base/table_check.hpp"
#include "base/tuple_check.hpp"

namespace dtk {
namespace {

void make_scope(Scope* self, const Lists& columns, const Ints& strengths,
                const std::vector<Lists>& excluded, i32 positive, const Ints& negative,
                const Ragged& existing) {
  Scope scope{{}, positive, {}, existing};
  require(!columns.empty(), "no tuples are stated");
  for (i32 at = 0; at < len(columns); ++at) {
    require(strengths.at(at) > 0 && strengths[at] <= len(columns[at]), "an impossible strength");
    scope.families.push_back({columns[at], strengths[at], excluded.at(at)});
  }
  require_below(negative, positive);
  scope.negative.resize(words_for(positive + 1));
  for (i32 value : negative) put(scope.negative.data(), value);
  new (self) Scope(std::move(scope));
}

Ragged ragged_from_bytes(const nb::bytes& items, const nb::bytes& starts) {
  Ragged out{from_bytes<i32>(items), from_bytes<u32>(starts)};
  require(!out.starts.empty() && out.starts[0] == 0 && out.starts.back() == out.items.size() &&
              std::is_sorted(out.starts.begin(), out.starts.end()),
          "the starts do not fit the items");
  return out;
}

// Whether the sets are disjoint, and none has an edge within it.
bool are_independent(const Graph& graph, const Ragged& sets) {
  require_below(sets.items, graph.size());
  Ints set_of(graph.size(), -1);
  for (i32 at = 0; at < sets.size(); ++at)
    for (i32 vertex : sets[at])
      if (std::exchange(set_of[vertex], at) >= 0) return false;
  for (i32 vertex = 0; vertex < graph.size(); ++vertex)
    if (set_of[vertex] >= 0)
      for (i32 other : graph.neighbours[vertex])
        if (set_of[other] == set_of[vertex]) return false;
  return true;
}

// As Python prints some of the lists, without the outer brackets.
nb::bytes printed(const Ragged& lists, i32 first, i32 last) {
  last = std::min(last, lists.size());
  require(first >= 0 && first <= last, "index out of range");
  std::string text(13 * size_t(lists.starts[last] - lists.starts[first]) + 4 * (last - first), ' ');
  char* end = text.data();
  const auto append = [&](std::string_view more) {
    end = std::copy(more.begin(), more.end(), end);
  };
  for (i32 at = first; at < last; ++at) {
    append(at ? ", [" : "[");
    for (const i32& item : lists[at]) {
      if (&item != lists[at].begin()) append(", ");
      end = std::to_chars(end, end + 11, item).ptr;
    }
    append("]");
  }
  return nb::bytes(text.data(), size_t(end - text.data()));
}

void make_weights(Weights* self, const std::vector<u64>& list) {
  u128 total = 0;
  for (u64 weight : list) {
    total += weight;
    require(weight >> 63 == 0, "a weight must be below 2^63");
  }
  require(total < ~u64{0}, "the weights must add up to less than 2^64 - 1");
  new (self) Weights(list.begin(), list.end());
}

void make_formula(Formula* self, i32 num_vars, const Ragged& hard, const Ragged& soft,
                  const Weights& weights) {
  require(num_vars >= 0 && num_vars < 1 << 30, "the number of variables is out of range");
  require(soft.size() == len(weights), "each soft clause needs one weight");
  for (const Ragged* clauses : {&hard, &soft})
    for (i32 literal : clauses->items)
      require(literal != 0 && literal >= -num_vars && literal <= num_vars,
              "a literal is out of range");
  new (self) Formula{num_vars, hard, soft, weights};
}

void bind_budget(nb::module_& module) {
  nb::class_<Stop>(module, "Stop")
      .def(nb::init<>())
      .def(nb::init<const Stop*>(), nb::keep_alive<1, 2>())
      .def("set", [](Stop& stop) { stop.raised = true; })
      .def("is_set", &Stop::is_raised);
  nb::class_<Budget>(module, "Budget")
      .def(
          "__init__",
          [](Budget* self, i64 steps, const Stop* stop, i64 size) {
            new (self) Budget(std::min(steps, i64{1} << 50), stop, size);
          },
          nb::arg("steps"), nb::arg("stop").none(), nb::arg("size") = 0, nb::keep_alive<1, 3>())
      .def_prop_ro("used",
                   [](const Budget& budget) { return budget.used / budget.ticks_per_step + 1; });
}

void bind_ragged(nb::module_& module) {
  nb::class_<Ragged>(module, "Ragged")
      .def(nb::init<>())
      .def("__init__",
           [](Ragged* self, const nb::iterable& lists) {
             Ragged out;
             for (nb::handle list : lists) {
               Ints items;
               require(nb::try_cast(list, items), "expected lists of whole numbers");
               out.push(items);
             }
             new (self) Ragged(std::move(out));
           })
      .def_static("from_bytes", ragged_from_bytes)
      .def("__len__", &Ragged::size)
      .def("__getitem__",
           [](const Ragged& lists, i64 at) {
             if (at < 0 || at >= lists.size()) throw nb::index_error();
             return lists[i32(at)].copy();
           })
      .def(
          "__eq__",
          [](const Ragged& a, const Ragged& b) {
            return a.items == b.items && a.starts == b.starts;
          },
          nb::is_operator())
      .def_prop_ro("num_items", [](const Ragged& lists) { return lists.items.size(); })
      .def_prop_ro("has_empty", &Ragged::has_empty)
      .def("part",
           [](const Ragged& lists, i32 first, i32 last) {
             Lists out;
             for (i32 at = std::max(first, 0); at < std::min(last, lists.size()); ++at)
               out.push_back(lists[at].copy());
             return out;
           })
      .def("printed", printed)
      .def("renumbered",
           [](Ragged lists, const Ints& number) {
             for (i32& literal : lists.items)
               literal = (literal < 0 ? -1 : 1) * number.at(var_of(literal));
             return lists;
           })
      .def("append", [](Ragged& lists, const Ints& list) { lists.push(list); })
      .def("extend",
           [](Ragged& lists, const Ragged& more) {
             require(&lists != &more, "cannot extend a Ragged by itself");
             for (i32 at = 0; at < more.size(); ++at) lists.push(more[at]);
           })
      .def("__getstate__",
           [](const Ragged& lists) {
             return nb::make_tuple(to_bytes(lists.items), to_bytes(lists.starts));
           })
      .def("__setstate__", [](Ragged* self, const std::pair<nb::bytes, nb::bytes>& state) {
        new (self) Ragged(ragged_from_bytes(state.first, state.second));
      });
}

void bind_weights(nb::module_& module) {
  const auto listed = [](const Weights& weights) { return std::vector<u64>(weights); };
  nb::class_<Weights>(module, "Weights")
      .def("__init__", make_weights)
      .def("__len__", [](const Weights& weights) { return weights.size(); })
      .def("__getitem__", [](const Weights& weights, size_t at) { return weights.at(at); })
      .def("tolist", listed)
      .def_prop_ro("total", &Weights::total)
      .def_prop_ro("uniform", &Weights::uniform)
      .def_prop_ro(
          "has_zero",
          [](const Weights& weights) { return std::count(weights.begin(), weights.end(), 0) > 0; })
      .def("of_union",
           [](const Weights& weights, const Lists& sets) {
             require_below(sets, len(weights));
             std::vector<bool> seen(weights.size());
             u64 sum = 0;
             for (const Ints& set : sets)
               for (i32 element : set) {
                 if (!seen[element]) sum += weights[element];
                 seen[element] = true;
               }
             return sum;
           })
      .def("__getstate__", listed)
      .def("__setstate__", make_weights);
}

void bind_formula(nb::module_& module) {
  nb::class_<Formula>(module, "Formula")
      .def("__init__", make_formula)
      .def_ro("num_vars", &Formula::num_vars)
      .def_ro("hard", &Formula::hard)
      .def_ro("soft", &Formula::soft)
      .def_ro("weights", &Formula::weights)
      .def("widen", [](Formula& formula,
                       i32 num_vars) { formula.num_vars = std::max(formula.num_vars, num_vars); })
      .def("fingerprint", fingerprint, NoGil())
      .def("common_divisor", common_divisor)
      .def("find_violation", find_violation, NoGil())
      .def("covers", covers)
      .def("covers",
           [](const Formula& formula, const Bytes& solutions) {
             return covers(formula, packed_solutions(views(solutions), formula.num_vars));
           })
      .def("__getstate__",
           [](const Formula& formula) {
             return nb::make_tuple(formula.num_vars, formula.hard, formula.soft, formula.weights);
           })
      .def("__setstate__", [](Formula* self, const nb::tuple& state) {
        make_formula(self, nb::cast<i32>(state[0]), nb::cast<const Ragged&>(state[1]),
                     nb::cast<const Ragged&>(state[2]), nb::cast<const Weights&>(state[3]));
      });
  module.def("expand", [](const Formula& formula, i32 k) {
    require(k >= 1 && i64(k) * formula.num_vars < 1 << 30, "k is out of range");
    return expand(formula, k);
  });
  module.def("fold", fold, NoGil());
  module.def("rank_greedily", [](const Ragged& sets, const Weights& weights, i32 k) {
    require_below(sets.items, len(weights));
    const Ranking ranking = [&] {
      const nb::gil_scoped_release released;
      return Ranking(sets, weights, k);
    }();
    return nb::make_tuple(ranking.order, ranking.gains, to_bytes(ranking.missed));
  });
}

Solutions listed_solutions(const Lists& lists, i32 num_vars) {
  Solutions out = plain_solutions(num_vars, false);
  for (Ints variables : lists) {
    for (i32& variable : variables) variable = std::max(variable, 0) - 1;
    require_below(variables, num_vars);
    out.push_list(std::move(variables));
  }
  return out;
}

Bytes spelled(const Solutions& solutions, i32 first, i32 last, i32 size) {
  require(0 <= first && last <= solutions.size() && last - first <= 64, "index out of range");
  size = std::clamp(size, 0, solutions.num_vars());
  Bytes out;
  std::vector<char*> places;
  for (i32 at = first; at < last; ++at) {
    PyObject* bytes = PyBytes_FromStringAndSize(nullptr, size);
    if (!bytes) throw nb::python_error();
    out.push_back(nb::steal<nb::bytes>(bytes));
    places.push_back(PyBytes_AS_STRING(bytes));
  }
  solutions.spell(first, places, size);
  return out;
}

void bind_solutions(nb::module_& module) {
  nb::class_<Solutions>(module, "HeldSolutions")
      .def_static("of_digits", [](const Bytes& list,
                                  i32 num_vars) { return packed_solutions(views(list), num_vars); })
      .def_static("of_true", listed_solutions)
      .def("__len__", &Solutions::size)
      .def_prop_ro("num_vars", &Solutions::num_vars)
      .def("spelled", spelled)
      .def("selected",
           [](const Solutions& solutions, const Ints& order) {
             require_below(order, solutions.size());
             return solutions.selected(order);
           })
      .def("true_variables", [](const Solutions& solutions, i32 at, i32 last, bool with_derived) {
        require(0 <= at && at < solutions.size(), "index out of range");
        return solutions.true_variables(at, std::clamp(last, 0, solutions.num_vars()),
                                        with_derived);
      });
}

void bind_tuple_check(nb::module_& module) {
  nb::class_<TupleCheck>(module, "TupleCheck")
      .def("__init__",
           [](TupleCheck* self, const Solutions& solutions, const Ragged& existing, i32 num_values,
              i32 strength) {
             require(num_values <= solutions.num_vars(), "more values than variables");
             new (self) TupleCheck(solutions, existing, num_values, strength);
           })
      .def_prop_ro("gains", &TupleCheck::gains)
      .def("begin", &TupleCheck::begin, NoGil())
      .def("run", &TupleCheck::run, NoGil());
  nb::class_<Scope>(module, "Scope").def("__init__", make_scope);
  nb::class_<TableCheck>(module, "TableCheck")
      .def(
          "__init__",
          [](TableCheck* self, const Solutions& solutions, const Scope& scope, const Ints& levels) {
            for (const Family& family : scope.families) require_below(family.columns, len(levels));
            new (self) TableCheck(solutions, scope, levels);
          },
          nb::keep_alive<1, 3>())
      .def_prop_ro("gains", &TableCheck::gains)
      .def("begin", &TableCheck::begin, NoGil())
      .def("run", &TableCheck::run, NoGil());
  nb::class_<ListCheck>(module, "ListCheck")
      .def(
          "__init__",
          [](ListCheck* self, const Solutions& solutions, const Ragged& tuples, i32 num_values) {
            require_below(tuples.items, num_values);
            require(num_values <= solutions.num_vars(), "more values than variables");
            new (self) ListCheck(solutions, tuples, num_values);
          },
          nb::keep_alive<1, 3>())
      .def_ro("gains", &ListCheck::gains)
      .def_prop_ro("missed", [](const ListCheck& check) { return to_bytes(check.missed); })
      .def("begin", &ListCheck::begin, NoGil())
      .def("run", &ListCheck::run, NoGil());
}

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def("__len__", &Graph::size)
      .def_prop_ro("num_edges", &Graph::num_edges)
      .def_ro("neighbours", &Graph::neighbours)
      .def_ro("weights", &Graph::weights)
      .def("reweigh",
           [](Graph& graph, const Weights& weights) {
             require(len(weights) == graph.size(), "each vertex needs one weight");
             graph.weights = weights;
           })
      .def("copy", [](const Graph& graph) { return graph; })
      .def("complement", complement)
      .def(
          "fingerprint",
          [](const Graph& graph) {
            u64 sum = 0;
            for (i32 vertex = 0; vertex < graph.size(); ++vertex)
              for (i32 other : graph.neighbours[vertex])
                sum += mixed(u64(vertex) << 32 | u32(other));
            return sum;
          },
          NoGil())
      .def("are_independent", are_independent, NoGil())
      .def("is_clique",
           [](const Graph& graph, const Ints& vertices) {
             require_below(vertices, graph.size());
             for (i32 at = 0; at < len(vertices); ++at)
               for (i32 other = 0; other < at; ++other)
                 if (!graph.adjacent(vertices[at], vertices[other])) return false;
             return true;
           })
      .def("__getstate__",
           [](const Graph& graph) { return nb::make_tuple(graph.neighbours, graph.weights); })
      .def("__setstate__",
           [](Graph* self, const nb::tuple& state) {
             Graph graph{nb::cast<const Ragged&>(state[0]), nb::cast<const Weights&>(state[1])};
             require(len(graph.weights) == graph.size(), "each vertex needs one weight");
             require_below(graph.neighbours.items, graph.size());
             new (self) Graph(std::move(graph));
           })
      .def("grow", [](const Graph& graph, const Ints& clique) {
        require_below(clique, graph.size());
        return grow_clique(graph, clique);
      });
}

}  // namespace

void bind_base(nb::module_& module) {
  bind_budget(module);
  bind_ragged(module);
  bind_weights(module);
  bind_solutions(module);
  bind_formula(module);
  bind_tuple_check(module);
  bind_graph(module);
}

}  // namespace dtk
