// Binds the pool, prices, max-k-cover and listed sets.
#include "base/bindings.hpp"
#include "covers/cover_anneal.hpp"
#include "covers/cover_solver.hpp"
#include "covers/dominance.hpp"
#include "covers/pool.hpp"
#include "covers/relaxation.hpp"
#include "covers/set_list.hpp"
#include "covers/swap_search.hpp"
#include "covers/triples.hpp"

namespace dtk {
namespace {

void grant(Prices& prices, const Lists& lists, const std::vector<double>& amounts) {
  require_below(lists, len(prices.scaled));
  require(lists.size() == amounts.size() && prices.triples.empty(), "one amount each, and once");
  std::vector<Triple> triples;
  for (Ints list : lists) {
    sort_unique(list);
    require(len(list) == 3, "a triple has three elements");
    triples.push_back({list[0], list[1], list[2]});
  }
  prices.grant(triples, amounts);
}

Lists as_lists(const std::vector<Triple>& triples) {
  Lists lists;
  for (const Triple& triple : triples) lists.emplace_back(triple.begin(), triple.end());
  return lists;
}

Lists find_triples(const Ragged& sets, const std::vector<double>& amounts,
                   const std::vector<double>& surplus, i32 most, Budget& budget) {
  require_below(sets.items, len(surplus));
  require(sets.size() == len(amounts), "one amount for each set");
  return as_lists(violated_triples(sets, amounts, surplus, most, budget));
}

// The elements whose price is below their weight, and those prices.
nb::tuple discounts(const Prices& prices) {
  nb::list elements, amounts;
  for (i32 element = 0; element < len(prices.scaled); ++element)
    if (prices.scaled[element] < prices.full(element)) {
      elements.append(element);
      amounts.append(prices.scaled[element]);
    }
  return nb::make_tuple(elements, amounts);
}

void bind_set_lists(nb::module_& module) {
  module.def(
      "encode_sets",
      [](const Ragged& sets, const Weights& weights) {
        require_below(sets.items, len(weights));
        return encode_sets(sets, weights);
      },
      NoGil());
  module.def(
      "transposed",
      [](const Ragged& lists, i32 size) {
        require_below(lists.items, size);
        return transposed(lists, size);
      },
      NoGil());
  module.def("selected", [](const Ragged& lists, const Ints& places) {
    require_below(places, lists.size());
    Ragged out;
    for (i32 at : places) out.push(lists[at]);
    return out;
  });
  nb::class_<SetList>(module, "SetList")
      .def_static("recognise", SetList::recognise, nb::keep_alive<0, 1>(), NoGil())
      .def_ro("sets", &SetList::sets)
      .def_ro("weights", &SetList::weights)
      .def(
          "places",
          [](const SetList& list, const Lists& points) {
            require_below(points, len(list.weights));
            return list.places(points);
          },
          NoGil())
      .def("solutions", [](const SetList& list, const Ints& places) {
        require_below(places, list.sets.size());
        return list.solutions(places);
      });
  nb::class_<Residue>(module, "Residue")
      .def_ro("taken", &Residue::taken)
      .def_ro("alone", &Residue::alone)
      .def_ro("kept", &Residue::kept)
      .def_ro("elements", &Residue::elements)
      .def_ro("sets", &Residue::sets);
  nb::class_<Dominance>(module, "Dominance")
      .def(
          "__init__",
          [](Dominance* self, const Ragged& sets, const Weights& weights, bool is_for_all) {
            require_below(sets.items, len(weights));
            new (self) Dominance(sets, weights, is_for_all);
          },
          NoGil())
      .def("run", &Dominance::run, NoGil())
      .def("result", &Dominance::result, NoGil());
}

void bind_list_searches(nb::module_& module) {
  nb::class_<Relaxation>(module, "Relaxation")
      .def(nb::init<const Ragged&, const Weights&, i32>(), nb::keep_alive<1, 2>(),
           nb::keep_alive<1, 3>(), NoGil())
      .def_ro("low", &Relaxation::low)
      .def_ro("high", &Relaxation::high)
      .def("run", &Relaxation::run, NoGil())
      .def("prices", &Relaxation::prices, nb::keep_alive<0, 1>())
      .def("favourites", &Relaxation::favourites, NoGil());
  nb::class_<SwapSearch>(module, "SwapSearch")
      .def(
          "__init__",
          [](SwapSearch* self, const Ragged& sets, const Ragged& holders, const Weights& weights,
             u64 seed) {
            require(holders.size() == len(weights) && holders.items.size() == sets.items.size(),
                    "the holders are the sets, transposed");
            new (self) SwapSearch(sets, holders, weights, seed);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def_ro("most", &SwapSearch::most)
      .def("load", &SwapSearch::load, NoGil())
      .def("best", &SwapSearch::best)
      .def("run", &SwapSearch::run, NoGil())
      .def("shrink", &SwapSearch::shrink, NoGil());
}

}  // namespace

void bind_covers(nb::module_& module) {
  bind_set_lists(module);
  bind_list_searches(module);
  nb::class_<Pool>(module, "Pool")
      .def(nb::init<const Weights&, i32, i64>(), nb::keep_alive<1, 2>())
      .def("__len__", &Pool::size)
      .def("add", &Pool::add)
      .def("sets", &Pool::sets, NoGil());
  nb::class_<Prices>(module, "Prices")
      .def(nb::init<const Weights&>(), nb::keep_alive<1, 2>())
      .def_ro("scale", &Prices::scale)
      .def_ro("slack", &Prices::slack)
      .def_ro("rebates", &Prices::rebates)
      .def("discounts", discounts)
      .def("triples", [](const Prices& prices) { return as_lists(prices.triples); })
      .def("discount", &Prices::discount)
      .def("grant", grant)
      .def("of", [](const Prices& prices, const Ints& set) {
        require_below(set, len(prices.scaled));
        Ints met;
        return prices.cost(set, met);
      });
  nb::class_<Pricing>(module, "Pricing")
      .def_ro("sets", &Pricing::sets)
      .def_ro("bound", &Pricing::bound)
      .def_ro("exact", &Pricing::exact);
  nb::class_<CoverSolver>(module, "CoverSolver")
      .def(nb::init<const Ragged&, const Prices&, i32, i64>(), NoGil())
      .def_ro("best", &CoverSolver::best)
      .def_ro("floor", &CoverSolver::floor)
      .def_ro("done", &CoverSolver::done)
      .def("record", [](const CoverSolver& solver) { return to_bytes(solver.record); })
      .def("run", &CoverSolver::run, NoGil());
  module.def("dearest_listed", dearest_listed, NoGil());
  module.def("listed_from", listed_from, NoGil());
  module.def("violated_triples", find_triples, NoGil());
  module.def("anneal_cover", anneal_cover, NoGil());
}

}  // namespace dtk
