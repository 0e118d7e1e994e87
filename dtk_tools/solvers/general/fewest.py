"""The fewest solutions of any formula that cover what can be covered."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from dtk_tools.instances.reasons import Exclusive
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.local_search import start_local_search
from dtk_tools.solvers.general.shape import General, limit_to
from dtk_tools.solvers.sat.maximal import MaximalFinder
from dtk_tools.turns import TURN_STEPS, Patience, Task, Work, fading


def cover_all(plan: Plan, board: Fewest, shape: General, start: Callable[[Plan], None]) -> Task:
    finder = MaximalFinder(shape.formula, plan.random().getrandbits(63))
    yield from finder.load()
    points = board.points
    if not board.ready:
        points = yield from _cover_greedily(plan, board, shape, finder)
    if points:
        plan.spawn(_bound(board, finder, points, plan.random()))
        yield from descend(plan, board, start)


def _cover_greedily(
    plan: Plan, board: Fewest, shape: General, finder: MaximalFinder
) -> Work[list[Point]]:
    """Until SAT shows that what is missed is beyond every solution."""
    helpers = Board(shape, 1, board)  # local search may be far sooner with a first solution
    start_local_search(plan.for_board(helpers), shape, 1)
    solution = yield from finder.first(
        lambda: shape.solution(helpers.points[0]) if helpers.points else None
    )
    helpers.stop.set()
    if solution is None:
        board.refute()
        return []
    points: list[Point] = []
    taken: set[int] = set()
    weightless = {at for at, weight in enumerate(shape.weights.tolist()) if not weight}
    while True:
        yield from finder.climb(solution, list(taken), conflicts=tunables.GREEDY_CONFLICTS)
        points.append(shape.remember(finder.found(finder.latest)))
        taken.update(points[-1])
        if len(points) <= board.k:
            board.offer(list(points), shape.weights.of_union([list(taken)]))
        missed = sorted(set(finder.possible()) - taken - weightless)
        yield from finder.sat.spend(20 + len(shape.weights) // 2)
        result = (yield from finder.satisfy_any(missed, float("inf"))) if missed else True
        if isinstance(result, bool):
            break
        solution = result
    limit_to(board, taken | weightless)
    board.reach(shape.weights.of_union([list(taken)]))
    board.offer(points)
    return points


def _bound(board: Fewest, finder: MaximalFinder, points: list[Point], random: Random) -> Task:
    """Soft clauses of which SAT finds no two in one solution need a solution each."""
    patience = Patience(10 * TURN_STEPS, 0.05)
    return fading(_exclusive_sets(board, finder, points, random, patience), patience)


def _exclusive_sets(
    board: Fewest, finder: MaximalFinder, points: list[Point], random: Random, patience: Patience
) -> Task:
    holders: dict[int, int] = {}
    for at, point in enumerate(points):
        for soft in point:
            holders[soft] = holders.get(soft, 0) | 1 << at
    candidates = [soft for soft in holders if board.weights[soft]]
    excluding: dict[frozenset[int], bool] = {}
    for _ in range(tunables.EXCLUSIVE_ROUNDS):
        candidates.sort(key=lambda soft: holders[soft].bit_count() + 2 * random.random())
        members, used = list[int](), 0
        for soft in candidates[: tunables.EXCLUSIVE_CANDIDATES]:
            if holders[soft] & used:
                continue
            for member in members:
                if (pair := frozenset((soft, member))) not in excluding:
                    both = [finder.selectors[soft], finder.selectors[member]]
                    excluding[pair] = (yield from finder.sat.solve(both, TURN_STEPS)) is False
                if not excluding[pair]:
                    break
            else:
                members.append(soft)
                used |= holders[soft]
        if board.need_for([board.weights[soft] for soft in members], Exclusive([members])):
            patience.renew()
        yield from finder.sat.spend(20 + 2 * len(candidates))
