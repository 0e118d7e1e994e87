"""Formulas of no special shape."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cached_property

from dtk_tools.errors import log
from dtk_tools.formula import Solution
from dtk_tools.native._core import Formula, Ragged, Stop
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.engine.work import Work, finish
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.sat.maximal import Found, MaximalFinder


class General(Shape):
    """Elements are soft clauses. A point's solution is remembered when the point is made."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.weights = formula, formula.weights
        self.remembered_bytes = 0
        self._witness: dict[bytes, Solution] = {}
        self._maximal: set[bytes] = set()
        self._warned = False

    def remember(self, found: Found, *, maximal: bool = False) -> Point:
        key = _key(found.cover)
        if key not in self._witness:
            self._witness[key] = found.solution
            self.remembered_bytes += len(key) + len(found.solution) + 200
        if maximal:
            self._maximal.add(key)
        return found.cover

    def found(self, solution: Solution) -> Found:
        return Found(solution, self.formula.covers([solution])[0])

    def start(self, plan: Plan) -> None:
        from dtk_tools.solvers.general.tasks import search_and_prove

        plan.spawn(search_and_prove(plan, self))

    def for_growing(self) -> Shape:
        return General(self.formula)

    def point(self, solution: Solution) -> Point:
        return self.remember(self.found(solution))

    def solution(self, point: Point) -> Solution:
        return self._witness[_key(point)]

    def pack(self, point: Point) -> Sequence[int]:
        return self.solution(point)

    def unpack(self, packed: Sequence[int]) -> Point:
        return self.point(bytes(packed))

    def grow(self, solution: Solution) -> Solution:
        start = self.found(solution)
        if _key(start.cover) in self._maximal or len(start.cover) == len(self.weights):
            return solution
        finder = self._finder
        steps = max(tunables.LEAST_GROWING_STEPS, (self._growing_end - finder.sat.steps) // 2)
        grown, maximal = finish(finder.grow(start, finder.possible, steps))
        if not maximal and not self._warned:
            self._warned = True
            log.warning("a solution is valid, but too hard to prove maximal")
        self.remember(grown, maximal=maximal)
        return grown.solution

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        finder = MaximalFinder(self.formula)
        yield from finder.load()
        while len(into) <= limit and (found := (yield from finder.next_maximal())):
            into.append(self.remember(found, maximal=True))
        return len(into) <= limit

    @property
    def listable(self) -> int:
        size = self.formula.num_vars + self.formula.soft.num_items + len(self.formula.hard) // 10
        return max(100, 6_000_000 // (size + 200))

    @cached_property
    def _finder(self) -> MaximalFinder:
        finder = MaximalFinder(self.formula)
        finish(finder.load())
        self._growing_end = finder.sat.steps + tunables.GROWING_STEPS
        return finder


def _key(point: Point) -> bytes:
    return array("i", sorted(point)).tobytes()
