"""Which tasks work on listed sets."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Priced
from dtk_tools.native import _core
from dtk_tools.native._core import Prices, Relaxation
from dtk_tools.solvers.covers.oracles import ListOracle
from dtk_tools.solvers.covers.proving import Prover
from dtk_tools.solvers.covers.recombining import recombine
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.sets import tunables
from dtk_tools.solvers.sets.fewest import cover_all
from dtk_tools.solvers.sets.part import Part, reduced
from dtk_tools.solvers.sets.relaxing import relax
from dtk_tools.solvers.sets.shape import Sets
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, fading


class SetTasks(Tasks):
    def __init__(self, shape: Sets) -> None:
        self._shape = shape
        self._undominated: Part | None = None

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        sets = self._shape.sets
        order, gains, _ = _core.rank_greedily(sets, board.weights, board.k)
        prices = Prices(board.weights)
        heaviest = Priced(prices, gains[0] * prices.scale)
        if isinstance(board, Fewest):
            board.reach(board.weights.total)
            board.need(-(-board.target // max(1, gains[0])), heaviest)
        else:
            board.limit(board.k * gains[0], heaviest)
        is_whole = not isinstance(board, Fewest) or board.share == 1
        board.offer(as_lists(_core.selected(sets, order)), sum(gains) if is_whole else None)
        board.full = True

    def start(self, plan: Plan) -> None:
        plan.spawn(self._search_and_prove(plan))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        if board.share == 1:
            plan.spawn(cover_all(plan, board, self._shape))
        if board.share < 1 or not board.reached:
            plan.spawn(descend(plan, board, self.start))

    def _search_and_prove(self, plan: Plan) -> Task:
        board, shape = plan.board, self._shape
        if (part := self._undominated) is None:
            kept = (yield from reduced(board, shape, is_for_all=False)).kept
            sets = shape.sets if len(kept) == len(shape.sets) else _core.selected(shape.sets, kept)
            part = self._undominated = Part(shape, kept, sets, shape.weights)
        for _ in range(max(1, plan.threads // 2)):
            plan.spawn(_swap(board, part, plan.random()))
            plan.spawn(_anneal(board, part, plan.random()))
        if plan.proves:
            yield from _prove(plan, part)


def _swap(board: Board, part: Part, random: Random) -> Task:
    search, stale = part.search(random), tunables.STALE_TURNS
    steps = TURN_STEPS + 2 * sum(map(len, board.points)) // 5
    while True:
        search.load(part.places(board.points), *tunables.GENTLE, board.budget(0))
        idle = 0
        while (idle := idle + 1) <= stale:
            search.run(board.k, budget := board.budget(steps))
            if search.most > board.covered:
                board.offer(part.points(search.best()), search.most)
                idle = 0
            yield Turn(max(budget.used, steps // 10))
        stale += stale // 2


def _anneal(board: Board, part: Part, random: Random) -> Task:
    steps = TURN_STEPS + part.sets.num_items // 20
    while True:
        recombine(board, part.sets, board.points, steps, random)
        yield Turn(steps)
        steps = min(steps + steps // 4, max(steps, 20 * TURN_STEPS))


def _prove(plan: Plan, part: Part) -> Task:
    board, relaxation = plan.board, Relaxation(part.sets, part.weights, plan.board.k)
    prover = Prover(board, ListOracle(board, part.sets, is_evident=True), plan.random())
    relaxing = relax(board, part, relaxation, lambda: prover.try_prices(relaxation.prices()))
    yield from fading(relaxing, Patience(80 * TURN_STEPS, 0.2))
    if len(part.sets) > 2 * (count := tunables.FAVOURITES * board.k):
        core = part.only(sorted(relaxation.favourites(count)))
        plan.spawn(_swap(board, core, plan.random()))
        plan.spawn(_anneal(board, core, plan.random()))
    is_small = len(part.weights) <= tunables.MOST_PROVEN_ELEMENTS
    if is_small and part.sets.num_items <= tunables.MOST_PROVEN_MEMBERS:
        yield from prover.prove()
