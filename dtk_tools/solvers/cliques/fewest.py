"""The fewest cliques that cover a graph, which for its complement is colouring."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native._core import CliqueCover, IndependentSet
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn


def cover_all(plan: Plan, board: Fewest, shape: Cliques, start: Callable[[Plan], None]) -> Task:
    plan.spawn(_bound(board, shape, plan.random()))
    yield Turn(1)
    if board.share == 1 and board.reached:
        regrouping = _regroup(board, shape, plan.random())
        if len(board.points) > tunables.MOST_DESCENDING:
            yield from regrouping
        plan.spawn(regrouping)
    yield from descend(plan, board, start)


def _regroup(board: Fewest, shape: Cliques, random: Random) -> Task:
    """It suits any size, where the search for a fixed k slows with k."""
    cover = CliqueCover(shape.graph, board.points, random.getrandbits(63))
    patience = Patience(5 * TURN_STEPS + len(shape.graph), 0.1)
    while True:
        budget = board.budget(TURN_STEPS // 4)
        cover.run(budget)
        cliques = cover.cliques
        if len(cliques) < len(board.points):
            board.offer(as_lists(cliques), board.ceiling)
            patience.renew()
        yield Turn(budget.used, patience(budget.used))


def _bound(board: Fewest, shape: Cliques, random: Random) -> Task:
    """Vertices of which no two are adjacent need a clique each."""
    search = IndependentSet(shape.graph, random.getrandbits(63))
    patience, known = Patience(5 * TURN_STEPS + len(shape.graph), 0.05), 0
    while True:
        if len(search) > known:
            known, reason = len(search), Exclusive([members := search.best])
            if board.share == 1:
                board.need(known, reason)
            else:
                board.need_for([shape.weights[vertex] for vertex in members], reason)
            patience.renew()
        budget = board.budget(TURN_STEPS)
        search.run(budget)
        yield Turn(budget.used, patience(budget.used))
