"""Which tasks work on formulas of no special shape."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event, Lock

from dtk_tools.instances.solutions import Solutions
from dtk_tools.solvers.covers.proving import Prover, prove_by_listing
from dtk_tools.solvers.covers.recombining import keep_recombining
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.bounds import bound_by_exclusion, settle_missed
from dtk_tools.solvers.general.fewest import cover_all
from dtk_tools.solvers.general.local_search import start_local_search, walk_to_solutions
from dtk_tools.solvers.general.sat_pricing import Solved
from dtk_tools.solvers.general.sat_search import SatSearch, keep_maximal
from dtk_tools.solvers.general.shape import General, limit_to
from dtk_tools.solvers.sat.core_guided import prove_by_cores
from dtk_tools.solvers.sat.maximal import MaximalFinder
from dtk_tools.solvers.sat.simplified import simplify
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, fading


class GeneralTasks(Tasks):
    def __init__(self, shape: General) -> None:
        self._shape = shape

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        """If all false and all true are both legal, they have every soft clause that is not empty."""
        formula = self._shape.formula
        if board.k > 1 and not isinstance(board, Fewest):
            opposites = Solutions.of((v * formula.num_vars for v in (b"0", b"1")), formula.num_vars)
            if not formula.find_violation(opposites.held):
                board.offer(points := self._shape.points(opposites))
                limit_to(board, [*points[0], *points[1]])

    def start(self, plan: Plan) -> None:
        plan.spawn(_search_and_prove(plan, self._shape))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        plan.spawn(cover_all(plan, board, self._shape, self.start))


def _search_and_prove(plan: Plan, shape: General) -> Task:
    """Easy formulas end before anything is simplified."""
    board = plan.board
    if board.settled:
        return
    search = SatSearch(board, shape, plan.random())
    start_local_search(plan, shape, max(1, plan.threads - 2))
    plan.spawn(walk_to_solutions(board, shape, plan.random()), after=TURN_STEPS + shape.size // 25)
    claimed, ready = Lock(), Event()

    def if_hard() -> Task:
        if not board.points:
            yield from _simplify(plan, shape, claimed, ready)

    plan.spawn(if_hard(), after=10 * TURN_STEPS + shape.size // 3)
    if not (yield from search.find_first()):
        return
    yield from search.take_simplified()
    yield from search.cover_greedily()
    if board.settled:
        return
    yield from _simplify(plan, shape, claimed, ready)
    while not ready.is_set():
        yield Turn(1, idle=True)
    yield from search.take_simplified()
    if not shape.simplified.witnesses and len(board.weights) >= tunables.MANY_SOFT:
        plan = plan.with_share(tunables.UNSTRUCTURED_SHARE)
    plan.spawn(
        shape.exclusively(fading(keep_maximal(board, shape), lambda _: tunables.GROWING_SHARE))
    )
    if plan.proves:
        _start_proofs(plan, shape, search.possible)
    if board.k > 1:
        plan.spawn(keep_recombining(board, plan.random()))
    plan.spawn(search.keep_resolving())


def _simplify(plan: Plan, shape: General, claimed: Lock, ready: Event) -> Task:
    if not claimed.acquire(blocking=False):
        return
    board, hard = plan.board, shape.formula.hard
    if shape.simplified.formula is shape.formula and len(hard) >= tunables.SIMPLIFIED_FROM:
        shape.simplified = yield from fading(
            simplify(shape.formula), lambda _: tunables.SIMPLIFYING_SHARE
        )
    ready.set()
    if not board.points:  # so it is hard, and the smaller formula is the better bet
        search = SatSearch(board, shape, plan.random())
        if (yield from fading(search.find_first(), lambda _: tunables.SIMPLIFYING_SHARE)):
            yield from search.cover_greedily()


def _start_proofs(plan: Plan, shape: General, possible: set[int]) -> None:
    board, simplified = plan.board, shape.simplified
    plan.spawn(
        prove_by_cores(board, simplified, possible, board.k, Patience(400 * TURN_STEPS, 0.5))
    )
    if board.k == 1:
        return
    plan.spawn(settle_missed(board, shape, possible, plan.random()))
    plan.spawn(bound_by_exclusion(board, MaximalFinder(simplified), possible, plan.random()))
    plan.spawn(prove_by_cores(board, simplified, possible, 1, Patience(100 * TURN_STEPS, 0.3)))
    plan.spawn(prove_by_listing(board, plan.random))
    if (
        len(shape.formula.hard) <= tunables.PRICEABLE_HARD
        and len(possible) <= tunables.PRICEABLE_SOFT
    ):
        oracle = Solved(board, shape, possible, plan.random())
        plan.spawn(Prover(board, oracle, plan.random()).bound(), after=5 * TURN_STEPS)
