"""Maximal solutions of any formula, by SAT."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from dtk_tools.instances.solutions import Solution
from dtk_tools.native._core import Climber, Formula
from dtk_tools.solvers.sat import tunables
from dtk_tools.solvers.sat.simplified import Simplified
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import Work

_SOFT_PER_STEP = 8  # that Python passes to and fro


class Found(NamedTuple):
    solution: Solution
    cover: Sequence[int]  # the soft clauses that it satisfies


class MaximalFinder:
    def __init__(self, given: Formula | Simplified, seed: int = 0) -> None:
        """All solutions that it takes and gives are those of the original formula."""
        simplified = given if isinstance(given, Simplified) else Simplified(given)
        self.formula = formula = simplified.formula
        self._restored = simplified.restored
        self.sat = Sat(formula.num_vars)
        self._climber = Climber(formula, self.sat.native, seed)
        self.possible = self._climber.possible

    def load(self) -> Work[None]:
        yield from self.sat.load(self.formula.hard)
        yield from self.sat.until(self._climber.load)

    @cached_property
    def selectors(self) -> list[int]:
        """For each soft clause a literal that implies it, or 0 if it is empty."""
        return self._climber.selectors()

    def found(self, solution: Solution) -> Found:
        return Found(solution, self.formula.covers([solution])[0])

    def climb(
        self,
        start: Solution | None,
        taken: Sequence[int] = (),
        *,
        forced: int = 0,
        conflicts: int = tunables.FIRST_CONFLICTS,
        max_steps: float = inf,
    ) -> Work[bool]:
        """Adds what it can of the soft clauses that are not `taken`, after `forced` of those that
        `start` misses. Says whether no more can be added. See climber.hpp."""
        climber = self._climber
        climber.begin(start, taken, forced, conflicts)
        yield from self.sat.spend(len(taken) // _SOFT_PER_STEP)
        ended = yield from self.sat.until(climber.run, max_steps)
        return bool(ended) and climber.maximal

    def first(self, elsewhere: Callable[[], Solution | None]) -> Work[Solution | None]:
        """Any solution, ours or one that turns up `elsewhere` meanwhile. None if there is none."""
        for turn in self.climb(None, conflicts=tunables.FIRST_CONFLICTS):
            yield turn
            if not self._climber.found and (other := elsewhere()) is not None:
                return other
            if self._climber.found:
                break
        return self.latest if self._climber.found else None

    @property
    def latest(self) -> Solution:
        """Of the climb that is under way, or was the last."""
        return self._restored(self._climber.solution)

    def grow(self, solution: Solution, max_steps: float = inf) -> Work[tuple[Solution, bool]]:
        """Climbs with ever more patience. Also says whether the result is proven maximal."""
        end, conflicts, maximal = self.sat.steps + max_steps, tunables.FIRST_CONFLICTS, False
        while not maximal and self.sat.steps < end:
            maximal = yield from self.climb(
                solution, conflicts=conflicts, max_steps=end - self.sat.steps
            )
            solution, conflicts = self.latest, conflicts * tunables.CONFLICTS_GROWTH
        return solution, maximal

    def satisfy_any(self, wanted: Collection[int], max_steps: float) -> Work[Solution | bool]:
        """A solution with one of `wanted`; or else whether there is surely none."""
        literals, switch = [self.selectors[at] for at in wanted], self.sat.new_var()
        self.sat.add([-switch, *literals])
        yield from self.sat.spend(len(literals) // _SOFT_PER_STEP)
        solvable = yield from self.sat.solve([switch], max_steps)
        result = (
            self._restored(self.sat.solution(self.formula.num_vars))
            if solvable
            else solvable is False
        )
        self.sat.add([-switch])
        for literal in literals if result is True else ():
            self.sat.add([-literal])
        return result

    def excluded_by(self, soft: int) -> Work[list[int]]:
        """Some soft clauses that no solution has together with this one."""
        found = self._climber.excluded_by(soft)
        yield from self.sat.spend(10 + self.sat.native.take_steps() + len(found) // 4)
        return found

    def next_maximal(self) -> Work[Found | None]:
        """A maximal solution that no earlier call gave, if there is one."""
        maximal = yield from self.climb(None)
        if not self._climber.found:
            return None
        solution = self.latest
        if not maximal:
            solution, _ = yield from self.grow(solution)
        found = self.found(solution)
        missed = set(self.possible()).difference(found.cover)
        self.sat.add([self.selectors[at] for at in sorted(missed)])
        yield from self.sat.spend(
            2 * len(self.selectors) // _SOFT_PER_STEP + self.formula.num_vars // 100
        )
        return found
