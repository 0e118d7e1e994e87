"""The shape of rows that are built a column at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import comb

from dtk_tools.checking.cheap_reasons import check_full_tables
from dtk_tools.checking.tuple_answers import Missed
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.tuples.families import (
    families,
    levels_of,
    num_candidates,
    require_few_for_columns,
    scope_of,
)
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.validity import row_shape
from dtk_tools.instances.tuples.wanted import fits_in_bits, largest_table
from dtk_tools.native._core import ColumnBuilder, Ragged, RowShape, Scope
from dtk_tools.solvers.columns import tunables
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.rows.shape import Row, as_rows, census_of
from dtk_tools.solvers.rows.stated import Stated
from dtk_tools.turns import finish, until


class Columns(Stated):
    """`native` knows the rules and the required rows, and no tuple."""

    has_one_task = True

    def __init__(self, instance: TupleInstance) -> None:
        require_few_for_columns(tuples := instance.tuples)
        super().__init__(instance, with_tuples=False)
        self.num_valid = num_candidates(tuples)  # or no fewer, and with those of existing rows
        self.num_existing = instance.count_existing()
        self.families = families(tuples)
        self.least_rows = max(  # if all are wanted
            0 if family.excluded else largest_table(levels_of(tuples, family), family.strength)
            for family in self.families
        )
        self.wants_all = not self.num_rules and not tuples.covered
        self.settled = not self.num_rules
        self.cut_short = True  # random rows may always stand in
        self.two_threads = False

    def builder(self, k: int, completes: bool, seed: int) -> ColumnBuilder:
        return self._builder(self.native, self.instance.scope, k, completes, 0, seed)

    def _builder(
        self, native: RowShape, scope: Scope, k: int, completes: bool, noted: int, seed: int
    ) -> ColumnBuilder:
        order = (k, completes, self.largest_k, noted, tunables.LISTED_FROM)
        return ColumnBuilder(native, scope, *order, self.two_threads, tunables.PORTABLE, seed)

    @property
    def num_tuples(self) -> int:
        return self.num_valid - self.num_existing

    @property
    def coverable(self) -> int:
        return self.num_tuples + self.obligatory

    @property
    def strength(self) -> int:
        return self.tuples.strength

    @property
    def knows_total(self) -> bool:
        return self.settled

    @property
    def num_elements(self) -> int:
        return self.num_tuples + len(self.tuples.required)

    def most_in_tables(self, k: int) -> int:
        """That k rows cover: k of each set of columns."""
        most = 0
        for family in self.families:
            larger = Counter({(0, 1): 1})
            for level, count in Counter(levels_of(self.tuples, family)).items():
                tables, larger = larger, Counter()
                for (size, cells), ways in tables.items():
                    for more in range(min(count, family.strength - size) + 1):
                        larger[size + more, min(k, cells * level**more)] += ways * comb(count, more)
            most += sum(n * cells for (size, cells), n in larger.items() if size == family.strength)
        return most

    def gains(self, points: Sequence[Point]) -> list[int]:
        gains = self.instance.gains(self.solutions(points))
        return [a + b for a, b in zip(gains, super().gains(points), strict=True)]

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        if self.wants_all and self.tuples.is_plain:
            check_full_tables(self.tuples.shown_levels, self.strength, k, ceiling - self.obligatory)

    def filled(self, points: Sequence[Point], k: int) -> Sequence[Point]:
        return points if points or self.obligatory else super().filled(points, k)

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
        return as_rows(points)

    def missed(self, rows: list[Row], count: int) -> Missed:
        if not self.settled:
            return None
        if self.tuples.is_plain and fits_in_bits(self.tuples.shown_levels, self.strength):
            return self._missed_bits(rows)
        return self._missed_one_by_one(rows) if count <= tunables.MOST_NOTED else None

    @cached_property
    def _with_tuples(self) -> RowShape:
        return row_shape(self.formula, self.tuples)

    def _missed_bits(self, rows: list[Row]) -> bytes:
        """What the witnesses miss too is impossible."""
        missed = census_of(self._with_tuples, rows).missed()
        if not self.num_rules:
            return missed
        never = census_of(self._with_tuples, self.witnesses).missed()
        return (int.from_bytes(missed) & ~int.from_bytes(never)).to_bytes(len(missed))

    def _missed_one_by_one(self, rows: list[Row]) -> Ragged | None:
        had, solutions = Ragged(as_lists(self.tuples.covered)), self.solutions(rows)
        for at in range(len(rows)):
            had.append([x - 1 for x in solutions.true_variables(at, sum(self.tuples.levels))])
        tuples = self.tuples._replace(covered=had, required=Ragged())
        native = row_shape(self.formula, tuples, with_tuples=False)
        builder = self._builder(native, scope_of(tuples), 1, True, tunables.MOST_NOTED, 0)
        finish(until(builder.run))
        _, is_complete, *_ = builder.state()
        return Ragged(sorted(map(sorted, as_lists(builder.noted)))) if is_complete else None
