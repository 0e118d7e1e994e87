"""The one task for rows that are built a column at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.checking.tuple_answers import required_rows_error
from dtk_tools.instances.reasons import EVERYTHING, Exclusive
from dtk_tools.native._core import ColumnBuilder, Sower
from dtk_tools.solvers.columns import tunables
from dtk_tools.solvers.columns.shape import Columns
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.rows.arrays import algebraic_rows
from dtk_tools.solvers.rows.favouring import favour
from dtk_tools.solvers.rows.shape import Row, as_rows
from dtk_tools.solvers.rows.shrinking import shrink
from dtk_tools.solvers.rows.tunables import OFFERING_STEPS_PER_ROW
from dtk_tools.turns import Task, Work

_TABLES = Exclusive(tables=True)


class _State(NamedTuple):
    """See column_builder.hpp."""

    has_required: bool
    is_complete: bool
    covered: int
    valid: int
    largest_table: int
    reach: int


class ColumnTasks(Tasks):
    def __init__(self, shape: Columns) -> None:
        self._shape = shape
        self._sown: list[Row] = []

    def start(self, plan: Plan) -> None:
        plan.board.counting, self._shape.two_threads = not self._shape.settled, plan.threads > 1
        plan.spawn(self._fixed(plan.board, plan.random()))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        shape = self._shape
        shape.two_threads = plan.threads > 1
        if shape.wants_all and board.share == 1 and board.k == shape.largest_k:
            need, advice = "a complete suite has at least", "lower -t, or give -k"
            limits.require_amount(shape.least_rows, shape.largest_k, need, "rows", advice)
        plan.spawn(self._fewest(board, plan.random()))

    def favour(
        self, board: Board, preferred: Sequence[Sequence[int]], is_over: Callable[[], bool]
    ) -> None:
        favour(board, self._shape, preferred, is_over)

    def _fixed(self, board: Board, random: Random) -> Task:
        """A complete suite settles the total, and may have no more than k rows."""
        shape, rows = self._shape, None
        if board.k >= max(shape.least_rows, tunables.AMPLE_K):
            rows = yield from self._complete(board, random)
        if not board.settled:
            yield from self._partial(board, board.k, random)
        board.full = True
        if shape.wants_all:
            board.limit(shape.obligatory + shape.most_in_tables(board.k), _TABLES)
        is_hopeless = shape.settled and board.k < shape.least_rows
        if rows is None and not board.settled and not is_hopeless:
            rows = yield from self._complete(board, random)
        board.counting = False
        if rows and len(rows) <= tunables.SHRINKABLE * board.k:
            yield from shrink(board, shape, rows, lambda: board.k, random)

    def _fewest(self, board: Fewest, random: Random) -> Task:
        shape, rows = self._shape, []
        if shape.wants_all and board.share == 1:
            board.need(shape.least_rows, _TABLES)
        if board.share == 0 and shape.settled:
            board.reach(shape.coverable)
        if not board.ready:
            if board.k < min(shape.largest_k, shape.least_rows):
                yield from self._partial(board, board.k, random)
            rows = yield from self._complete(board, random)
            board.reach(shape.coverable if rows else board.covered)
        if board.share < 1:
            yield from self._bisect(board, random)
        elif rows or board.covered >= shape.coverable:
            yield from shrink(
                board, shape, rows or as_rows(board.points), lambda: max(1, board.k_bound), random
            )

    def _bisect(self, board: Fewest, random: Random) -> Task:
        """Rows that are built for their number cover more than a part of a complete suite."""
        short = max(0, board.k_bound - 1, len(self._shape.tuples.required) - 1)
        while not board.points or short + 1 < len(board.points) + (not board.reached):
            k = (short + len(board.points) + 1) // 2 if board.reached else board.k
            yield from self._partial(board, k if board.points else 1, random)
            if not board.reached:
                break
            short = short if len(board.points) <= k else k

    def _partial(self, board: Board, k: int, random: Random) -> Work[None]:
        sown = [] if self._shape.obligatory else (yield from self._sow(board, random))
        if not board.stop.is_set():
            board.offer(sown[:k])
        _, rows = yield from self._build(board, self._shape.builder(k, False, _seed(random)))
        if not board.stop.is_set():
            board.offer(rows)

    def _complete(self, board: Board, random: Random) -> Work[list[Row]]:
        """Its rows, or none if it could not end."""
        shape = self._shape
        if rows := self._from_algebra(board, shape.surely_built, random):
            return rows
        sown = yield from self._sow(board, random)
        state, rows = yield from self._build(
            board, shape.builder(board.k, True, _seed(random), sown)
        )
        if not state.is_complete:
            return []
        shape.witnesses = rows if shape.num_rules else []
        shape.num_valid, shape.settled = state.valid, True
        if not rows:
            board.refute()
        elif isinstance(board, Fewest):
            board.limit(shape.coverable, EVERYTHING)
            if board.share == 1:
                board.need(state.largest_table, _TABLES)
            if len(rows) > board.k:
                board.offer(rows)
        else:
            board.limit(shape.obligatory + min(state.reach, shape.num_tuples), _TABLES)
        return self._from_algebra(board, len(rows) - 1, random) or rows

    def _from_algebra(self, board: Board, most: int, random: Random) -> list[Row]:
        shape = self._shape
        if not shape.wants_all or not shape.tuples.is_plain or shape.obligatory:
            return []
        board.offer(rows := algebraic_rows(shape, min(board.k, most), random), shape.coverable)
        return rows

    def _sow(self, board: Board, random: Random) -> Work[list[Row]]:
        shape = self._shape
        if self._sown or not shape.suits_sowing:
            return self._sown
        sower = Sower(shape.native, shape.scope, _seed(random))
        most = min(tunables.MOST_SOWN, shape.largest_k // 2)
        for turn in board.until(lambda budget: sower.run(most, budget)):
            if not shape.obligatory and board.covered <= 0:
                board.offer(sower.rows()[: board.k], 0, ties=True)
            yield turn
        self._sown = sower.rows()
        return self._sown

    def _build(self, board: Board, builder: ColumnBuilder) -> Work[tuple[_State, list[Row]]]:
        """The rows are legal all along, and are offered ever more rarely."""
        shape = self._shape

        def offer() -> tuple[_State, list[Row]]:
            state, rows = _State(*builder.state()), builder.rows()
            if state.has_required and len(rows) <= board.k:
                covered = max(0, state.covered - shape.num_existing)
                board.offer(rows, covered + shape.obligatory, ties=True)
            return state, rows

        steps = offered = 0
        for turn in board.until(builder.run):
            steps, size = steps + turn.steps, len(builder)
            if steps > OFFERING_STEPS_PER_ROW * size or size > 4 * offered or board.stop.is_set():
                steps, offered = 0, size
                offer()
            yield turn
        state, rows = offer()
        if rows and not state.has_required and not board.stop.is_set():
            raise required_rows_error(board.k)
        return state, rows


def _seed(random: Random) -> int:
    return random.getrandbits(63)
