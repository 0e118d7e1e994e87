"""The fewest listed sets that cover all that can be covered."""

from __future__ import annotations

from itertools import cycle
from random import Random

from dtk_tools.instances.reasons import EVERYTHING, Priced, Reason, Restricted, Tree
from dtk_tools.native import _core
from dtk_tools.native._core import CoverSolver, Prices, Relaxation, Weights
from dtk_tools.solvers.covers.trees import recorded_steps
from dtk_tools.solvers.covers.tunables import RECORDED
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.sets import tunables
from dtk_tools.solvers.sets.part import Part, Residue, reduced
from dtk_tools.solvers.sets.relaxing import relax
from dtk_tools.solvers.sets.shape import Sets
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading


def cover_all(plan: Plan, board: Fewest, shape: Sets) -> Task:
    rest = Rest(board, shape, (yield from reduced(board, shape, is_for_all=True)))
    yield Turn(1 + shape.sets.num_items // 20)
    if not rest.part.sets:
        return
    for at in range(plan.threads):
        plan.spawn(rest.shrink(rest.part, at, plan.random()))
    yield from rest.prove(plan)


class Rest:
    """What reductions leave. Each of its elements weighs 1, and its counts lack the sets taken."""

    def __init__(self, board: Fewest, shape: Sets, residue: Residue) -> None:
        self._board, self._alone, self._elements = board, residue.alone, residue.elements
        weights = Weights([1] * len(self._elements))
        self.part = Part(shape, residue.kept, residue.sets, weights, residue.taken)
        self._priced = Priced(Prices(weights), weights.total * Prices(weights).scale)
        if residue.sets is not shape.sets:
            self._offer(self.part, _core.rank_greedily(residue.sets, weights, len(weights))[0])
        self._need(min(1, len(weights)), EVERYTHING)

    def _offer(self, part: Part, places: list[int]) -> None:
        self._board.offer(part.points(places), self._board.shape.coverable)

    def _need(self, count: int, reason: Reason) -> bool:
        restricted = Restricted(self._alone, self._elements, reason)
        return self._board.need(count + len(self._alone), restricted)

    @property
    def _size(self) -> int:
        """Of a cover that would be of no use."""
        board = self._board
        return (len(board.points) if board.reached else board.k + 1) - len(self.part.taken)

    def shrink(self, part: Part, first: int, random: Random) -> Task:
        board, search = self._board, part.search(random)
        manners = cycle((tunables.BOLD, tunables.GENTLE)[:: -1 if first % 2 else 1])
        steps, stale = TURN_STEPS + 2 * sum(map(len, board.points)) // 5, tunables.STALE_TURNS
        while True:
            search.load(part.places(board.points), *next(manners), board.budget(0))
            idle = 0
            while (idle := idle + 1) <= stale:
                if found := search.shrink(self._size - 1, budget := board.budget(steps)):
                    self._offer(part, found)
                    idle = 0
                yield Turn(max(budget.used, steps // 10))
            stale += stale // 2

    def prove(self, plan: Plan) -> Task:
        part, patience = self.part, Patience(20 * TURN_STEPS, 0.1)
        relaxation = Relaxation(part.sets, part.weights, 0)

        def price() -> Work[None]:
            prices, budget = relaxation.prices(), self._board.budget(0)
            dearest = _core.dearest_listed(part.sets, prices, 0, 1, budget).bound
            if dearest:
                self._priced = Priced(prices, dearest)
                whole = part.weights.total * prices.scale - prices.slack
                if self._need(-(-whole // dearest), self._priced):
                    patience.renew()
            yield Turn(budget.used)

        yield from fading(relax(self._board, part, relaxation, price), patience)
        if part.sets.num_items <= tunables.MOST_PROVEN_MEMBERS:
            while (k := self._board.k_bound - len(part.taken)) < self._size:
                yield from fading(self._refute(k), Patience(20 * TURN_STEPS, 0.1))

    def _refute(self, k: int) -> Work[None]:
        """Finds k sets that cover all, or proves that there are none."""
        board, part, priced = self._board, self.part, self._priced
        most = part.weights.total - 1
        sets = _core.listed_from(part.sets, priced.prices, priced.threshold(k, most))
        solver = CoverSolver(sets, priced.prices, k, RECORDED * board.certifies)
        yield from board.until(lambda budget: solver.run(most, budget) or bool(solver.best))
        if not solver.best:
            self._need(k + 1, Tree(priced, most, sets, recorded_steps(solver)))
            return
        place = {tuple(part.sets[at]): at for at in range(len(part.sets))}
        self._offer(part, [place[tuple(sets[at])] for at in solver.best])
