"""Runs the linear relaxation over listed sets."""

from __future__ import annotations

from collections.abc import Callable
from math import floor

from dtk_tools.native._core import Relaxation
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.sets import tunables
from dtk_tools.solvers.sets.part import Part
from dtk_tools.turns import TURN_STEPS, Turn, Work


def relax(
    board: Board, part: Part, relaxation: Relaxation, use: Callable[[], Work[object]]
) -> Work[None]:
    """Calls `use` ever more rarely, until further steps cannot change a whole number."""
    unit, steps, spent, due = part.weights.total / len(part.weights), TURN_STEPS // 4, 0, 0
    while True:
        relaxation.run(budget := board.budget(steps))
        spent += budget.used
        yield Turn(budget.used)
        low, high = relaxation.low, relaxation.high
        is_solved = floor(low) == floor(high) or high - low < tunables.SOLVED_GAP * unit
        if is_solved or spent >= due:
            yield from use()
            due = spent + spent // 4 + part.sets.num_items // 50
        if is_solved:
            return
