"""Shapes whose elements are vertices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_conflicts
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import CliqueShape, Formula, Graph, grow_independent
from dtk_tools.solvers.engine.shape import Point, Shape


class Vertices(Shape):
    def __init__(self, formula: Formula, graph: Graph, native: CliqueShape | None = None) -> None:
        """Without `native`, vertex i is variable i + 1 and there are no others."""
        self.formula, self.graph, self.native = formula, graph, native
        self.weights = graph.weights

    @property
    def most_solutions(self) -> int:
        return limits.MAX_K

    def points(self, solutions: Solutions) -> list[Point]:
        if self.native is not None:
            return self.native.cliques(solutions.held)
        chosen = map(solutions.true_variables, range(len(solutions)))
        return [[variable - 1 for variable in some] for some in chosen]

    def solutions(self, points: Sequence[Point]) -> Solutions:
        if self.native is not None:
            return Solutions(self.native.solutions(points))
        return Solutions.with_true(([v + 1 for v in point] for point in points), len(self.graph))


class IndependentSets(Vertices):
    """The graph has the conflicts, which are few. Its complement is never built."""

    def __init__(self, formula: Formula, graph: Graph, native: CliqueShape) -> None:
        super().__init__(formula, graph, native)
        self.footprint = graph.num_edges

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        check_conflicts(self.graph, reason, k, ceiling)

    def terms(self, is_complete: bool) -> dict[str, Any]:
        return {"shape": "conflicts"}

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        return self.solutions([grow_independent(self.graph, point) for point in points])
