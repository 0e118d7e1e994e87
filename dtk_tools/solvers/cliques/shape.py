"""Formulas whose solutions are the cliques of a graph: conflicts, or the linear encoding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from dtk_tools.checking.cheap_reasons import check_vertices
from dtk_tools.instances.graphs.encodings import has_few_conflicts
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Graph, Prices, Ragged, Stop
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.partitions.shape import IndependentSets, Vertices
from dtk_tools.turns import Turn, Work

_UNLIMITED = 2**50


class Cliques(Vertices):
    @classmethod
    def of_graph(cls, graph: Graph, formula: Formula | None = None) -> Cliques:
        return cls(formula or _core.soft_vertices(graph), graph)

    @classmethod
    def of_conflicts(cls, formula: Formula, native: _core.CliqueShape) -> Cliques:
        return cls(formula, native.graph.complement(), native)

    @cached_property
    def orientation(self) -> _core.Orientation:
        return _core.Orientation(self.graph)

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        check_vertices(self.graph, reason, k, ceiling)

    def terms(self, is_complete: bool) -> dict[str, Any]:
        return {"shape": "cliques"}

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


def recognise_graph(formula: Formula) -> Vertices | None:
    if (native := _core.recognise_conflicts(formula)) is None:
        native = _core.recognise_linear(formula)
        return None if native is None else Cliques(formula, native.graph, native)
    if has_few_conflicts(native.graph):
        return IndependentSets(formula, native.graph, native)
    return Cliques.of_conflicts(formula, native)
