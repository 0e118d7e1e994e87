"""The local search for ever fewer rows."""

from __future__ import annotations

from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.search import Mover
from dtk_tools.solvers.rows.shape import as_rows
from dtk_tools.turns import TURN_STEPS, Task, Turn, Work


class Descent(Mover):
    """Drops the row that alone covers least, and chases what that uncovers from the rest."""

    def is_overtaken(self) -> bool:
        return len(self._board.points) <= len(self.search)

    def report(self) -> None:
        if not self.search.num_missed and len(self.search) < len(self._board.points):
            self._board.offer(self.search.best(), self._board.shape.coverable)

    def run(self) -> Task:
        board = self._board
        assert isinstance(board, Fewest)
        yield from self.load(as_rows(board.points))
        while True:
            size, search = len(board.points), self.search
            behind = len(search) - size
            if (
                search.num_missed
                and behind >= 0
                and self.loading_steps < tunables.CHEAP_LOADING * (1 + behind)
            ) or behind > size // 50:
                yield from self.load(as_rows(board.points))
            stride = (
                1 + (size - board.k_bound) // tunables.STRIDES
                if size > tunables.STRIDING_ROWS
                else 1
            )
            while len(self.search) > max(1, size - stride):
                self.search.drop_weakest(budget := board.budget(TURN_STEPS // 2))
                yield Turn(budget.used)
            self.report()
            yield Turn(10)
            yield from self.chase()

    def chase(self) -> Work[None]:
        """In rounds of growing length, until nothing is missed or another search is there first."""
        search, random = self.search, self._random
        steps: float = tunables.FIRST_CHASE + self.loading_steps
        cells = len(search) * self.native.num_shown
        while search.num_missed and not self.is_overtaken():
            yield from self.focus(steps)
            if search.num_missed and steps > tunables.ANNEALING_STEPS_PER_CELL * cells:
                yield from self.anneal(steps, tunables.HOT * 0.1 ** random.random())
            search.fade()
            steps *= tunables.GROWTH
            yield Turn(10)
