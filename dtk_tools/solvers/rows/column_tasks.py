"""The one task for rows that are built a column at a time."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.checking.tuple_answers import required_rows_error
from dtk_tools.instances.reasons import EVERYTHING, Exclusive
from dtk_tools.native._core import ColumnBuilder
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.arrays import algebraic_rows
from dtk_tools.solvers.rows.columns import Columns
from dtk_tools.turns import Task, Work

_TABLES = Exclusive(tables=True)


class _State(NamedTuple):
    """See columns.hpp."""

    has_required: bool
    is_complete: bool
    covered: int
    total: int
    largest_table: int
    reach: int


class ColumnTasks(Tasks):
    def __init__(self, shape: Columns) -> None:
        self._shape = shape

    def start(self, plan: Plan) -> None:
        plan.board.counting = not self._shape.settled
        plan.spawn(self._fixed(plan.board, plan.random().getrandbits(63)))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        shape = self._shape
        if shape.wants_all and board.share == 1 and board.k == shape.most_rows:
            need, advice = "a complete suite has at least", "lower -t, or give -k"
            limits.require_amount(shape.least_rows, shape.most_rows, need, "rows", advice)
        if not board.ready:
            plan.spawn(self._fewest(board, plan.random().getrandbits(63)))

    def _fixed(self, board: Board, seed: int) -> Task:
        """A complete suite settles the total, and may have no more than k rows."""
        shape = self._shape
        may_suffice = board.k >= max(shape.least_rows, tunables.MANY_ROWS)
        if may_suffice:
            yield from self._complete(board, seed)
        if not board.settled:
            yield from self._build(board, shape.builder(board.k, False, seed))
        board.full = True
        if shape.wants_all:
            board.limit(shape.obligatory + shape.most_in_tables(board.k), _TABLES)
        if not (may_suffice or board.settled or (shape.wants_all and board.k < shape.least_rows)):
            yield from self._complete(board, seed)
        board.counting = False

    def _fewest(self, board: Fewest, seed: int) -> Task:
        shape = self._shape
        if shape.wants_all and board.share == 1:
            board.need(shape.least_rows, _TABLES)
        if board.k < min(shape.most_rows, shape.least_rows):
            yield from self._build(board, shape.builder(board.k, False, seed))
        state = yield from self._complete(board, seed)
        board.reach(shape.coverable if state.is_complete else board.covered)
        if state.is_complete and board.share == 1:
            board.need(state.largest_table, _TABLES)

    def _complete(self, board: Board, seed: int) -> Work[_State]:
        shape = self._shape
        state = yield from self._build(board, builder := shape.builder(board.k, True, seed))
        if not state.is_complete:
            return state
        shape.num_tuples, shape.settled = state.total, True
        if not len(builder):
            board.refute()
        elif isinstance(board, Fewest):
            board.limit(shape.coverable, EVERYTHING)
            if len(builder) > board.k:
                board.offer(builder.rows())
        else:
            board.limit(shape.obligatory + state.reach, _TABLES)
        if shape.wants_all and not shape.obligatory:
            board.offer(algebraic_rows(shape, min(board.k, len(builder) - 1), Random(seed)))
        shape.witnesses = builder.rows() if board.certifies and not shape.wants_all else []
        return state

    def _build(self, board: Board, builder: ColumnBuilder) -> Work[_State]:
        """The rows are legal all along, and are offered ever more rarely."""

        def offer() -> _State:
            state = _State(*builder.state())
            if state.has_required and len(builder) <= board.k:
                board.offer(builder.rows(), state.covered + self._shape.obligatory, ties=True)
            return state

        steps = offered = 0
        for turn in board.until(builder.run):
            steps, size = steps + turn.steps, len(builder)
            if steps > tunables.OFFERING_STEPS_PER_ROW * size or size > 2 * offered:
                steps, offered = 0, size
                offer()
            yield turn
        state = offer()
        if len(builder) and not state.has_required and not board.stop.is_set():
            raise required_rows_error(board.k)
        return state
