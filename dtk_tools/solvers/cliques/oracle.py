"""Answers a proof's questions about the cliques of a graph, by searching it."""

from __future__ import annotations

from dtk_tools.instances.reasons import Reason
from dtk_tools.native._core import CliqueOracle, Prices, Ragged
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.covers.oracles import Dearest
from dtk_tools.solvers.engine.board import Board
from dtk_tools.turns import Turn, Work


class Searched:
    plenty = 50

    def __init__(self, board: Board, native: CliqueOracle) -> None:
        self._board, self._native = board, native

    def dearest(self, prices: Prices, floor: int, want: int, effort: int) -> Work[Dearest]:
        budget = self._board.budget(
            tunables.NEIGHBOURHOODS_IN_FULL * effort + len(self._board.weights)
        )
        found = self._native.dearest(prices, floor, want, effort, budget)
        yield Turn(budget.used)
        return Dearest(found.sets, found.bound, found.exact)

    def dear_enough(
        self, prices: Prices, threshold: int, limit: int, steps: int
    ) -> Work[Ragged | None]:
        budget = self._board.budget(steps)
        sets, whole = self._native.maximal_solutions(prices, threshold, limit, budget)
        yield Turn(budget.used)
        return sets if whole else None

    def explained(self, reason: Reason) -> Reason:
        return reason
