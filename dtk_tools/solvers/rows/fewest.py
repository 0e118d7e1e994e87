"""The fewest rows that cover every tuple."""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.native._core import Essentials, Ragged
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.arrays import algebraic_rows
from dtk_tools.solvers.rows.descent import Descent
from dtk_tools.solvers.rows.needs import Needs
from dtk_tools.solvers.rows.packing import Packing, pack
from dtk_tools.solvers.rows.shape import Rows, as_rows
from dtk_tools.solvers.rows.shrinking import shrink
from dtk_tools.solvers.rows.symmetric import search_symmetric
from dtk_tools.solvers.rows.wide_first import search_wide_first
from dtk_tools.turns import TURN_STEPS, Task


def cover_all(
    plan: Plan, board: Fewest, shape: Rows, packing: Packing, start: Callable[[Plan], None]
) -> Task:
    most, openers = len(board.points), Ragged()
    if not board.ready:
        yield from packing.first
        yield from packing.settle()
        if board.unsatisfiable:
            return
        most, openers = len(packing.packer), packing.packer.openers()
        board.reach(shape.coverable)
    del packing
    if board.settled:
        return
    whole = shape
    if shape.num_rules and shape.settled:
        essentials = Essentials(shape.native)
        yield from board.until(essentials.run)
        shape = shape.with_tuples(essentials.shape())
        del essentials
    needs = Needs(board, shape, most, plan.random())
    plan.spawn(needs.find_exclusive_sets(openers))
    if given := algebraic_rows(shape, most, plan.random()):
        board.offer((yield from pack(board, shape, plan.random(), given)).rows())
    if board.share < 1 or not board.reached:
        yield from descend(plan, board, start)
        return
    is_plain = shape.strength > 2 and (shape.wants_scope or not shape.native.weights)
    for at in range(plan.threads):
        if is_plain:
            rows = as_rows(board.points)
            plan.spawn(shrink(board, whole, rows, lambda: max(1, board.k_bound), plan.random()))
            continue
        # Among many rows, the tuples that a rare one implies show how rare it is.
        sees_all = most > tunables.MANY_ROWS and at % 2 == 0
        plan.spawn(Descent(board, whole if sees_all else shape, plan.random()).run())
    plan.spawn(search_symmetric(board, shape, plan.random()), after=2 * TURN_STEPS)
    plan.spawn(search_wide_first(plan, board, shape), after=tunables.WIDE_AFTER)
    plan.spawn(needs.refute(plan.is_timed), after=2 * TURN_STEPS)
