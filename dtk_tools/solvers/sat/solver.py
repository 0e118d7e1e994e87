"""The SAT solver, in turns of bounded length and without the GIL."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import inf

from dtk_tools.instances.solutions import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Ragged
from dtk_tools.solvers.sat.tunables import ROAMED_LITERALS
from dtk_tools.turns import TURN_STEPS, Turn, Work, finish

_CALL_STEPS = 6  # Python's part in a call
_LITERALS_PER_STEP = 10  # that Python hands over


class Sat:
    def __init__(self, num_vars: int) -> None:
        self.native = _core.Sat(num_vars)
        self.new_var, self.add, self.core = self.native.new_var, self.native.add, self.native.core
        self.steps = self._unreported = self._size = 0

    @classmethod
    def of(cls, formula: Formula) -> Sat:
        """With its hard clauses, loaded here and now."""
        sat = cls(formula.num_vars)
        finish(sat.load(formula.hard))
        return sat

    @property
    def num_vars(self) -> int:
        return self.native.num_vars

    def load(self, clauses: Ragged) -> Work[None]:
        loaded = 0
        self._size = min(self._size + clauses.num_items, ROAMED_LITERALS)

        def load_some(budget: Budget) -> bool:
            nonlocal loaded
            loaded = self.native.load(clauses, loaded, budget)
            return loaded == len(clauses)

        yield from self.until(load_some)

    def prefer(self, literals: Iterable[int]) -> None:
        self.native.prefer(list(literals))

    def solve(self, assumptions: Sequence[int] = (), max_steps: float = inf) -> Work[bool | None]:
        """Whether the clauses and the assumptions have a model; None if `max_steps` ran out."""
        self.native.assume(assumptions)
        self.steps += len(assumptions) // _LITERALS_PER_STEP
        self._unreported += len(assumptions) // _LITERALS_PER_STEP
        verdict = yield from self.until(self.native.solve, max_steps)
        return verdict > 0 if verdict else None

    def until(self, call: Callable[[Budget], int], max_steps: float = inf) -> Work[int]:
        """Calls a kernel, a turn at a time, until its result is not 0 or the steps are spent."""
        end = self.steps + max_steps
        while True:
            budget = Budget(int(max(1, min(TURN_STEPS, end - self.steps))), None, self._size)
            result = call(budget)
            yield from self.spend(budget.used + _CALL_STEPS)
            if result or self.steps >= end:
                return result

    def spend(self, steps: int) -> Work[None]:
        self.steps += steps
        self._unreported += steps
        if self._unreported >= TURN_STEPS // 2:
            steps, self._unreported = self._unreported, 0
            yield Turn(steps)

    def solution(self, num_vars: int) -> Solution:
        """The first `num_vars` values of the last model."""
        return self.native.model(num_vars)
