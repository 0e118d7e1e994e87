"""Which tasks work on k rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import log

from dtk_tools.instances.reasons import Exclusive
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.arrays import algebraic_rows
from dtk_tools.solvers.rows.bounds import bound_by_exclusive_sets, bound_by_tables
from dtk_tools.solvers.rows.favouring import favour
from dtk_tools.solvers.rows.fewest import cover_all
from dtk_tools.solvers.rows.packing import Packing, pack
from dtk_tools.solvers.rows.search import search_rows
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.stopping import Stopped, checkpoint, in_time
from dtk_tools.turns import TURN_STEPS, Patience, Task, fading


class RowTasks(Tasks):
    def __init__(self, shape: Rows) -> None:
        self._shape = shape
        self._packing: Packing | None = None  # under way, for the board that comes next

    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:
        def pack() -> Packing:
            packing, steps = Packing(board, self._shape), 0
            checkpoint(self._shape.native.footprint // 100)
            for turn in packing.first:
                checkpoint(turn.steps)
                steps += turn.steps
                if self._shape.num_rules and steps > tunables.FIRST_STEPS:
                    break
            return packing

        try:
            self._packing = in_time(pack, is_over)
        except Stopped:
            self._shape.cut_short = True
            board.stop.set()

    def start(self, plan: Plan) -> None:
        plan.spawn(_search_and_prove(plan, self._shape, self._packing_for(plan.board)))

    def start_covering(self, plan: Plan, board: Fewest) -> None:
        plan.spawn(cover_all(plan, board, self._shape, self._packing_for(board), self.start))

    def favour(
        self, board: Board, preferred: Sequence[Sequence[int]], is_over: Callable[[], bool]
    ) -> None:
        favour(board, self._shape, preferred, is_over)

    def _packing_for(self, board: Board) -> Packing:
        packing, self._packing = self._packing, None
        return packing if packing and packing.board is board else Packing(board, self._shape)


def _search_and_prove(plan: Plan, shape: Rows, packing: Packing) -> Task:
    board = plan.board
    yield from packing.first
    if board.settled:
        return
    for _ in range(plan.threads):
        plan.spawn(search_rows(board, shape, plan.random()))
    if not plan.proves:
        return
    if board.counting:
        yield from fading(packing.settle(), lambda _: tunables.COUNTING_SHARE)
    loss, _, _ = yield from bound_by_tables(board, native := shape.native, board.k)
    board.limit(native.total - loss, Exclusive(tables=True))
    if given := algebraic_rows(shape, 2 * board.k, plan.random()):
        packer = yield from pack(board, shape, plan.random(), given)
        board.offer(shape.ranked(packer.rows())[0][: board.k])
    if shape.is_spelled_out and len(shape.formula.soft) <= tunables.SMALL_ROW_FORMULA:
        _start_small_proofs(plan, shape)
    if shape.num_rules:
        yield from fading(packing.settle(), Patience(5 * TURN_STEPS, 0.05))
        yield from bound_by_exclusive_sets(board, shape, packing.packer.rows(), plan.random())


def _start_small_proofs(plan: Plan, shape: Rows) -> None:
    from dtk_tools.solvers.covers.proving import prove_by_listing
    from dtk_tools.solvers.rows.listing import Relay, RowSets
    from dtk_tools.solvers.sat.core_guided import prove_by_cores

    relay = Relay(plan.board, sets := RowSets(shape))

    def in_step(task: Task) -> Task:
        relay.catch_up()
        for turn in task:
            yield turn
            relay.catch_up()

    head_start = 3 * TURN_STEPS  # in which the search often reaches the ceiling
    if sum(map(log, shape.levels[: shape.native.num_shown])) < log(10 * sets.listable):
        plan.spawn(in_step(prove_by_listing(relay, plan.random)), after=head_start)
    cores = prove_by_cores(
        relay, sets.simplified, range(len(sets.weights)), relay.k, Patience(10 * TURN_STEPS, 0.05)
    )
    plan.spawn(in_step(cores), after=head_start)
