"""Max-k-cover over solutions that have been found already."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from dtk_tools.native import _core
from dtk_tools.native._core import Ragged
from dtk_tools.solvers.covers import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn


def choose_greedily(board: Board, sets: Ragged) -> None:
    order, gains, _ = _core.rank_greedily(sets, board.weights, board.k)
    board.offer([sets[at] for at in order], sum(gains))


def recombine(
    board: Board, sets: Ragged, start: Sequence[Point], steps: int, random: Random
) -> tuple[int, list[Point]]:
    """Anneals from `start`, offers the result to the board and returns it with what it covers."""
    hot = random.uniform(*tunables.HOT)
    cold = tunables.COLD if board.weights.uniform else tunables.WEIGHTED_COLD
    covered, points = _core.anneal_cover(
        sets, board.weights, board.k, start, hot, cold, random.getrandbits(63), board.budget(steps)
    )
    points = [point for point in points if point]
    board.offer(points, covered)
    return covered, points


def keep_recombining(board: Board, random: Random) -> Task:
    """Recombines the pool, more rarely once that stops paying."""
    patience = Patience(2 * TURN_STEPS, 0.05)
    while True:
        before, steps = board.covered, TURN_STEPS // 2
        if recombine(board, board.pool.sets(), board.points, steps, random)[0] > before:
            patience.renew()
        yield Turn(steps, patience(steps))
