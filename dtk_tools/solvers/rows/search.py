"""The search for k test rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

from dtk_tools.native._core import Budget, Census, RowSearch
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows
from dtk_tools.turns import TURN_STEPS, Task, Turn, Work


class Mover:
    """The native search, with what it finds going to the board."""

    def __init__(self, board: Board, shape: Rows, random: Random) -> None:
        self._board, self._shape, self._random = board, shape, random
        self.search: RowSearch
        self.native = shape.native
        self.loading_steps = 0

    def load(self, rows: Sequence[Row]) -> Work[None]:
        self.native = self._shape.native
        census, self.loading_steps = Census(self.native, rows), 0
        for turn in self._board.until(census.run):
            self.loading_steps += turn.steps
            yield turn
        self.search = RowSearch(census, self._random.getrandbits(63))
        yield Turn(20 + self.native.footprint // 400)

    def anneal(self, steps: float, hot: float = tunables.HOT) -> Work[None]:
        search = self.search
        for stage in range(tunables.STAGES + 1):
            rate = hot * (tunables.COLD / hot) ** (stage / tunables.STAGES)
            yield from self._run(partial(search.anneal, rate), steps / tunables.STAGES)
        search.restore()

    def focus(self, steps: float) -> Work[None]:
        yield from self._run(self.search.focus, steps)

    def _run(self, move: Callable[[Budget], None], steps: float) -> Work[None]:
        while steps > 0 and self.search.num_missed and not self.is_overtaken():
            budget = self._board.budget(int(min(TURN_STEPS, steps)) + 1)
            move(budget)
            self.report()
            steps -= budget.used
            yield Turn(budget.used + 10)

    def is_overtaken(self) -> bool:
        return False

    def report(self) -> None:
        if self.search.best_covered > self._board.covered:
            self._board.offer(self.search.best(), self.search.best_covered)


def search_rows(board: Board, shape: Rows, random: Random) -> Task:
    """Rounds of growing length, so that a good answer comes early and a better one later."""
    mover, size = Mover(board, shape, random), shape.num_elements
    steps = random.uniform(1, tunables.GROWTH) * (
        TURN_STEPS / 2 + min(size, tunables.FIRST_ROUND_TUPLES) / 5
    )
    first = True
    while True:
        lagging = first or (
            mover.search.best_covered < board.covered and random.random() < tunables.ADOPTION
        )
        if lagging or mover.native is not shape.native:
            rows = as_rows(board.points)
            yield from mover.load([rows[at % len(rows)] for at in range(board.k)])
        first = False
        # Where the moves are too few for even a sweep or two, only the gaining ones are worth making.
        moves = (
            steps
            / (board.k * len(shape.levels))
            / (1 + mover.loading_steps / board.k / len(shape.levels))
        )
        yield from mover.anneal(
            steps, tunables.HOT if moves > tunables.WARM_SWEEPS else 3 * tunables.COLD
        )
        missed = mover.search.num_missed
        if missed <= max(tunables.FEW_MISSED, size // 500):
            yield from mover.focus(steps * (2 if missed <= tunables.VERY_FEW_MISSED else 0.5))
            mover.search.restore()
        steps *= tunables.GROWTH
        yield Turn(10)
