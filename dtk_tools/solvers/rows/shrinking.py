"""Ever fewer rows that still cover everything, by a search that holds no covered tuple."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from dtk_tools.native._core import Shrinker
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows
from dtk_tools.turns import TURN_STEPS, Task, Turn


def shrink(
    board: Board, shape: Rows, rows: list[Row], fewest: Callable[[], int], random: Random
) -> Task:
    """From complete rows, or the board's once they are fewer. It offers what there is room for."""

    def is_behind() -> bool:
        return board.covered >= shape.coverable and len(board.points) < len(rows)

    while len(rows := as_rows(board.points) if is_behind() else rows) > fewest():
        yield Turn(len(rows) // 10)
        shrinker, before = _shrinker(shape, rows, random), len(rows)
        steps, loading, due, is_over = 0, 0, 0, False
        while not is_over:
            has_ended = shrinker.run(fewest(), budget := board.budget(TURN_STEPS))
            steps += budget.used
            loading = loading if shrinker.is_loaded else steps
            is_due = is_behind() or steps > tunables.LEAST_ROUND
            is_over = has_ended or (is_due and steps > tunables.ROUND_LOADS * loading)
            if len(shrinker) < len(rows) and (is_over or steps >= due or board.stop.is_set()):
                rows, due = shrinker.rows(), steps + tunables.OFFERING_STEPS_PER_ROW * len(rows)
                if len(rows) <= board.k:
                    board.offer(rows, shape.coverable)
            yield Turn(budget.used)
        del shrinker
        if has_ended and len(rows) == before:
            return


def _shrinker(shape: Rows, rows: list[Row], random: Random) -> Shrinker:
    tables, cells = shape.tables_and_cells
    if not tunables.COUNTED_FROM * tables <= cells <= tunables.MOST_COUNTED:
        cells = 0
    freezes = cells and len(rows) >= tunables.FREEZING_FROM
    return Shrinker(
        shape.native, shape.scope, rows, not shape.wants_scope,
        cells, int(tunables.FROZEN_SHARE * len(rows)) if freezes else 0,
        *shape.means, random.getrandbits(63),
    )  # fmt: skip
