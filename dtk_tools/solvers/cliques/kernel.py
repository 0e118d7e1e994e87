"""Solves a large sparse graph on the small part that can hold cliques worth having.

That part keeps every clique of at least some weight. Beside it stand k made-up cliques, each as
heavy as any that was cut away. So a bound for the two together holds for the whole graph.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dtk_tools.instances.reasons import Peeled, Reason
from dtk_tools.native import _core
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.turns import Task, Turn, Work


class _Part(Board):
    """Passes its answers and bounds on. It stops once a made-up clique would be of use."""

    def __init__(self, whole: Board, shape: Cliques, vertices: list[int]) -> None:
        super().__init__(shape, whole.k, whole)
        self._whole, self._vertices = whole, vertices
        size = (len(shape.graph) - len(vertices)) // whole.k
        self._spare = [shape.weights[len(vertices) + at] for at in range(size)]

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        if better := super().offer(points, covered, ties=ties):
            real = [point for point in points if max(point, default=0) < len(self._vertices)]
            self._whole.offer([[self._vertices[at] for at in point] for point in real])
            if len(real) < len(points):
                self.stop.set()
        return better

    def limit(self, ceiling: int, reason: Reason) -> bool:
        self._whole.limit(ceiling, Peeled(self._vertices, self._spare, reason))
        return super().limit(ceiling, reason)


def solve_parts(plan: Plan, shape: Cliques, solve: Callable[[Plan, Cliques], Task]) -> Task:
    """On ever larger parts, and returns once only the whole graph will do."""
    board, graph = plan.board, shape.graph
    least, total = _core.heaviest_conceivable(graph), graph.weights.total
    yield Turn(len(graph) // 50)
    # The made-up cliques must leave the sum of all weights within its limit.
    while least > 1 and total + board.k * least < 2**63:
        peeling = _core.Peeling(graph, least)
        yield Turn(len(graph) // 100)
        yield from board.until(peeling.run)
        if len(peeling) > tunables.LARGEST_PART * len(graph):
            return
        cliques, weakest = yield from _greedy(
            plan, kept := peeling.graph(), peeling.vertices, least
        )
        if weakest >= least:
            peeling.pad(kept, board.k)
            part = _Part(board, inner := Cliques.of_graph(kept), peeling.vertices)
            part.offer(cliques)
            plan_of_part = plan.for_board(part)
            plan_of_part.spawn(solve(plan_of_part, inner))
            while not part.stop.is_set():
                yield Turn(1, idle=True)
        elif len(peeling) == 0 and least > tunables.HALVED_FROM * total / len(graph):
            least = least * 2 // 3
        least = min(least - 1, max(weakest, int(least * tunables.LOWERING)))


def _greedy(
    plan: Plan, graph: _core.Graph, vertices: list[int], least: int
) -> Work[tuple[list[Point], int]]:
    """k cliques of the part and the least that one adds, or 0 if the part is plainly too small."""
    board = plan.board
    if graph.weights.total < board.k * least:
        return [], 0
    search = _core.SparseSearch(_core.Orientation(graph), board.k, plan.random().getrandbits(63))
    cliques = search.greedy(budget := board.budget(tunables.GREEDY_STEPS))
    yield Turn(budget.used + graph.num_edges // 5)
    board.offer([[vertices[at] for at in clique] for clique in cliques])
    gains = _core.rank_greedily(_core.Ragged(cliques), graph.weights, board.k)[1]
    return cliques, gains[-1] if len(gains) == board.k else 0
