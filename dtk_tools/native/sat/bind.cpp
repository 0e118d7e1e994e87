// Binds the SAT solver and the climb. Python speaks DIMACS literals.
#include "base/bindings.hpp"
#include "sat/climber.hpp"
#include "sat/sat_search.hpp"
#include "sat/simplifier.hpp"

namespace dtk {
namespace {

Ints as_slots(const Sat& sat, Ints literals) {
  for (i32& literal : literals) {
    require(literal != 0 && literal >= -sat.num_vars() && literal <= sat.num_vars(),
            "a literal is out of range");
    literal = slot_of(literal);
  }
  return literals;
}

Ints as_literals(Ints slots) {
  for (i32& slot : slots) slot = literal_of_slot(slot);
  return slots;
}

void assume(Sat& sat, const Ints& literals) {
  const Ints slots = as_slots(sat, literals);
  const Ints& old = sat.assumptions();
  i32 kept =
      i32(std::mismatch(old.begin(), old.end(), slots.begin(), slots.end()).first - old.begin());
  for (sat.retract(kept); kept < len(slots); ++kept) sat.assume(slots[kept]);
}

}  // namespace

void bind_sat(nb::module_& module) {
  nb::class_<Sat>(module, "Sat")
      .def(nb::init<i32>(), NoGil())
      .def_prop_ro("num_vars", [](const Sat& sat) { return sat.num_vars(); })
      .def("take_steps",
           [](Sat& sat) { return std::exchange(sat.work, 0) / Budget::kTicksPerStep; })
      .def("new_var", &Sat::new_var)
      .def("add", [](Sat& sat, const Ints& clause) { sat.add(as_slots(sat, clause)); })
      .def("load", &Sat::load, NoGil())
      .def("prefer",
           [](Sat& sat, const Ints& literals) {
             sat.retract(0);
             for (i32 slot : as_slots(sat, literals)) sat.prefer(slot);
           })
      .def("assume", assume)
      .def(
          "solve", [](Sat& sat, Budget& budget) { return i32(sat.solve(budget)); }, NoGil())
      .def("model",
           [](const Sat& sat, i32 num_vars) {
             require(num_vars >= 0 && num_vars <= sat.num_vars(), "too many variables");
             return to_bytes(sat.model(num_vars));
           })
      .def("core", [](const Sat& sat) { return as_literals(sat.core); });
  nb::class_<Climber>(module, "Climber")
      .def(nb::init<const Formula&, Sat&, u64>(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def_ro("found", &Climber::found)
      .def_ro("maximal", &Climber::maximal)
      .def_prop_ro("solution", [](const Climber& climber) { return to_bytes(climber.solution); })
      .def("selectors", [](const Climber& climber) { return as_literals(climber.selectors); })
      .def("possible", &Climber::possible)
      .def("load", &Climber::load, NoGil())
      .def(
          "begin",
          [](Climber& climber, const std::optional<nb::bytes>& start, const Ints& taken, i32 forced,
             i64 conflicts) {
            const auto values = start ? std::optional(view(*start)) : std::nullopt;
            const nb::gil_scoped_release released;
            climber.begin(values, taken, forced, conflicts);
          },
          nb::arg().none(), nb::arg(), nb::arg(), nb::arg())
      .def(
          "excluded_by",
          [](Climber& climber, i32 soft) {
            require(soft >= 0 && soft < len(climber.selectors), "no such soft clause");
            return climber.excluded_by(soft);
          },
          NoGil())
      .def("run", &Climber::run, NoGil());
  nb::class_<Simplifier>(module, "Simplifier")
      .def(nb::init<const Formula&>(), nb::keep_alive<1, 2>(), NoGil())
      .def("run", &Simplifier::run, NoGil())
      .def(
          "finish",
          [](Simplifier& simplifier) {
            return std::pair{simplifier.result(), simplifier.take_witnesses()};
          },
          NoGil());
  module.def("extend", [](const Ragged& witnesses, const nb::bytes& solution) {
    std::string bits(view(solution));
    {
      const nb::gil_scoped_release released;
      for (i32 literal : witnesses.items)
        require(var_of(literal) <= len(bits), "a solution is too short");
      extend(witnesses, bits);
    }
    return to_bytes(bits);
  });
}

}  // namespace dtk
