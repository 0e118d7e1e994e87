"""Formulas of no special shape."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Callable, Iterable, Sequence

from dtk_tools.checking.cheap_reasons import check_clauses
from dtk_tools.errors import log
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solution, Solutions
from dtk_tools.native._core import Formula, Ragged, Stop
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.sat.maximal import Found, MaximalFinder
from dtk_tools.solvers.sat.simplified import Simplified
from dtk_tools.solvers.sat.tunables import ROAMED_LITERALS
from dtk_tools.turns import Task, Work, attempt


class General(Shape):
    """Elements are soft clauses. A point's solution is remembered when the point is made."""

    shares_points = False

    def __init__(self, formula: Formula) -> None:
        self.formula, self.weights = formula, formula.weights
        self.size = formula.hard.num_items + formula.soft.num_items
        self.footprint = min(self.size, ROAMED_LITERALS)
        self.simplified = Simplified(formula)  # for each SAT solver that starts from now on
        self.remembered_bytes = 0
        self._witness: dict[bytes, Solution] = {}
        self._maximal: set[bytes] = set()
        self.warns = True
        self._loading: Task | None = None
        self._growing = threading.Lock()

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

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        check_clauses(self.formula, reason, k, ceiling)

    def for_growing(self) -> Shape:
        other = General(self.formula)
        other.warns = False
        return other

    def points(self, solutions: Solutions) -> list[Point]:
        return list(map(self.point, solutions))

    def solutions(self, points: Sequence[Point]) -> Solutions:
        return Solutions.of(map(self.solution, points), self.formula.num_vars)

    def point(self, solution: Solution) -> Point:
        return self.remember(self.found(solution))

    def solution(self, point: Point) -> Solution:
        return self._witness[_key(point)]

    def pack(self, point: Point) -> Sequence[int]:
        return self.solution(point)

    def unpack(self, packed: Sequence[int]) -> Point:
        return self.point(bytes(packed))

    def is_maximal(self, point: Point) -> bool:
        return len(point) == len(self.weights) or _key(point) in self._maximal

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        solutions, proven, steps = [], True, tunables.GROWING_STEPS
        for at, point in enumerate(points):
            solution = self.solution(point)
            if not self.is_maximal(point):
                share = steps // min(2, len(points) - at) + tunables.LEAST_GROWING_STEPS
                solution, maximal = self._grown_in_time(solution, share, is_over)
                proven, steps = proven and maximal, steps if maximal else steps // 2
            solutions.append(solution)
        if not proven and self.warns:
            log.warning("a solution is valid, but there was no time to prove it maximal")
        return Solutions.of(solutions, self.formula.num_vars)

    def _grown_in_time(
        self, solution: Solution, steps: int, is_over: Callable[[], bool]
    ) -> tuple[Solution, bool]:
        if not self._growing.acquire(blocking=False):  # a turn that outlasts its run has the solver
            return solution, False
        try:
            finder = attempt(self.loaded_finder(), is_over)
            if finder is None or is_over():
                return solution, False
            return attempt(finder.grow(solution, steps), is_over) or (finder.latest, False)
        finally:
            self._growing.release()

    def loaded_finder(self) -> Work[MaximalFinder]:
        """The one for growing. Loading goes on from where an earlier call was left."""
        if self._loading is None:
            self._finder = MaximalFinder(self.simplified)
            self._loading = self._finder.load()
        while (turn := next(self._loading, None)) is not None:
            yield turn
        return self._finder

    def exclusively(self, task: Task) -> Task:
        """For a task that uses `loaded_finder`."""
        while True:
            with self._growing:
                turn = next(task, None)
            if turn is None:
                return
            yield turn

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        finder = MaximalFinder(self.simplified)
        yield from finder.load()
        while len(into) <= limit and (found := (yield from finder.next_maximal())):
            into.append(self.remember(found, maximal=True))
        return len(into) <= limit

    @property
    def listable(self) -> int:
        size = self.formula.num_vars + self.formula.soft.num_items + len(self.formula.hard) // 10
        return max(100, 6_000_000 // (size + 200))


def limit_to(board: Board, possible: Iterable[int]) -> None:
    """No solution has any other soft clause."""
    if (ceiling := board.weights.of_union([members := list(possible)])) < board.ceiling:
        board.limit(
            ceiling, Exclusive(impossible=set(range(len(board.weights))).difference(members))
        )


def _key(point: Point) -> bytes:
    return array("i", sorted(point)).tobytes()
