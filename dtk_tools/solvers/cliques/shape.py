"""Formulas whose solutions are the cliques of a graph: conflicts, or the linear encoding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from dtk_tools.formula import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Prices, Ragged, Stop
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.engine.work import Turn, Work

_UNLIMITED = 2**50


class Cliques(Shape):
    """Elements are vertices."""

    def __init__(self, formula: Formula, native: _core.CliqueShape) -> None:
        self.formula, self._native = formula, native
        self.graph = native.graph
        self.weights = self.graph.weights

    @classmethod
    def recognise(cls, formula: Formula) -> Cliques | None:
        native = _core.recognise_conflicts(formula, tunables.MAX_EDGES) or _core.recognise_linear(
            formula
        )
        return None if native is None else cls(formula, native)

    @cached_property
    def orientation(self) -> _core.Orientation:
        return _core.Orientation(self.graph)

    def offer_first(self, board: Board) -> None:
        enough, everything = self.weights.total, False
        if isinstance(board, Fewest):
            board.reach(enough)
            enough, everything = board.target, board.share == 1 and board.k >= len(self.graph)
        board.offer(_core.first_cliques(self.graph, board.k, enough, everything))
        board.full = True

    def start(self, plan: Plan) -> None:
        from dtk_tools.solvers.cliques.tasks import search_and_prove

        plan.spawn(search_and_prove(plan, self))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        from dtk_tools.solvers.cliques.fewest import cover_all

        plan.spawn(cover_all(plan, board, self))

    def point(self, solution: Solution) -> Point:
        return self._native.clique(solution)

    def solution(self, point: Point) -> Solution:
        return self._native.solution(point)

    def maximal_solutions(
        self, points: Sequence[Point], is_over: Callable[[], bool]
    ) -> list[Solution]:
        return [self.solution(self.graph.grow(point)) for point in points]

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        oracle = _core.CliqueOracle(self.orientation, 1, Budget(0, stop))
        budget = Budget(_UNLIMITED, stop)
        cliques, whole = oracle.maximal_solutions(Prices(self.weights), 0, limit, budget)
        into.extend(cliques)
        yield Turn(budget.used)
        return whole

    @property
    def listable(self) -> int:
        return 1_000_000
