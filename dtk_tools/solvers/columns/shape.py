"""The shape of rows that are built a column at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import comb, log

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_full_tables
from dtk_tools.checking.tuple_answers import Missed
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.tuples.families import (
    families,
    least_rows,
    levels_of,
    num_candidates,
    require_few_for_columns,
    scope_of,
)
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.validity import row_shape
from dtk_tools.instances.tuples.wanted import fits_in_bits, is_sparse, largest_table
from dtk_tools.native._core import ColumnBuilder, Ragged, RowShape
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
        self.least_rows = least_rows(tuples)
        self.wants_all = not self.num_rules and not tuples.covered
        self.settled = not self.num_rules
        self.cut_short = True  # random rows may always stand in

    def builder(
        self, k: int, completes: bool, seed: int, sown: Sequence[Row] = ()
    ) -> ColumnBuilder:
        listed_from = tunables.LISTED_FROM // (tunables.SOWN_LISTING if sown else 1)
        order = (k, completes, self.largest_k, 0, listed_from)
        return ColumnBuilder(self.native, self.scope, *order, sown, *self.means, seed)

    @cached_property
    def tables_and_cells(self) -> tuple[int, int]:
        tables = sum(comb(len(family.columns), family.strength) for family in self.families)
        return tables, num_candidates(self.tuples)

    @property
    def surely_built(self) -> int:
        """Rows that a complete suite is unlikely to do without, if it is built and not computed."""
        tables, cells = self.tables_and_cells
        return max(self.least_rows, int(tunables.BUILT_SHARE * cells / tables * log(tables)))

    @property
    def suits_sowing(self) -> bool:
        """Whether rules, and not the widest columns, make the tuples that are hard to cover."""
        tables, cells = self.tables_and_cells
        levels, mean = self.tuples.shown_levels, cells / tables
        is_even = largest_table(levels, self.strength) <= tunables.SOWN_SKEW * mean
        is_ruled = not self.has_few_rules and not self.tuples.negative
        if len(self.tuples.required) > mean:  # then those rows are as good as sown ones
            return False
        return self.strength > 2 and is_ruled and is_even and mean <= tunables.SOWN_UP_TO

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
        is_small = num_candidates(self.tuples) <= limits.MAX_TUPLES
        if not self.settled or not (is_small or count <= tunables.MOST_AS_BITS):
            return None
        levels, strength = self.tuples.shown_levels, self.strength
        has_bits = self.tuples.is_plain and fits_in_bits(levels, strength)
        if has_bits and not is_sparse(levels, strength):
            return self._missed_bits(rows)
        is_listable = is_small or count <= tunables.MOST_NOTED
        return self._missed_one_by_one(rows, count) if is_listable else None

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

    def _missed_one_by_one(self, rows: list[Row], count: int) -> Ragged | None:
        had, solutions = Ragged(as_lists(self.tuples.covered)), self.solutions(rows)
        for at in range(len(rows)):
            had.append([x - 1 for x in solutions.true_variables(at, sum(self.tuples.levels))])
        tuples = self.tuples._replace(covered=had, required=Ragged())
        native = row_shape(self.formula, tuples, with_tuples=False)
        order = (1, True, self.largest_k, count, tunables.LISTED_FROM)
        builder = ColumnBuilder(native, scope_of(tuples), *order, [], *self.means, 0)
        finish(until(builder.run))
        _, is_complete, *_ = builder.state()
        return Ragged(sorted(map(sorted, as_lists(builder.noted)))) if is_complete else None
