"""python-sat's incremental solver, in turns of bounded length and without the GIL."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dtk_tools.formula import Solution, batches, solution_from_model
from dtk_tools.native._core import Formula, Ragged
from dtk_tools.solvers.engine.work import TURN_STEPS, Turn, Work

_PROPAGATIONS_PER_STEP = 6
_STEPS_PER_CONFLICT = 10


class Sat:
    def __init__(self, num_vars: int) -> None:
        from pysat.solvers import Glucose3

        self._solver = Glucose3()
        self._counted = self._unreported = 0
        self.num_vars = num_vars
        self.steps = 0

    def new_var(self) -> int:
        self.num_vars += 1
        return self.num_vars

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def load(self, clauses: Ragged) -> Work[None]:
        add = self._solver.add_clause
        for batch in batches(clauses):
            for clause in batch:
                add(clause)
            yield from self.spend(len(batch))

    def selectors(self, formula: Formula) -> list[int]:
        """For each soft clause a literal that implies it, or 0 if it is empty."""
        found = []
        for batch in batches(formula.soft):
            for clause in batch:
                if len(clause) > 1:
                    found.append(self.new_var())
                    self.add([-found[-1], *clause])
                else:
                    found.append(clause[0] if clause else 0)
        return found

    def prefer(self, literals: Iterable[int]) -> None:
        self._solver.set_phases(list(literals))

    def solve(
        self, assumptions: Sequence[int] = (), max_steps: float = float("inf")
    ) -> Work[bool | None]:
        """Whether the clauses and the assumptions have a model; None if `max_steps` ran out."""
        # Glucose opens a level for each assumption, repeated or not, but has room for only one
        # level for each variable, and writes past it.
        assumptions = list(dict.fromkeys(assumptions))
        start = self.steps
        while True:
            # Each call starts by making the assumptions again, so calls grow with the effort.
            turn = min(max_steps, max(TURN_STEPS, min((self.steps - start) // 4, 5 * TURN_STEPS)))
            self._solver.prop_budget(int(turn * _PROPAGATIONS_PER_STEP) + 4 * self.num_vars)
            result: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
            stats = self._solver.accum_stats()
            counted = stats["propagations"] // _PROPAGATIONS_PER_STEP
            counted += stats["conflicts"] * _STEPS_PER_CONFLICT
            yield from self.spend(counted - self._counted + 10 + len(assumptions) // 20)
            self._counted = counted
            if result is not None or self.steps - start >= max_steps:
                return result

    def spend(self, steps: int) -> Work[None]:
        self.steps += steps
        self._unreported += steps
        if self._unreported >= TURN_STEPS // 2:
            steps, self._unreported = self._unreported, 0
            yield Turn(steps)

    def solution(self, num_vars: int) -> Solution:
        """The first `num_vars` values of the last model."""
        self.steps += self.num_vars // 12
        self._unreported += self.num_vars // 12
        return solution_from_model(self._solver.get_model() or [], num_vars)

    def core(self) -> list[int]:
        """Assumptions of the last call that have no model together."""
        return self._solver.get_core() or []
