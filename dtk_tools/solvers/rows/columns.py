"""Rows whose tuples are too many to hold at once, and so are built a column at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import comb, log

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_full_tables
from dtk_tools.checking.tuple_answers import Claims, make_tuple_answer
from dtk_tools.errors import InputError
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.validity import row_shape
from dtk_tools.instances.tuples.wanted import (
    count_tuples,
    fits_in_bits,
    largest_table,
    lattice_words,
    require_few_for_columns,
    required_weight,
)
from dtk_tools.native._core import ColumnBuilder
from dtk_tools.solvers.engine.control import Ending
from dtk_tools.solvers.engine.shape import Outcome, Point
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows
from dtk_tools.turns import finish, until


def suits_columns(instance: TupleInstance, patience: float) -> bool:
    """If it must, or if packing a complete suite would take much of `patience` steps."""
    levels, strength = instance.tuples.shown_levels, instance.tuples.strength
    if not fits_in_bits(levels, strength):
        return True
    if strength < tunables.COLUMNS_FROM_STRENGTH:
        return False
    tables = comb(len(levels), strength)
    rows = max(
        largest_table(levels, strength), count_tuples(levels, strength) / tables * log(tables)
    )
    steps = rows * lattice_words(sum(levels), strength) / tunables.PACKED_WORDS_PER_STEP
    if steps <= max(tunables.QUICK_PACKING, tunables.PACKING_SHARE * patience):
        return False
    try:
        require_few_for_columns(levels, strength)
    except InputError:
        return False
    return True


class Columns(Rows):
    """`native` knows the rules and the required rows, and no tuple."""

    is_spelled_out = is_searched = False

    def __init__(self, instance: TupleInstance) -> None:
        self._instance, self._tuples = instance, (tuples := instance.tuples)
        require_few_for_columns(tuples.shown_levels, tuples.strength)
        super().__init__(instance.formula, row_shape(instance.formula, tuples, with_tuples=False))
        self.obligatory = len(tuples.required) * required_weight(tuples)
        self.num_tuples = count_tuples(tuples.shown_levels, tuples.strength)  # or no fewer
        self.least_rows = largest_table(tuples.shown_levels, tuples.strength)  # if all are wanted
        self.wants_all = self.settled = not self.num_rules and not tuples.covered

    def builder(self, k: int, completes: bool, seed: int) -> ColumnBuilder:
        strength, existing = self._tuples.strength, self._tuples.covered
        return ColumnBuilder(self.native, strength, existing, k, completes, self.most_rows, seed)

    @property
    def most_rows(self) -> int:
        return min(limits.MAX_K, self.most_solutions)

    @property
    def coverable(self) -> int:
        return self.num_tuples + self.obligatory

    @property
    def total(self) -> int:
        return self.coverable

    @property
    def strength(self) -> int:
        return self._tuples.strength

    @property
    def knows_total(self) -> bool:
        return self.settled

    @property
    def num_elements(self) -> int:
        return self.num_tuples + len(self._tuples.required)

    def most_in_tables(self, k: int) -> int:
        """That k rows cover, if all tuples are wanted: k of each set of columns."""
        larger = Counter({(0, 1): 1})
        for level, count in Counter(self._tuples.shown_levels).items():
            tables, larger = larger, Counter()
            for (size, cells), ways in tables.items():
                for more in range(min(count, self._tuples.strength - size) + 1):
                    larger[size + more, min(k, cells * level**more)] += ways * comb(count, more)
        return sum(
            n * cells for (size, cells), n in larger.items() if size == self._tuples.strength
        )

    def gains(self, points: Sequence[Point]) -> list[int]:
        counter = self._instance.counter(self.solutions(points))
        counter.begin(range(len(points)))
        finish(until(counter.run))
        return [a + b for a, b in zip(counter.gains, super().gains(points), strict=True)]

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        if self.wants_all:
            levels, strength = self._tuples.shown_levels, self._tuples.strength
            check_full_tables(levels, strength, k, ceiling - self.obligatory)

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
        return as_rows(points)

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        assert isinstance(instance, TupleInstance)
        settled, total = self.settled, self.num_tuples  # in this order, since a task may be ending
        bound = min(total, max(0, total + self.obligatory - found.ceiling)) if settled else 0
        covered = found.covered - self.obligatory
        claims = Claims(total, settled, covered, bound, None, found.unsatisfiable)
        points = found.points
        if k and not points and not self.num_rules and not self._tuples.required:
            points = [self.native.row_of_values([], seed) for seed in range(k)]
        return make_tuple_answer(instance, k, self.solutions(points), claims, ending.of_counting)
