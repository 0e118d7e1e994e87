"""Which tasks work on formulas of no special shape."""

from __future__ import annotations

from dtk_tools.solvers.covers.proving import Prover, prove_by_listing
from dtk_tools.solvers.covers.recombining import keep_recombining
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.work import TURN_STEPS, Patience, Task, fading
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.local_search import Indexes, LocalSearch
from dtk_tools.solvers.general.sat_pricing import Solved
from dtk_tools.solvers.general.sat_search import SatSearch, keep_maximal
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.sat.core_guided import prove_by_cores


def start_local_search(plan: Plan, shape: General, count: int) -> None:
    indexes = Indexes(shape, plan.board.k)
    for _ in range(count):
        plan.spawn(LocalSearch(plan.board, shape, indexes, plan.random()).search())


def search_and_prove(plan: Plan, shape: General) -> Task:
    board = plan.board
    search = SatSearch(board, shape, plan.random())
    start_local_search(plan, shape, max(1, plan.threads - 2))
    if not (yield from search.find_first()):
        return
    yield from search.cover_greedily()
    if board.settled:
        return
    plan.spawn(
        shape.exclusively(fading(keep_maximal(board, shape), lambda _: tunables.GROWING_SHARE))
    )
    if plan.proves:
        _start_proofs(plan, shape, search.possible)
    if board.k > 1:
        plan.spawn(keep_recombining(board, plan.random()))
    yield from search.keep_resolving()


def _start_proofs(plan: Plan, shape: General, possible: set[int]) -> None:
    board = plan.board
    plan.spawn(prove_by_cores(board, possible, board.k, Patience(400 * TURN_STEPS, 0.5)))
    if board.k == 1:
        return
    plan.spawn(prove_by_cores(board, possible, 1, Patience(100 * TURN_STEPS, 0.3)))
    plan.spawn(prove_by_listing(board, plan.random))
    if (
        len(shape.formula.hard) <= tunables.PRICEABLE_HARD
        and len(possible) <= tunables.PRICEABLE_SOFT
    ):
        oracle = Solved(board, shape, possible, plan.random())
        plan.spawn(Prover(board, oracle, plan.random()).bound(), after=5 * TURN_STEPS)
