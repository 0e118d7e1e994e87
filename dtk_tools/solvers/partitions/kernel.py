"""What reductions leave of a graph, and its covers with cliques and its independent sets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from dtk_tools.native import _core
from dtk_tools.native._core import Graph, Reduction
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.partitions import tunables
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work


class Kernel:
    """Each of the `loners` is a class of its own, beside those of `graph`."""

    def __init__(self, whole: Graph, reduction: Reduction) -> None:
        self.vertices, self.loners = reduction.vertices(), reduction.loners
        self.graph = _core.induced(whole, self.vertices)
        self.reduction = reduction
        self.offering_steps = tunables.OFFERING_STEPS * len(whole)

    @classmethod
    def unreduced(cls, graph: Graph) -> Kernel:
        """It only lacks the vertices that weigh nothing."""
        return cls(graph, Reduction(graph))

    @classmethod
    def reduced(cls, board: Board, graph: Graph) -> Work[Kernel]:
        yield from board.until((reduction := Reduction(graph)).run)
        return cls(graph, reduction)

    def with_loners(self, members: Sequence[int]) -> list[int]:
        return sorted([*self.loners, *map(self.vertices.__getitem__, members)])


def regroup(
    board: Board, kernel: Kernel, offer: Callable[[list[Point]], object], random: Random
) -> Task:
    """Offers ever fewer disjoint cliques that cover the whole graph."""
    graph = kernel.graph
    first = _core.first_cliques(graph, len(graph), len(graph), True)
    cover, fewest = _core.CliqueCover(graph, first, random.getrandbits(63)), len(first) + 1
    patience, unoffered = Patience(5 * TURN_STEPS + 20 * len(graph), 0.1), kernel.offering_steps
    while True:
        if len(cover.cliques) < fewest and unoffered >= kernel.offering_steps:
            fewest, unoffered = len(cover.cliques), 0
            offer(kernel.reduction.lifted(cover.cliques))
            patience.renew()
        if not len(graph):
            return
        cover.run(budget := board.budget(TURN_STEPS // 4))
        unoffered += budget.used
        yield Turn(budget.used, patience(budget.used))


def separate(
    board: Board, kernel: Kernel, offer: Callable[[list[int]], object], random: Random
) -> Task:
    """Offers ever larger independent sets of the whole graph."""
    search, most = _core.IndependentSet(kernel.graph, random.getrandbits(63)), -1
    patience, unoffered = Patience(5 * TURN_STEPS + len(kernel.graph), 0.05), kernel.offering_steps
    while True:
        if len(search) > most and unoffered >= kernel.offering_steps:
            most, unoffered = len(search), 0
            offer(kernel.with_loners(search.best))
            patience.renew()
        if not len(kernel.graph):
            return
        search.run(budget := board.budget(TURN_STEPS))
        unoffered += budget.used
        yield Turn(budget.used, patience(budget.used))
