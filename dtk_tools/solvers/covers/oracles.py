"""Oracles answer the two questions that a proof asks about all maximal solutions."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from dtk_tools.instances.reasons import Cores, Listed, Reason
from dtk_tools.native import _core
from dtk_tools.native._core import Prices, Ragged
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.turns import Turn, Work


class Dearest(NamedTuple):
    sets: list[Point]  # dearest first
    bound: int  # no solution costs more, even if the search was cut short
    exact: bool  # more effort would not lower the bound
    cores: Cores | None = None  # if the bound rests on such


class Oracle(Protocol):
    plenty: int  # a pricing that was cut short needs no more effort if it found this many

    def dearest(self, prices: Prices, floor: int, want: int, effort: int) -> Work[Dearest]:
        """Up to `want` solutions that cost more than `floor`."""

    def dear_enough(
        self, prices: Prices, threshold: int, limit: int, steps: int
    ) -> Work[Ragged | None]:
        """All that cost at least `threshold`, unless `limit` or `steps` do not suffice."""

    def explained(self, reason: Reason) -> Reason:
        """With what it takes to check the oracle's part in it."""


class ListOracle:
    """For a complete list. One that `is_evident` from the clauses is no part of a reason."""

    plenty = 1

    def __init__(self, board: Board, sets: Ragged, *, is_evident: bool = False) -> None:
        self._board, self._sets, self._is_evident = board, sets, is_evident

    def dearest(self, prices: Prices, floor: int, want: int, effort: int) -> Work[Dearest]:
        budget = self._board.budget(0)
        found = _core.dearest_listed(self._sets, prices, floor, want, budget)
        yield Turn(budget.used)
        return Dearest(found.sets, found.bound, found.exact)

    def dear_enough(
        self, prices: Prices, threshold: int, limit: int, steps: int
    ) -> Work[Ragged | None]:
        yield Turn(self._sets.num_items // 1000)
        return _core.listed_from(self._sets, prices, threshold)

    def explained(self, reason: Reason) -> Reason:
        return reason if self._is_evident else Listed(self._sets, reason)
