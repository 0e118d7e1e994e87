"""Ever fewer rows that still cover everything, without holding the tuples."""

from __future__ import annotations

from collections.abc import Callable
from math import comb
from random import Random

from dtk_tools.instances.tuples.families import num_candidates
from dtk_tools.native._core import Shrinker
from dtk_tools.solvers.columns import tunables
from dtk_tools.solvers.columns.shape import Columns
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows.shape import Row
from dtk_tools.turns import TURN_STEPS, Task, Turn


def shrink(
    board: Board, shape: Columns, rows: list[Row], fewest: Callable[[], int], random: Random
) -> Task:
    """From complete rows. Those that the board has room for are offered."""
    cells = num_candidates(shape.tuples)
    tables = sum(comb(len(family.columns), family.strength) for family in shape.families)
    if not tunables.COUNTED_FROM * tables <= cells <= tunables.MOST_COUNTED:
        cells = 0
    while len(rows) > fewest():
        freezes = cells and len(rows) >= tunables.FREEZING_FROM
        shrinker = Shrinker(
            shape.native, shape.instance.scope, rows,
            cells, int(tunables.FROZEN_SHARE * len(rows)) if freezes else 0,
            shape.two_threads, tunables.PORTABLE, random.getrandbits(63),
        )  # fmt: skip
        before, steps, loading, due, is_over = len(rows), 0, 0, 0, False
        while not is_over:
            has_ended = shrinker.run(fewest(), budget := board.budget(TURN_STEPS))
            steps += budget.used
            loading = loading if shrinker.is_loaded else steps
            is_over = has_ended or steps > max(tunables.LEAST_ROUND, tunables.ROUND_LOADS * loading)
            if len(shrinker) < len(rows) and (is_over or steps >= due or board.stop.is_set()):
                rows, due = shrinker.rows(), steps + tunables.OFFERING_STEPS_PER_ROW * len(rows)
                if len(rows) <= board.k:
                    board.offer(rows, shape.coverable)
            yield Turn(budget.used)
        del shrinker
        if has_ended and len(rows) == before:
            return
