"""Which tasks colour a graph, and which work on the independent sets of a sparse one."""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native import _core
from dtk_tools.native._core import Graph
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.partitions import tunables
from dtk_tools.solvers.partitions.annealing import anneal, cool_walks
from dtk_tools.solvers.partitions.bounds import Bounds
from dtk_tools.solvers.partitions.colouring import Colouring
from dtk_tools.solvers.partitions.folding import fold
from dtk_tools.solvers.partitions.kernel import Kernel, regroup, separate
from dtk_tools.solvers.partitions.searches import Evolution, evict, saturate
from dtk_tools.solvers.partitions.shape import IndependentSets
from dtk_tools.turns import Task, Turn


def colour(plan: Plan, board: Fewest, kernel: Kernel, conflicts: Graph) -> Task:
    """`conflicts` is on the kernel's vertices."""
    if not len(conflicts):
        return
    colouring = Colouring(board, kernel, conflicts)
    yield Turn(1 + conflicts.num_edges // 20)
    bounds = Bounds(colouring, plan.random())
    yield from bounds.start()
    plan.spawn(bounds.by_cliques())
    yield from saturate(colouring)
    plan.spawn(bounds.by_refuting())
    for _ in range(max(1, plan.threads // 2)):
        plan.spawn(evict(colouring, plan.random()))
        plan.spawn(Evolution(colouring, plan.random()).run())


class IndependentTasks(Tasks):
    def __init__(self, shape: IndependentSets) -> None:
        self._graph = shape.graph

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        graph = self._graph
        if isinstance(board, Fewest):
            board.reach(graph.weights.total)
        if board.k > 1:
            classes = as_lists(_core.colour_classes(_core.Layers(graph).completed([], [])))
            board.offer(board.shape.ranked(classes)[0][: board.k])
        if board.covered < graph.weights.total:
            board.offer(_core.first_independent_sets(graph, board.k) or [[]])
        board.full = True

    def start(self, plan: Plan) -> None:
        graph = self._graph
        for _ in range(plan.threads):
            plan.spawn(anneal(plan.board, graph, plan.random()))
        if plan.board.k > 1 and graph.weights.uniform and len(graph) <= tunables.MOST_TABULATED:
            matrix = _core.ConflictMatrix(graph, has_conflicts=True)
            plan.spawn(cool_walks(plan.board, matrix, plan.random()))
        if plan.proves:
            plan.spawn(self._reduce(plan))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        if board.share == 1:
            plan.spawn(self._colour(plan, board))
        if board.share < 1 or not board.reached:
            plan.spawn(descend(plan, board, self.start))

    def _colour(self, plan: Plan, board: Fewest) -> Task:
        kernel = Kernel.unreduced(self._graph)
        yield from colour(plan, board, kernel, kernel.graph)

    def _reduce(self, plan: Plan) -> Task:
        """Each of k independent sets has at most one vertex of a clique."""
        board, weights = plan.board, self._graph.weights.tolist()

        def limit(cliques: list[Point]) -> None:
            sets = [clique for clique in cliques if len(clique) > board.k]
            lost = sum(sum(sorted(map(weights.__getitem__, own))[: -board.k]) for own in sets)
            board.limit(board.weights.total - lost, Exclusive(sets))

        kernel = yield from Kernel.reduced(board, self._graph)
        if board.k == 1:
            plan.spawn(separate(board, kernel, lambda some: board.offer([some]), plan.random()))
            if kernel.graph.num_edges <= tunables.MOST_FOLDED:
                most, reason = yield from fold(kernel)
                board.limit(most * max(weights), reason)
        yield from regroup(board, kernel, limit, plan.random())
