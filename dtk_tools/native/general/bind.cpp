// Binds the local searches for general formulas.
#include "base/bindings.hpp"
#include "general/clause_search.hpp"
#include "general/clause_walk.hpp"
#include "general/hard_walk.hpp"

namespace dtk {

void bind_general(nb::module_& module) {
  nb::class_<ClauseIndex>(module, "ClauseIndex")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>(), NoGil());
  nb::class_<ClauseSearch>(module, "ClauseSearch")
      .def(nb::init<const ClauseIndex&, i32, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def_ro("best_covered", &ClauseSearch::best_covered)
      .def_prop_ro("best", [](const ClauseSearch& search) { return each_to_bytes(search.best); })
      .def("load",
           [](ClauseSearch& search, const Bytes& solutions) { search.load(views(solutions)); })
      .def("run", &ClauseSearch::run, NoGil());
  nb::class_<HardWalk>(module, "HardWalk")
      .def(nb::init<const Formula&, u64>(), nb::keep_alive<1, 2>(), NoGil())
      .def_prop_ro("solution", [](const HardWalk& walk) { return to_bytes(walk.solution); })
      .def_prop_ro("num_broken", &HardWalk::num_broken)
      .def("begin", &HardWalk::begin, NoGil())
      .def("run", &HardWalk::run, NoGil());
  nb::class_<ClauseWalk>(module, "ClauseWalk")
      .def(
          "__init__",
          [](ClauseWalk* self, const ClauseIndex& index, const std::optional<nb::bytes>& values,
             const Ints& taken, u64 seed) {
            const auto start = values ? std::optional(view(*values)) : std::nullopt;
            const nb::gil_scoped_release released;
            new (self) ClauseWalk(index, start, taken, seed);
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::keep_alive<1, 2>())
      .def_prop_ro("found", &ClauseWalk::found)
      .def_prop_ro("best", [](const ClauseWalk& walk) { return to_bytes(walk.best()); })
      .def_prop_ro("best_gain", &ClauseWalk::best_gain)
      .def("anneal", &ClauseWalk::anneal, NoGil())
      .def("press", &ClauseWalk::press, NoGil());
}

}  // namespace dtk
