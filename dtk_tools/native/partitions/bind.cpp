// Binds the kernels that split a graph's vertices into classes.
#include "base/bindings.hpp"
#include "partitions/eviction.hpp"
#include "partitions/partial_colouring.hpp"
#include "partitions/reduction.hpp"
#include "partitions/tabu_colouring.hpp"

namespace dtk {
namespace {

// A colour below k for each vertex, or from -1 if some may have none.
const Ints& colouring(const Ints& colours, i32 size, i32 k, i32 least = 0) {
  require(len(colours) == size, "each vertex needs a colour");
  for (i32 colour : colours) require(least <= colour && colour < k, "a colour is out of range");
  return colours;
}

}  // namespace

void bind_partitions(nb::module_& module) {
  module.def(
      "induced",
      [](const Graph& graph, const Ints& vertices) {
        require_below(vertices, graph.size());
        return induced(graph, vertices);
      },
      NoGil());
  nb::class_<Layers>(module, "Layers")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>(), NoGil())
      .def("core", &Layers::core)
      .def(
          "completed",
          [](const Layers& layers, const Ints& vertices, const Ints& colours) {
            require_below(vertices, layers.size());
            return layers.completed(vertices, colouring(colours, len(vertices), layers.size()));
          },
          NoGil());
  module.def("saturation_colouring", saturation_colouring, NoGil());
  module.def("with_fewer", [](const Ints& colours, i32 k) {
    return with_fewer(colouring(colours, len(colours), 1 << 30), k);
  });
  module.def("colour_classes", [](const Ints& colours) {
    return colour_classes(colouring(colours, len(colours), 1 << 30));
  });
  nb::class_<TabuColouring>(module, "TabuColouring")
      .def(
          "__init__",
          [](TabuColouring* self, const Graph& graph, i32 k, u64 seed) {
            require(k > 0 && graph.size() > 0, "there is nothing to colour");
            for (i32 vertex = 0; vertex < graph.size(); ++vertex)
              require(graph.degree(vertex) <= TabuColouring::kMostDegree, "a degree is too high");
            new (self) TabuColouring(graph, k, seed);
          },
          nb::keep_alive<1, 2>())
      .def_ro("best", &TabuColouring::best)
      .def_ro("fewest", &TabuColouring::fewest)
      .def(
          "load",
          [](TabuColouring& search, const Ints& colours, i64 moves) {
            search.load(colouring(colours, search.size(), search.k(), -1), moves);
          },
          NoGil())
      .def("run", &TabuColouring::run, NoGil());
  module.def("crossed", [](const Ints& one, const Ints& other, i32 k, u64 seed) {
    return crossed(colouring(one, len(one), k), colouring(other, len(one), k), k, seed);
  });
  module.def("likeness", [](const Ints& one, const Ints& other) {
    return likeness(colouring(one, len(one), 1 << 20), colouring(other, len(one), 1 << 20));
  });
  nb::class_<Eviction>(module, "Eviction")
      .def(
          "__init__",
          [](Eviction* self, const Graph& graph, const Ints& colours, i32 k, u64 seed) {
            require(k > 0, "there is no colour");
            new (self) Eviction(graph, colouring(colours, graph.size(), k, -1), k, seed);
          },
          nb::keep_alive<1, 2>())
      .def_ro("colours", &Eviction::colours)
      .def("run", &Eviction::run, NoGil());
  nb::class_<Reduction>(module, "Reduction")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>(), NoGil())
      .def_ro("loners", &Reduction::loners)
      .def("vertices", &Reduction::vertices)
      .def("steps", &Reduction::steps)
      .def(
          "lifted",
          [](const Reduction& reduction, const Ragged& classes) {
            Ints colours(reduction.vertices().size(), -1);
            require_below(classes.items, len(colours));
            for (i32 at = 0; at < classes.size(); ++at)
              for (i32 vertex : classes[at]) colours[vertex] = at;
            return reduction.lifted(colouring(colours, len(colours), classes.size()));
          },
          NoGil())
      .def("run", &Reduction::run, NoGil());
  module.def(
      "first_independent_sets",
      [](const Graph& graph, i32 k) { return classes_of(greedy_partial_colouring(graph, k)); },
      NoGil());
  module.def(
      "grow_independent",
      [](const Graph& graph, const Ints& members) {
        require_below(members, graph.size());
        return grow_independent(graph, members);
      },
      NoGil());
  nb::class_<PartialColouring>(module, "PartialColouring")
      .def(
          "__init__",
          [](PartialColouring* self, const Graph& graph, const Lists& classes, i32 k, u64 seed) {
            require(k > 0 && len(classes) <= k, "there are too many classes");
            require_below(classes, graph.size());
            new (self) PartialColouring(graph, classes, k, seed);
          },
          nb::keep_alive<1, 2>())
      .def_ro("most", &PartialColouring::most)
      .def("best", &PartialColouring::best, NoGil())
      .def("anneal", &PartialColouring::anneal, NoGil());
}

}  // namespace dtk
