"""Rows whose tuples an instance states, and does not spell out as soft clauses."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, partial

from dtk_tools.checking.tuple_answers import Claims, Missed, make_tuple_answer
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.tuples.families import required_weight
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.validity import row_shape
from dtk_tools.native._core import Scope
from dtk_tools.solvers.engine.control import Ending
from dtk_tools.solvers.engine.shape import Outcome, Point
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows, census_of


class Stated(Rows):
    """However the tuples are held."""

    is_spelled_out = False

    def __init__(self, instance: TupleInstance, *, with_tuples: bool) -> None:
        self.instance, self.tuples = instance, (tuples := instance.tuples)
        super().__init__(
            instance.formula, row_shape(instance.formula, tuples, with_tuples=with_tuples)
        )
        self.wants_scope = tuples.strength > 0
        self.obligatory = len(tuples.required) and len(tuples.required) * required_weight(tuples)

    @property
    @abstractmethod
    def num_tuples(self) -> int:
        """That are wanted, or unless it `knows_total`, no fewer."""

    @abstractmethod
    def missed(self, rows: list[Row], count: int) -> Missed: ...

    @cached_property
    def scope(self) -> Scope:
        return self.instance.scope if self.wants_scope else super().scope

    @property
    def total(self) -> int:
        return self.coverable

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        assert isinstance(instance, TupleInstance)
        settled, total = self.knows_total, self.num_tuples  # in this order, as a task may be ending
        rows = as_rows(self.filled(found.points, k))
        if found.covered < self.coverable:
            rows = self.maximal_rows(rows, ending.of_growing)
        claims = Claims(
            total,
            settled,
            found.covered - self.obligatory,
            min(total, max(0, total + self.obligatory - found.ceiling)) if settled else 0,
            partial(self.missed, rows) if self.lists_missed else None,
            found.unsatisfiable,
        )
        return make_tuple_answer(instance, k, self.solutions(rows), claims, ending.of_counting)


class StatedRows(Stated):
    """`native` holds all tuples."""

    def __init__(self, instance: TupleInstance) -> None:
        super().__init__(instance, with_tuples=True)

    @property
    def num_tuples(self) -> int:
        return self.native.lattice_size if self.tuples.strength else len(self.tuples.listed)

    @property
    def knows_total(self) -> bool:
        return self.settled or not self.tuples.strength

    def missed(self, rows: list[Row], count: int) -> Missed:
        return census_of(self.native, rows).missed()

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
        if self.tuples.strength and not self.tuples.covered:
            return as_rows(points)  # each has a tuple for every value, so no other has all of them
        return super().maximal_rows(points, is_over)
