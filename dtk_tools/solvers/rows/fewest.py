"""The fewest rows that cover every tuple."""

from __future__ import annotations

from dtk_tools.native._core import Essentials, Ragged
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.work import TURN_STEPS, Task, Turn, Work
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.arrays import algebraic_rows
from dtk_tools.solvers.rows.needs import Needs
from dtk_tools.solvers.rows.packing import Packing, pack
from dtk_tools.solvers.rows.search import Mover
from dtk_tools.solvers.rows.shape import Rows, as_rows
from dtk_tools.solvers.rows.symmetric import search_symmetric


def cover_all(plan: Plan, board: Fewest, shape: Rows, packing: Packing) -> Task:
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
        yield from descend(plan, board)
        return
    for at in range(plan.threads):
        # Among many rows, the tuples that a rare one implies show how rare it is.
        sees_all = most > tunables.MANY_ROWS and at % 2 == 0
        plan.spawn(_Descent(board, whole if sees_all else shape, plan.random()).run())
    plan.spawn(search_symmetric(board, shape, plan.random()), after=2 * TURN_STEPS)
    plan.spawn(needs.refute(), after=2 * TURN_STEPS)


class _Descent(Mover):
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
            yield from self._chase()

    def _chase(self) -> Work[None]:
        """In rounds of growing length, until nothing is missed or another search is there first."""
        search, random = self.search, self._random
        steps: float = tunables.FIRST_CHASE + self.loading_steps
        cells = len(search) * len(self._shape.levels)
        while search.num_missed and not self.is_overtaken():
            yield from self.focus(steps)
            if search.num_missed and steps > tunables.ANNEALING_STEPS_PER_CELL * cells:
                yield from self.anneal(steps, tunables.HOT * 0.1 ** random.random())
            search.fade()
            steps *= tunables.GROWTH
            yield Turn(10)
