"""Formulas whose solutions are test rows: exactly-one groups, and wanted tuples of their values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from itertools import pairwise
from typing import TYPE_CHECKING, cast

from dtk_tools.answer import Answer
from dtk_tools.errors import log
from dtk_tools.formula import Instance, Solution, Tuples
from dtk_tools.implicit import required_weight, row_shape
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Census, Formula, RowShape, Weights
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.engine.work import TURN_STEPS
from dtk_tools.solvers.rows import tunables

if TYPE_CHECKING:
    from dtk_tools.solvers.rows.packing import Packing

Row = bytes  # a bitset with a value of each column


def as_rows(points: Sequence[Point]) -> list[Row]:
    return cast("list[Row]", points)


def census_of(native: RowShape, points: Sequence[Point]) -> Census:
    census = Census(native, as_rows(points))
    while not census.run(Budget(TURN_STEPS, None)):
        pass
    return census


class Rows(Shape):
    """Elements are tuples. They are too many to list, so a point is just its row.

    `native` is replaced as more becomes known about which tuples are valid.
    """

    def __init__(self, formula: Formula, native: RowShape, tuples: Tuples | None = None) -> None:
        self.formula, self.native, self.tuples = formula, native, tuples
        self.weights = Weights([])
        self.footprint = native.footprint // (8 if native.strength < 3 else 2)
        self.levels = [last - first for first, last in pairwise(native.first)]
        self.num_rules = len(native.rules)
        self.has_few_rules = self.num_rules <= tunables.FEW_RULES * native.num_shown
        self.narrowed = self.settled = not self.num_rules
        self.packing: Packing | None = None  # under way, for the board that comes next
        if tuples is not None:
            self.obligatory = len(tuples.required) * required_weight(tuples)

    @classmethod
    def recognise(cls, formula: Formula) -> Rows | None:
        native = _core.recognise_rows(formula)
        return None if native is None else cls(formula, native)

    @classmethod
    def stated(cls, formula: Formula, tuples: Tuples) -> Rows:
        return cls(formula, row_shape(formula, tuples), tuples)

    def with_tuples(self, native: RowShape) -> Rows:
        """The same rows, with other tuples wanted."""
        other = copy(self)
        other.native = native
        return other

    @property
    def total(self) -> int:
        return self.formula.weights.total if self.tuples is None else self.native.total

    @property
    def coverable(self) -> int:
        return self.native.total

    @property
    def num_elements(self) -> int:
        return self.native.lattice_size + len(self.native.weights)

    def offer_first(self, board: Board) -> None:
        from dtk_tools.solvers.rows.packing import Packing

        self.packing = Packing(board, self)
        steps = 0
        for turn in self.packing.first:
            steps += turn.steps
            if self.num_rules and steps > tunables.FIRST_STEPS:
                break

    def start(self, plan: Plan) -> None:
        from dtk_tools.solvers.rows.tasks import search_and_prove

        plan.spawn(search_and_prove(plan, self, self._packing_for(plan.board)))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        from dtk_tools.solvers.rows.fewest import cover_all

        plan.spawn(cover_all(plan, board, self, self._packing_for(board)))

    def _packing_for(self, board: Board) -> Packing:
        from dtk_tools.solvers.rows.packing import Packing

        packing, self.packing = self.packing, None
        return packing if packing and packing.board is board else Packing(board, self)

    def as_sets(self) -> Shape | None:
        from dtk_tools.solvers.rows.listing import RowSets

        return RowSets(self) if self.tuples is None else None

    def covered(self, points: Sequence[Point]) -> int:
        return sum(census_of(self.native, points).gains)

    def ranked(self, points: Sequence[Point]) -> tuple[list[Point], list[int]]:
        """Sorted once by what they add in the given order."""
        gains = census_of(self.native, points).gains
        order = sorted(range(len(points)), key=lambda at: -gains[at])
        rows = [points[at] for at in order if gains[at]] or list(points[:1])
        return rows, gains if rows == points else census_of(self.native, rows).gains

    def point(self, solution: Solution) -> Point:
        return self.native.row(solution)

    def solution(self, point: Point) -> Solution:
        return self.native.solutions(as_rows([point]))[0]

    def unpack(self, packed: Sequence[int]) -> Point:
        return bytes(packed)

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
        if self.tuples is not None and self.tuples.strength and not self.tuples.covered:
            return as_rows(points)  # each has a tuple for every value, so no other has all of them
        if self.tuples is not None and self.covered(points) == self.coverable:
            return as_rows(points)  # nothing is left to add
        grower, rows, proven = _core.RowGrower(self.native), [], True
        for row in as_rows(points):
            steps, maximal = TURN_STEPS, False
            while not maximal and steps <= tunables.GROWING_STEPS:
                row, maximal = grower.grow(
                    row, Budget(0 if is_over() and self.num_rules else steps, None)
                )
                steps *= 4
            rows.append(row)
            proven &= maximal
        if not proven:
            log.warning("a solution is valid, but there was no time to prove it maximal")
        return rows

    def maximal_solutions(
        self, points: Sequence[Point], is_over: Callable[[], bool]
    ) -> list[Solution]:
        return self.native.solutions(self.maximal_rows(points, is_over))

    def answer(
        self, instance: Instance, k: int, points: Sequence[Point], ceiling: int,
        is_over: Callable[[], bool], *, unsatisfiable: bool = False,
    ) -> Answer:  # fmt: skip
        if self.tuples is None:
            return super().answer(
                instance, k, points, ceiling, is_over, unsatisfiable=unsatisfiable
            )
        from dtk_tools.tuple_answer import make_tuple_answer

        settled, native = self.settled, self.native  # in this order, since a task may be ending
        rows = self.maximal_rows(points, is_over)
        total = native.lattice_size if self.tuples.strength else len(self.tuples.listed)
        bound = (
            max(0, total + self.obligatory - ceiling) if settled or not self.tuples.strength else 0
        )
        return make_tuple_answer(
            instance, k, native.solutions(rows), total=total, bound=min(bound, total), settled=settled,
            missed_bits=lambda: census_of(native, rows).missed(), unsatisfiable=unsatisfiable,
        )  # fmt: skip
