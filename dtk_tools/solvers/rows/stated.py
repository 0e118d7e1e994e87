"""Rows whose tuples an instance states, and does not spell out as soft clauses."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dtk_tools.checking.tuple_answers import Claims, make_tuple_answer
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.validity import row_shape
from dtk_tools.instances.tuples.wanted import required_weight
from dtk_tools.solvers.engine.control import Ending
from dtk_tools.solvers.engine.shape import Outcome, Point
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows, census_of


class StatedRows(Rows):
    is_spelled_out = False

    def __init__(self, instance: TupleInstance) -> None:
        super().__init__(instance.formula, row_shape(instance.formula, instance.tuples))
        self._tuples = tuples = instance.tuples
        self.obligatory = len(tuples.required) * required_weight(tuples)

    @property
    def total(self) -> int:
        return self.native.total

    @property
    def knows_total(self) -> bool:
        return self.settled or not self._tuples.strength

    def maximal_rows(self, points: Sequence[Point], is_over: Callable[[], bool]) -> list[Row]:
        if self._tuples.strength and not self._tuples.covered:
            return as_rows(points)  # each has a tuple for every value, so no other has all of them
        return super().maximal_rows(points, is_over)

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        assert isinstance(instance, TupleInstance)
        settled, native = self.knows_total, self.native  # in this order, since a task may be ending
        rows = as_rows(self.filled(found.points, k))
        if found.covered < self.coverable:
            rows = self.maximal_rows(rows, ending.of_growing)
        total = native.lattice_size if self._tuples.strength else len(self._tuples.listed)
        claims = Claims(
            total,
            settled,
            found.covered - self.obligatory,
            min(total, max(0, total + self.obligatory - found.ceiling)) if settled else 0,
            lambda: census_of(native, rows).missed(),
            found.unsatisfiable,
        )
        return make_tuple_answer(instance, k, self.solutions(rows), claims, ending.of_counting)
