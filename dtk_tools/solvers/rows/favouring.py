"""The values that the user prefers, in each cell where they cost no row and no tuple."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dtk_tools.native._core import Budget, Favourer
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Rows, as_rows
from dtk_tools.turns import TURN_STEPS


def favour(
    board: Board, shape: Rows, preferred: Sequence[Sequence[int]], is_over: Callable[[], bool]
) -> None:
    """After the search. `preferred` has values, counted from 0, with their weights."""
    covered, points = board.best
    weight_of = {value + 1: weight for value, weight in preferred}
    worth = [weight_of.get(literal, 1) for literal in shape.native.literals]
    scope = shape.scope if shape.strength else None
    favourer = Favourer(
        shape.native, scope, not shape.wants_scope, as_rows(points), worth, shape.seed
    )
    for _ in range(tunables.FAVOURING_STEPS // TURN_STEPS):
        if favourer.run(Budget(TURN_STEPS, None)) or is_over():
            break
    board.offer(favourer.rows(), covered, ties=True)
