"""Which tasks colour a graph, and which work on the independent sets of a sparse one."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property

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
        elif plan.proves:
            plan.spawn(self._count_by_cliques(plan, board))
        if board.share < 1 or not board.reached:
            plan.spawn(descend(plan, board, self.start))

    def _colour(self, plan: Plan, board: Fewest) -> Task:
        kernel = Kernel.unreduced(self._graph)
        yield from colour(plan, board, kernel, kernel.graph)

    def _count_by_cliques(self, plan: Plan, board: Fewest) -> Task:
        def need(cliques: list[Point]) -> None:
            def reaches(k: int) -> bool:
                return self._ceiling(cliques, k)[0] >= board.target

            largest = max(map(len, cliques), default=0)
            least = bisect_left(range(largest), True, key=reaches)
            if least > 1:
                board.need(least, self._ceiling(cliques, least - 1)[1])

        kernel = yield from Kernel.reduced(board, self._graph)
        yield from regroup(board, kernel, need, plan.random())

    def _reduce(self, plan: Plan) -> Task:
        board = plan.board
        kernel = yield from Kernel.reduced(board, self._graph)
        if board.k == 1:
            plan.spawn(separate(board, kernel, lambda some: board.offer([some]), plan.random()))
            if kernel.graph.num_edges <= tunables.MOST_FOLDED:
                most, reason = yield from fold(kernel)
                board.limit(most * max(self._weights), reason)
        yield from regroup(
            board, kernel, lambda some: board.limit(*self._ceiling(some, board.k)), plan.random()
        )

    def _ceiling(self, cliques: list[Point], k: int) -> tuple[int, Exclusive]:
        """Each of k independent sets has at most one vertex of a clique."""
        sets, weight = [clique for clique in cliques if len(clique) > k], self._weights.__getitem__
        lost = sum(sum(sorted(map(weight, own))[: len(own) - k]) for own in sets)
        return self._graph.weights.total - lost, Exclusive(sets)

    @cached_property
    def _weights(self) -> list[int]:
        return self._graph.weights.tolist()
