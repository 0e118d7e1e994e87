"""Pricing for formulas of no special shape: the dearest solution is a MaxSAT problem."""

from __future__ import annotations

from random import Random

from dtk_tools.instances.reasons import Cores, Reason
from dtk_tools.instances.solutions import Solution
from dtk_tools.native._core import ClauseIndex, ClauseSearch, Formula, Prices, Ragged, Weights
from dtk_tools.solvers.covers.oracles import Dearest
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.sat.core_guided import CoreGuided
from dtk_tools.turns import Turn, Work


class Solved:
    """An oracle that tries the local search first, and solves exactly if that finds nothing."""

    plenty = 1

    def __init__(self, board: Board, shape: General, possible: set[int], random: Random) -> None:
        self._board, self._shape, self._possible, self._random = board, shape, possible, random
        self._recent: list[Point] = []

    def dearest(self, prices: Prices, floor: int, want: int, effort: int) -> Work[Dearest]:
        shape, base = self._shape, self._shape.formula
        # Halved and rounded up, since a price may be too large for a weight.
        halves = Weights([(prices.of([at]) + 1) // 2 for at in range(len(base.soft))])
        formula = Formula(base.num_vars, base.hard, base.soft, halves)
        found: list[Point] = []
        least_cost, cores = 0, None

        def on_model(solution: Solution) -> None:
            if prices.of(shape.found(solution).cover) > floor:
                found.append(shape.point(solution))

        def on_bound(cost: int) -> None:
            nonlocal least_cost
            least_cost = cost

        def result() -> Dearest:
            found.sort(key=prices.of, reverse=True)
            bound = min(2 * (halves.total - least_cost), self._board.weights.total * prices.scale)
            dearest = max([floor, *map(prices.of, found[:1])])
            is_exact = bound <= dearest + dearest // tunables.PRECISION
            return Dearest(found[:want], bound, is_exact, cores or Cores(1, (), ()))

        index, starts = ClauseIndex(formula), self._board.points + self._recent
        for _ in range(tunables.LOCAL_RUNS):
            search = ClauseSearch(index, 1, self._random.getrandbits(63))
            search.load([shape.solution(self._random.choice(starts))])
            budget = self._board.budget(300 + len(base.hard) // 2)
            search.run(budget)
            on_model(search.best[0])
            yield Turn(budget.used)
        if not found:
            steps, exact = 0, CoreGuided(formula, self._possible, on_model, on_bound)
            cores = Cores(1, exact.cores, exact.impossible)
            for turn in exact.solve():
                yield turn
                steps += turn.steps
                if steps > effort * tunables.STEPS_PER_EFFORT or result().exact:
                    break
        self._recent = (found + self._recent)[:50]
        return result()

    def dear_enough(
        self, prices: Prices, threshold: int, limit: int, steps: int
    ) -> Work[Ragged | None]:
        yield Turn(1)
        return None

    def explained(self, reason: Reason) -> Reason:
        return reason
