"""Formulas whose solutions are the cliques of a graph: conflicts, or the linear encoding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from dtk_tools.instances.formula import Solution, true_variables, with_true
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Graph, Prices, Ragged, Stop
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.solvers.engine.work import Turn, Work

_UNLIMITED = 2**50


class Cliques(Shape):
    """Elements are vertices."""

    def __init__(
        self, formula: Formula, graph: Graph, native: _core.CliqueShape | None = None
    ) -> None:
        """Without `native`, vertex i is variable i + 1 and there are no others."""
        self.formula, self.graph, self._native = formula, graph, native
        self.weights = graph.weights

    @classmethod
    def of_graph(cls, graph: Graph, formula: Formula | None = None) -> Cliques:
        return cls(formula or _core.soft_vertices(graph), graph)

    @classmethod
    def recognise(cls, formula: Formula) -> Cliques | None:
        native = _core.recognise_conflicts(formula, tunables.MAX_EDGES) or _core.recognise_linear(
            formula
        )
        return None if native is None else cls(formula, native.graph, native)

    @cached_property
    def orientation(self) -> _core.Orientation:
        return _core.Orientation(self.graph)

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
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
        if self._native is None:
            return [variable - 1 for variable in true_variables(solution)]
        return self._native.clique(solution)

    def solution(self, point: Point) -> Solution:
        if self._native is None:
            return with_true([vertex + 1 for vertex in point], len(self.graph))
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
