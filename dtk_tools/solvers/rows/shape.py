"""Formulas whose solutions are test rows: exactly-one groups, and wanted tuples of their values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from math import comb
from typing import Any, cast

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_full_tables, check_tuples, require_of_bound
from dtk_tools.errors import log
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.wanted import count_tuples
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Census, Formula, Ragged, RowShape, Scope, Weights
from dtk_tools.solvers.engine.control import Ending
from dtk_tools.solvers.engine.shape import Outcome, Point, Shape
from dtk_tools.solvers.rows import tunables
from dtk_tools.stopping import SPARED_STEPS
from dtk_tools.turns import TURN_STEPS, finish, until

Row = bytes  # a bitset with a value of each column


def as_rows(points: Sequence[Point]) -> list[Row]:
    return cast("list[Row]", points)


def census_of(native: RowShape, points: Sequence[Point]) -> Census:
    census = Census(native, as_rows(points))
    finish(until(census.run))
    return census


class Rows(Shape):
    """Elements are tuples. They are too many to list, so a point is just its row.

    `native` is replaced as more becomes known about which tuples are valid.
    """

    points_are_sets = False
    wants_scope = False  # whether each valid tuple of `scope` is wanted, and no other
    two_threads = False  # whether one task may use them
    is_spelled_out = True  # whether the formula has a soft clause for each tuple

    def __init__(self, formula: Formula, native: RowShape) -> None:
        self.formula, self.native = formula, native
        self.weights = Weights([])
        self.footprint = native.footprint // (8 if native.strength < 3 else 2)
        self.levels = [last - first for first, last in pairwise(native.first)]
        self.num_rules = len(native.rules)
        self.has_few_rules = self.num_rules <= tunables.FEW_RULES * native.num_shown
        self.narrowed = self.settled = not self.num_rules
        self.cut_short = False  # whether time ended before the first answer was full
        self.witnesses: list[Row] = []  # that have all valid tuples between them, for --certify

    @classmethod
    def recognise(cls, formula: Formula) -> Rows | None:
        native = _core.recognise_rows(formula)
        return None if native is None else cls(formula, native)

    def with_tuples(self, native: RowShape) -> Rows:
        """The same rows, with other tuples wanted."""
        other = copy(self)
        other.native = native
        return other

    @property
    def strength(self) -> int:
        """Of most of its tuples, or 0."""
        return self.native.strength

    @cached_property
    def scope(self) -> Scope:
        """All tuples that may be wanted."""
        return Scope([range(self.native.num_shown)], [self.strength], [[]], -1, [], Ragged())

    @cached_property
    def tables_and_cells(self) -> tuple[int, int]:
        shown = self.levels[: self.native.num_shown]
        return comb(len(shown), self.strength), count_tuples(shown, self.strength)

    @property
    def means(self) -> tuple[bool, bool]:
        return self.two_threads, tunables.PORTABLE

    @property
    def knows_total(self) -> bool:
        return True

    @property
    def most_solutions(self) -> int:
        return limits.MAX_ANSWER_VALUES // max(1, min(self.formula.num_vars, sum(self.levels)))

    @property
    def coverable(self) -> int:
        return self.native.total

    @property
    def num_elements(self) -> int:
        return self.native.lattice_size + len(self.native.weights)

    def gains(self, points: Sequence[Point]) -> list[int]:
        return census_of(self.native, points).gains

    def covered(self, points: Sequence[Point]) -> int:
        return sum(self.gains(points))

    def ranked(self, points: Sequence[Point]) -> tuple[list[Point], list[int]]:
        """Sorted once by what they add in the given order."""
        gains = self.gains(points)
        order = sorted(range(len(points)), key=lambda at: -gains[at])
        rows = [points[at] for at in order if gains[at]] or list(points[:1])
        return rows, gains if rows == points else self.gains(rows)

    def points(self, solutions: Solutions) -> list[Point]:
        return list(map(self.native.row, solutions))

    def solutions(self, points: Sequence[Point]) -> Solutions:
        return Solutions(self.native.solutions(as_rows(points)))

    def as_literals(self, tuples: Ragged) -> Ragged:
        return tuples.renumbered(self.native.literals)

    def columns(self) -> list[list[int]]:
        literals = self.native.literals
        return [literals[first:last] for first, last in pairwise(self.native.first)]

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        native, sets = self.native, list(reason.tuples)
        shown, size = self.levels[: native.num_shown], native.strength
        if sets:
            value_of = [0] * (1 + max(native.literals))
            for value, literal in enumerate(native.literals):
                value_of[max(0, literal)] = value
            for some in sets:
                require_of_bound(native.have_weight(some.renumbered(value_of)), "a member is idle")
                require_of_bound(len(some) > k, "a set is too small")
            column_of = {x: at for at, column in enumerate(self.columns()) for x in column}
            check_tuples(self.formula, sets, column_of)
        elif reason.tables and native.total == native.lattice_size == count_tuples(shown, size):
            check_full_tables(shown, size, k, ceiling)

    def terms(self, is_complete: bool) -> dict[str, Any]:
        rows = self.solutions([] if is_complete else self.witnesses)
        return {
            "shape": "rows",
            "columns": [column for column in self.columns() if column[0] > 0],
            "witnesses": [rows.abridged(at) for at in range(len(rows))],
        }

    def unpack(self, packed: Sequence[int]) -> Point:
        return bytes(packed)

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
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

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        return self.solutions(self.maximal_rows(points, is_over))

    def filled(self, points: Sequence[Point], k: int) -> Sequence[Point]:
        """Where any row is legal, random ones stand in for those that there was no time for."""
        seeds = range(len(points), k if self.cut_short and not self.num_rules else 0)
        return [*points, *(self.native.row_of_values([], seed) for seed in seeds)]

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        found = found._replace(points=self.filled(found.points, k))
        return super().answer(instance, k, found, ending)
