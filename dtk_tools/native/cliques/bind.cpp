// Binds the kernels for cliques.
#include "base/bindings.hpp"
#include "cliques/clique_cover.hpp"
#include "cliques/clique_oracle.hpp"
#include "cliques/conflict_anneal.hpp"
#include "cliques/first_cliques.hpp"
#include "cliques/kernel.hpp"
#include "cliques/linear_shape.hpp"
#include "cliques/sparse_search.hpp"

namespace dtk {
namespace {

auto as_tuple(WalkResult result) {
  return std::tuple{result.covered, std::move(result.best), std::move(result.last)};
}

auto anneal(const ConflictMatrix& matrix, const Lists& start, double temperature, u64 seed,
            Budget& budget, bool portable) {
  require(!start.empty() && matrix.graph.size() > 0, "there is nothing to anneal");
  require_below(start, matrix.graph.size());
  const auto run = has_wide() && !portable ? anneal_with<Wide> : anneal_with<Portable>;
  return as_tuple(run(matrix, start, temperature, seed, budget));
}

auto walk(const ConflictMatrix& matrix, Lists start, Ints banned, Pool& pool, Budget& budget,
          i32 kick_period, i32 tenure, u64 worth, u64 seed, bool portable) {
  require(!start.empty() && kick_period > 0 && tenure > 0 && tenure < 60,
          "a setting is out of range");
  require_below(start, matrix.graph.size());
  require_below(banned, matrix.graph.size());
  const WalkPlan plan{std::move(start), std::move(banned), kick_period, tenure, worth, seed};
  return as_tuple(walk_conflicts(matrix, plan, pool, budget, portable));
}

}  // namespace

void bind_cliques(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<CliqueShape>(module, "CliqueShape")
      .def_ro("graph", &CliqueShape::graph)
      .def("cliques",
           [](const CliqueShape& shape, const Solutions& solutions) {
             require(solutions.num_vars() == len(shape.blank), "solutions of the wrong length");
             return shape.cliques(solutions);
           })
      .def("solutions", [](CliqueShape& shape, const Lists& cliques) {
        require_below(cliques, shape.graph.size());
        return shape.solutions(cliques);
      });
  module.def("recognise_conflicts", recognise_conflicts, NoGil());
  module.def(
      "recognise_linear",
      [](const Formula& formula) { return LinearRecogniser(formula).recognise(); }, NoGil());

  nb::class_<ConflictMatrix>(module, "ConflictMatrix")
      .def(nb::init<const Graph&, bool>(), "graph"_a, "has_conflicts"_a = false,
           nb::keep_alive<1, 2>(), NoGil())
      .def("anneal", anneal, "start"_a, "temperature"_a, "seed"_a, "budget"_a, nb::kw_only(),
           "portable"_a = false, NoGil())
      .def("walk", walk, "start"_a, "banned"_a, "pool"_a, "budget"_a, nb::kw_only(),
           "kick_period"_a, "tenure"_a, "worth"_a, "seed"_a, "portable"_a = false, NoGil());

  nb::class_<Orientation>(module, "Orientation")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>(), NoGil());
  nb::class_<CliqueOracle>(module, "CliqueOracle")
      .def(nb::init<const Orientation&, i32, Budget&>(), nb::keep_alive<1, 2>(), NoGil())
      .def_ro("classes", &CliqueOracle::classes)
      .def_ro("colour_bound", &CliqueOracle::colour_bound)
      .def("dearest", &CliqueOracle::dearest, NoGil())
      .def("maximal_solutions", &CliqueOracle::maximal_cliques, NoGil());
  nb::class_<SparseSearch>(module, "SparseSearch")
      .def(nb::init<const Orientation&, i32, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def("greedy", &SparseSearch::greedy, NoGil())
      .def("exchange", &SparseSearch::exchange, NoGil());
  nb::class_<CliqueCover>(module, "CliqueCover")
      .def(nb::init<const Graph&, const Lists&, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def_ro("cliques", &CliqueCover::cliques)
      .def("run", &CliqueCover::run, NoGil());
  nb::class_<IndependentSet>(module, "IndependentSet")
      .def(nb::init<const Graph&, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def("__len__", [](const IndependentSet& set) { return set.best.size(); })
      .def_ro("best", &IndependentSet::best)
      .def("run", &IndependentSet::run, NoGil());
  nb::class_<Peeling>(module, "Peeling")
      .def(nb::init<const Graph&, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def("__len__", [](const Peeling& peeling) { return peeling.vertices.size(); })
      .def_ro("vertices", &Peeling::vertices)
      .def("run", &Peeling::run, NoGil())
      .def("graph", &Peeling::graph, NoGil())
      .def("pad", &Peeling::pad);
  module.def("heaviest_conceivable", heaviest_conceivable, NoGil());
  module.def("first_cliques", first_cliques, NoGil());
  module.def("region", region, NoGil());
}

}  // namespace dtk
