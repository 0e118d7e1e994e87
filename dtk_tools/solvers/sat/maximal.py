"""Maximal solutions of any formula, by SAT."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from dtk_tools.formula import Solution
from dtk_tools.native._core import Formula
from dtk_tools.solvers.engine.work import Work
from dtk_tools.solvers.sat.solver import Sat


class Found(NamedTuple):
    solution: Solution
    cover: list[int]  # the soft clauses that it satisfies


class MaximalFinder:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.sat = Sat(formula.num_vars)
        self.selectors = self.sat.selectors(formula)
        # The soft clauses that are not known to be beyond every solution.
        self.possible = {at for at, selector in enumerate(self.selectors) if selector}

    def load(self) -> Work[None]:
        return self.sat.load(self.formula.hard)

    def found(self, solution: Solution | None = None) -> Found:
        """The given solution, or else the SAT solver's last."""
        if solution is None:
            solution = self.sat.solution(self.formula.num_vars)
        return Found(solution, self.formula.covers([solution])[0])

    def literals(self, soft: Iterable[int]) -> list[int]:
        return [self.selectors[at] for at in soft]

    def satisfy_any(
        self, wanted: Collection[int], kept: Iterable[int], max_steps: float
    ) -> Work[Found | bool]:
        """A solution with all of `kept` and one of `wanted`; or else whether there is surely none."""
        literals, switch = self.literals(wanted), self.sat.new_var()
        self.sat.add([-switch, *literals])
        self.sat.prefer(literals)
        yield from self.sat.spend(len(literals) // 5)
        solvable = yield from self.sat.solve([*self.literals(kept), switch], max_steps)
        result = self.found() if solvable else solvable is False
        self.sat.add([-switch])
        return result

    def grow(
        self, start: Found, within: set[int], max_steps: float = float("inf")
    ) -> Work[tuple[Found, bool]]:
        """Adds soft clauses of `within` while it can. Also says whether none can be added."""
        end = self.sat.steps + max_steps
        while wanted := within.difference(start.cover):
            kept = [at for at in start.cover if at in within]
            result = yield from self.satisfy_any(sorted(wanted), kept, max(1, end - self.sat.steps))
            if isinstance(result, bool):
                return start, result
            start = result
            if self.sat.steps >= end:
                return start, within.issubset(start.cover)
        return start, True

    def next_maximal(self) -> Work[Found | None]:
        """A maximal solution that no earlier call gave, if there is one."""
        self.sat.prefer(self.literals(self.possible))
        if not (yield from self.sat.solve()):
            return None
        found, _ = yield from self.grow(self.found(), self.possible)
        self.sat.add(self.literals(sorted(self.possible.difference(found.cover))))
        return found
