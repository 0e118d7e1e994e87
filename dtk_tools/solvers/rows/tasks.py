"""Which tasks work on rows."""

from __future__ import annotations

from math import log

from dtk_tools.solvers.covers.proving import prove_by_listing
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.work import TURN_STEPS, Patience, Task
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.search import RowRounds, first_rows
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.solvers.sat.core_guided import prove_by_cores


def search_and_prove(plan: Plan, shape: Rows) -> Task:
    board, num_soft = plan.board, len(shape.formula.soft)
    rows = yield from first_rows(board, shape, plan.random())
    if not rows:
        return
    for _ in range(plan.threads):
        plan.spawn(RowRounds(board, shape, rows, plan.random()).search())
    if not plan.proves:
        return
    head_start = 3 * TURN_STEPS  # in which the search often reaches the ceiling
    if sum(log(len(shape.columns[column])) for column in shape.used) < log(10 * shape.listable):
        plan.spawn(prove_by_listing(board, plan.random), after=head_start)
    if num_soft <= tunables.SMALL_ROW_FORMULA:
        patience = Patience(10 * TURN_STEPS, 0.05)
        plan.spawn(prove_by_cores(board, range(num_soft), board.k, patience), after=head_start)
