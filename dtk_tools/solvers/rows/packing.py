"""Greedy rows: the first answer, the exact total, and later starts."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from dtk_tools.instances.reasons import EVERYTHING
from dtk_tools.native._core import Budget, Narrowing, Packer, Ragged
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows
from dtk_tools.turns import TURN_STEPS, Turn, Work

_ALL = 2**31 - 1


def pack(
    board: Board,
    shape: Rows,
    random: Random,
    given: Sequence[Row] = (),
    seeds: Ragged | None = None,
) -> Work[Packer]:
    """Rows that cover everything: the `given` ones, made legal, and then greedy ones."""
    packer = Packer(shape.native, given, seeds or Ragged(), random.getrandbits(63))
    yield from board.until(lambda budget: packer.run(_ALL, budget))
    return packer


class Packing:
    """The first greedy rows of a board. Going on until nothing is missed settles the total."""

    def __init__(self, board: Board, shape: Rows) -> None:
        self.board, self._shape = board, shape
        self._offered = 0
        self.packer: Packer
        board.counting = not shape.knows_total
        self.first = self._first()

    def _first(self) -> Work[None]:
        board, shape = self.board, self._shape
        if not shape.narrowed:
            narrowing = Narrowing(shape.native)
            yield from board.until(narrowing.run)
            shape.native, shape.narrowed = narrowing.shape(), True
        # Rows to carry on from show at once which tuples are valid.
        self.packer = Packer(shape.native, as_rows(board.points), Ragged(), shape.seed)
        yield from self._pack(board.k)
        board.full = True

    def settle(self) -> Work[None]:
        """After `first`."""
        yield from self._pack(_ALL)

    def _pack(self, most: int) -> Work[None]:
        board, shape, packer, done = self.board, self._shape, self.packer, False
        while not done:
            # Without the board's stop, since the first answer is made even if that is set.
            budget = Budget(TURN_STEPS, None, shape.footprint)
            done = packer.run(most, budget)
            if packer.complete and not shape.settled:
                shape.native, shape.settled = packer.shape(), True
                shape.witnesses = packer.rows() if board.certifies else []
            count = min(len(packer), board.k)
            if count > self._offered * (1 if done else tunables.OFFER_GROWTH):
                self._offered = count
                board.offer(packer.rows()[:count], packer.covered(count))
            if packer.complete:
                self._conclude()
            yield Turn(budget.used)

    def _conclude(self) -> None:
        board = self.board
        board.counting = False
        if len(self.packer):
            board.limit(self._shape.coverable, EVERYTHING)
        else:
            board.refute()
