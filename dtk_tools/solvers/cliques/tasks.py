"""Which tasks work on cliques."""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native._core import CliqueOracle, ConflictMatrix, first_cliques
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.cliques.fewest import cover_all
from dtk_tools.solvers.cliques.kernel import solve_parts
from dtk_tools.solvers.cliques.oracle import Searched
from dtk_tools.solvers.cliques.search import is_dense, search_dense, search_sparse
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.covers.proving import Prover
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.partitions.annealing import cool_walks
from dtk_tools.turns import Task, Turn


class CliqueTasks(Tasks):
    def __init__(self, shape: Cliques) -> None:
        self._shape = shape

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        graph, enough, everything = self._shape.graph, self._shape.weights.total, False
        if isinstance(board, Fewest):
            board.reach(enough)
            enough, everything = board.target, board.share == 1 and board.k >= len(graph)
        board.offer(first_cliques(graph, board.k, enough, everything))
        board.full = True

    def start(self, plan: Plan) -> None:
        plan.spawn(_search_and_prove(plan, self._shape))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        plan.spawn(cover_all(plan, board, self._shape, self.start))


def _search_and_prove(plan: Plan, shape: Cliques) -> Task:
    if len(shape.graph) >= tunables.PEELED_FROM:
        yield from solve_parts(plan, shape, _on_all_vertices)
    yield from _on_all_vertices(plan, shape)


def _on_all_vertices(plan: Plan, shape: Cliques) -> Task:
    board = plan.board
    if is_dense(shape.graph):
        matrix = ConflictMatrix(shape.graph)
        for _ in range(plan.threads):
            plan.spawn(search_dense(board, matrix, plan.random()))
        is_crowded = board.k >= tunables.CROWDED_FROM_K and 3 * board.covered > shape.coverable
        if is_crowded and board.weights.uniform:
            plan.spawn(cool_walks(board, matrix, plan.random()))
    else:
        orientation = shape.orientation
        for at in range(plan.threads):
            plan.spawn(search_sparse(board, shape.graph, orientation, plan.random(), first=at == 0))
    yield Turn(1)
    if not plan.proves:
        return
    budget = board.budget(tunables.COLOURING_STEPS)
    oracle = CliqueOracle(shape.orientation, board.k, budget)
    board.limit(oracle.colour_bound, Exclusive(oracle.classes))
    yield Turn(budget.used)
    yield from Prover(board, Searched(board, oracle), plan.random()).prove()
