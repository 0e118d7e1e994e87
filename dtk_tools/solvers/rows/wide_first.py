"""For pairs, a few columns with many values decide the size, and all the others the price of a
move. So one descent looks at those columns alone, and another fills in the rest."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from random import Random

from dtk_tools.native._core import Narrowing, part_of_rows
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.descent import Descent
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows
from dtk_tools.turns import Patience, Task, Turn, fading


def wide_columns(levels: Sequence[int], rows: int) -> list[int]:
    """
    >>> wide_columns([2, 6, 2, 4, 2, 5, 6], 40)
    [1, 5, 6]
    """
    least = tunables.WIDE_TIGHTNESS * rows / max(levels)
    return [column for column, level in enumerate(levels) if level >= least]


def search_wide_first(plan: Plan, board: Fewest, shape: Rows) -> Task:
    native = shape.native
    if native.strength != 2 or native.weights:
        return
    columns = wide_columns(shape.levels[: native.num_shown], len(board.points))
    if not 2 < len(columns) <= tunables.WIDE_SHARE * native.num_shown:
        return
    part = Rows(shape.formula, part_of_rows(shape.formula, native, columns))
    if part.num_rules:
        yield from board.until((narrowing := Narrowing(part.native)).run)
        part.native = narrowing.shape()
    wide = Fewest(part, Fraction(1))
    wide.offer(part.points(shape.solutions(board.points)), part.coverable)
    wide.reach(part.coverable)
    wide.need(*board.needed)

    head_start = Patience(tunables.WIDE_HEAD_START, tunables.WIDE_REST)

    def share(steps: int) -> float:
        lead = 1 - len(wide.points) / len(board.points)
        return tunables.WIDE_PULL * max(head_start(steps), lead < tunables.WIDE_LEAD)

    plan.for_board(wide).spawn(fading(Descent(wide, part, plan.random()).run(), share))
    yield from _fill_in(board, shape, wide, plan.random())


def _fill_in(board: Fewest, shape: Rows, wide: Fewest, random: Random) -> Task:
    """After a failure it tries for less of the lead, with less of the processor."""
    descent, part, share = Descent(board, shape, random), 0.5, 1.0
    while True:
        ahead, best = wide.points, board.points
        if len(ahead) >= len(best):
            yield Turn(1, idle=True)
            continue
        size = len(best) - ceil(part * (len(best) - len(ahead)))
        rows = shape.points(wide.shape.solutions(ahead)) + best[: size - len(ahead)]
        for turn in _complete(descent, as_rows(rows)):
            yield turn._replace(share=share)
        if descent.search.num_missed:
            part, share = part / 2, max(share / 2, tunables.WIDE_REST)
        else:
            part, share = min(1.0, 1.5 * part), tunables.WIDE_PULL


def _complete(descent: Descent, rows: list[Row]) -> Task:
    """Chases what the rows miss, for as long as twice the steps leave far fewer missed."""
    yield from descent.load(rows)
    descent.report()
    search, coverable = descent.search, descent.native.total
    spent, due, missed = 0, tunables.FIRST_CHASE + descent.loading_steps, coverable
    for turn in descent.chase():
        yield turn
        if (spent := spent + turn.steps) > due:
            before, missed, due = missed, coverable - search.best_covered, 2 * spent
            if missed > tunables.FILLING_PACE * before:
                return
