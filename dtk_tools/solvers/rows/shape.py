"""Formulas whose solutions are test rows: exactly-one groups, and soft conjunctions of values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from random import Random

from dtk_tools.formula import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged, Stop
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.engine.work import Work
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.sat.solver import Sat

Row = list[int]  # a value for each column


class Rows(Shape):
    """Elements are values and tuples. A point is its row, which weighs nothing, and its tuples.

    A row alone will do wherever only its solution is needed.
    """

    def __init__(self, formula: Formula, native: _core.RowShape) -> None:
        self.formula, self.native, self.weights = formula, native, native.weights
        self.columns = [range(first, last) for first, last in pairwise(native.first)]
        self.used = [at for at in range(native.num_shown) if native.is_used(at)]

    @classmethod
    def recognise(cls, formula: Formula) -> Rows | None:
        native = _core.recognise_rows(formula)
        return None if native is None else cls(formula, native)

    def row(self, point: Point) -> Row:
        return sorted(point)[: len(self.columns)]

    def start(self, plan: Plan) -> None:
        from dtk_tools.solvers.rows.tasks import search_and_prove

        plan.board.limit(self.native.ceiling(plan.board.k))
        plan.spawn(search_and_prove(plan, self))

    def for_growing(self) -> Shape:
        return Rows(self.formula, self.native)

    def point(self, solution: Solution) -> Point:
        return self.native.point(self.native.row(solution))

    def solution(self, point: Point) -> Solution:
        return self.native.solution(self.row(point))

    def pack(self, point: Point) -> Sequence[int]:
        return self.row(point)

    def unpack(self, packed: Sequence[int]) -> Point:
        return self.native.point(packed)

    def maximal_solutions(
        self, points: Sequence[Point], is_over: Callable[[], bool]
    ) -> list[Solution]:
        solutions = [self.solution(point) for point in points]
        if all(self.native.is_pinned(self.row(point)) for point in points):
            return solutions
        return self._general.maximal_solutions(list(map(self._general.point, solutions)), is_over)

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        """Lists all rows. Where some tuples are not wanted, not all of those are maximal."""
        finder = RowFinder(self)
        yield from finder.load()
        while len(into) <= limit and (row := (yield from finder.next_row())):
            into.append(self.native.point(row))
            finder.exclude([row[column] for column in self.used])
            yield from finder.sat.spend(len(self.native.tables) // 10)
        return len(into) <= limit

    @property
    def listable(self) -> int:
        return max(
            100, min(20_000, 10_000_000 // (len(self.native.tables) + 5 * len(self.columns)))
        )

    @cached_property
    def _general(self) -> General:
        return General(self.formula)


class RowFinder:
    """Legal rows by SAT, on the clauses without the tuples."""

    def __init__(self, shape: Rows) -> None:
        self._shape, self._literal_of = shape, shape.native.literal_of
        self._num_vars = max(map(abs, self._literal_of))
        self.sat = Sat(self._num_vars)

    def load(self) -> Work[None]:
        return self.sat.load(self._shape.native.row_clauses)

    def next_row(self) -> Work[Row | None]:
        if (yield from self.sat.solve()):
            return self._shape.native.row(self.sat.solution(self._num_vars))
        return None

    def exclude(self, values: Sequence[int]) -> None:
        self.sat.add([-self._literal_of[value] for value in values])

    def random_row(self, random: Random) -> Work[Row | None]:
        chosen = {random.choice(column) for column in self._shape.columns}
        self.sat.prefer(x if value in chosen else -x for value, x in enumerate(self._literal_of))
        return self.next_row()
