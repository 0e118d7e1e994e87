"""Formulas whose solutions are the cliques of a graph: conflicts, or the linear encoding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_vertices
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Graph, Prices, Ragged, Stop
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.turns import Turn, Work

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

    @property
    def most_solutions(self) -> int:
        return limits.MAX_K

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        check_vertices(self.graph, reason, k, ceiling)

    def terms(self, is_complete: bool) -> dict[str, Any]:
        return {"shape": "cliques"}

    def points(self, solutions: Solutions) -> list[Point]:
        if self._native is not None:
            return self._native.cliques(solutions.held)
        chosen = map(solutions.true_variables, range(len(solutions)))
        return [[variable - 1 for variable in some] for some in chosen]

    def solutions(self, points: Sequence[Point]) -> Solutions:
        if self._native is not None:
            return Solutions(self._native.solutions(points))
        return Solutions.with_true(([v + 1 for v in point] for point in points), len(self.graph))

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        return self.solutions(list(map(self.graph.grow, points)))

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
