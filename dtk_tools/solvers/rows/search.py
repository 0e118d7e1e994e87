"""The search for k test rows."""

from __future__ import annotations

from random import Random

from dtk_tools.native._core import RowSearch
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.work import TURN_STEPS, Task, Turn, Work
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, RowFinder, Rows


class RowRounds:
    """Rounds of growing length, so that a good answer comes early and a better one later."""

    def __init__(self, board: Board, shape: Rows, rows: list[Row], random: Random) -> None:
        self._board, self._shape, self._random = board, shape, random
        self._search = RowSearch(shape.native, board.k, random.getrandbits(63))
        self._rows = rows

    def search(self) -> Task:
        board, search = self._board, self._search
        search.load(self._rows)
        yield self._report(len(board.weights) // 50)
        steps = self._random.uniform(1, tunables.GROWTH) * (TURN_STEPS / 2 + len(board.weights) / 5)
        while True:
            yield from self._anneal(steps)
            search.load(search.best)
            if search.num_missed <= max(tunables.FEW_MISSED, len(board.weights) // 500):
                yield from self._focus(
                    steps * (2 if search.num_missed <= tunables.VERY_FEW_MISSED else 0.5)
                )
            steps *= tunables.GROWTH
            search.load(search.best if self._random.random() < 0.7 else self._best_known())

    def _best_known(self) -> list[Row]:
        return [self._shape.row(point) for point in self._board.points]

    def _anneal(self, steps: float) -> Work[None]:
        search = self._search
        for stage in range(tunables.STAGES + 1):
            rate = tunables.HOT * (tunables.COLD / tunables.HOT) ** (stage / tunables.STAGES)
            turns = 1 + int(steps / tunables.STAGES) // TURN_STEPS
            for _ in range(turns):
                budget = self._board.budget(int(steps / tunables.STAGES / turns))
                search.anneal(rate, budget)
                yield self._report(budget.used)

    def _focus(self, steps: float) -> Work[None]:
        search = self._search
        for _ in range(1 + int(steps) // TURN_STEPS):
            budget = self._board.budget(min(TURN_STEPS, int(steps)))
            search.focus(budget)
            yield self._report(budget.used)

    def _report(self, steps: int) -> Turn:
        if self._search.best_covered > self._board.covered:
            self._board.offer(self._search.best, self._search.best_covered)
        return Turn(steps)


def first_rows(board: Board, shape: Rows, random: Random) -> Work[list[Row]]:
    """The best rows so far and random ones, k in all; none if there is no legal row."""
    finder, rows = RowFinder(shape), [shape.row(point) for point in board.points]
    yield from finder.load()
    while len(rows) < board.k and (not rows or finder.sat.steps < tunables.SAT_STEPS):
        row = yield from finder.random_row(random)
        if row is None:
            board.refute()
            break
        if not rows:
            board.offer([shape.native.point(row)])
        rows.append(row)
    return rows
