"""Formulas whose solutions are test rows: exactly-one groups, and wanted tuples of their values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from itertools import pairwise
from typing import TYPE_CHECKING, cast

from dtk_tools.checking.tuple_answers import Claims, make_tuple_answer
from dtk_tools.errors import log
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.formula import Instance, Solution, Tuples
from dtk_tools.instances.tuples.validity import required_weight, row_shape
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Census, Formula, RowShape, Weights
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Outcome, Point, Shape
from dtk_tools.solvers.engine.work import TURN_STEPS, Ending
from dtk_tools.solvers.rows import tunables
from dtk_tools.stopping import SPARED_STEPS, Stopped, checkpoint, in_time, run_out

if TYPE_CHECKING:
    from dtk_tools.solvers.rows.packing import Packing

Row = bytes  # a bitset with a value of each column


def as_rows(points: Sequence[Point]) -> list[Row]:
    return cast("list[Row]", points)


def census_of(native: RowShape, points: Sequence[Point]) -> Census:
    census = Census(native, as_rows(points))
    run_out(census.run)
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
        self._cut_short = False  # whether time ended before the first answer was full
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

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        from dtk_tools.solvers.rows.packing import Packing

        def pack() -> Packing:
            packing, steps = Packing(board, self), 0
            checkpoint(self.native.footprint // 100)
            for turn in packing.first:
                checkpoint(turn.steps)
                steps += turn.steps
                if self.num_rules and steps > tunables.FIRST_STEPS:
                    break
            return packing

        try:
            self.packing = in_time(pack, is_over)
        except Stopped:
            self._cut_short = True
            board.stop.set()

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
        grower, rows, proven = _core.RowGrower(self.native), list(as_rows(points)), True
        spared = SPARED_STEPS
        for at, row in enumerate(rows):
            steps, maximal = TURN_STEPS, False
            while not maximal and steps <= tunables.GROWING_STEPS:
                row, maximal = grower.grow(row, budget := Budget(steps, None))
                steps, spared = 4 * steps, spared - budget.used
            rows[at] = row
            proven &= maximal
            if spared < 0 and at + 1 < len(rows) and is_over():
                proven = False
                break
        if not proven:
            log.warning("a solution is valid, but there was no time to prove it maximal")
        return rows

    def maximal_solutions(
        self, points: Sequence[Point], is_over: Callable[[], bool]
    ) -> list[Solution]:
        return self.native.solutions(self.maximal_rows(points, is_over))

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        if self._cut_short and not self.num_rules:  # any row is legal, so the answer can be full
            more = (self.native.row_of_values([], seed) for seed in range(len(found.points), k))
            found = found._replace(points=[*found.points, *more])
        if self.tuples is None:
            return super().answer(instance, k, found, ending)
        settled, native = self.settled, self.native  # in this order, since a task may be ending
        rows = as_rows(found.points)
        if found.covered < self.coverable:
            rows = self.maximal_rows(rows, ending.of_growing)
        total = native.lattice_size if self.tuples.strength else len(self.tuples.listed)
        settled |= not self.tuples.strength
        claims = Claims(
            total,
            settled,
            found.covered - self.obligatory,
            min(total, max(0, total + self.obligatory - found.ceiling)) if settled else 0,
            lambda: census_of(native, rows).missed(),
            found.unsatisfiable,
        )
        return make_tuple_answer(instance, k, native.solutions(rows), claims, ending.of_counting)
