"""Small spelled-out test models as sets of soft clauses, for the proofs that need those."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Reason
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import Ragged, Stop
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import Work


class RowSets(General):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows.formula)
        self.rows = rows

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        rows = self.rows.points(self.solutions(points))
        return self.rows.maximal_solutions(rows, is_over)

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        """Lists all rows. Where some tuples are not wanted, not all of those are maximal."""
        native, formula = self.rows.native, self.formula
        columns = [range(first, last) for first, last in pairwise(native.first)]
        sat = Sat(columns[-1].stop)
        for column in columns:
            sat.add([value + 1 for value in column])
            for value in column:
                for other in range(column.start, value):
                    sat.add([-value - 1, -other - 1])
            yield from sat.spend(len(column) ** 2 // 2)
        rules = native.rules
        for rule in as_lists(rules):
            sat.add([(literal // 2 + 1) * (-1 if literal % 2 else 1) for literal in rule])
        while len(into) <= limit and (yield from sat.solve()):
            model = sat.solution(sat.num_vars)
            values = [model.index(b"1", column.start) for column in columns]
            places = [value - column.start for value, column in zip(values, columns, strict=True)]
            into.append(self.point(self.rows.solution(native.row_of_values(places, 0))))
            sat.add([-value - 1 for value in values[: native.num_shown]])
            yield from sat.spend(30 + len(columns) + formula.num_vars // 20)
        return len(into) <= limit

    @property
    def listable(self) -> int:
        return max(100, min(20_000, 30_000_000 // (self.formula.num_vars + 200)))


class Relay(Board):
    """A board for RowSets that shares its answers and its ceiling with the board of the rows."""

    def __init__(self, board: Board, sets: RowSets) -> None:
        super().__init__(sets, board.k, board)
        self._board, self._sets = board, sets

    def catch_up(self) -> None:
        if self._board.covered > self.covered:
            super().offer(
                [self._sets.point(self._sets.rows.solution(row)) for row in self._board.points]
            )
        super().limit(*self._board.bound)

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        if better := super().offer(points, covered, ties=ties):
            self._board.offer([self._sets.rows.point(self._sets.solution(p)) for p in points])
        return better

    def limit(self, ceiling: int, reason: Reason) -> bool:
        self._board.limit(ceiling, reason)
        return super().limit(ceiling, reason)
