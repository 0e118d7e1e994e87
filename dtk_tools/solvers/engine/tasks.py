"""Which tasks work on a shape. They know their shape, and it knows nothing of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan


class Tasks(ABC):
    def offer_first(self, board: Board, is_over: Callable[[], bool]) -> None:  # noqa: B027
        """A full, cheap answer, where one always exists. Unless that takes about as long as
        reading did, it heeds `is_over`."""

    def favour(  # noqa: B027
        self, board: Board, preferred: Sequence[Sequence[int]], is_over: Callable[[], bool]
    ) -> None:
        """Makes the board's last points use these values, by their weights, where that is free."""

    @abstractmethod
    def start(self, plan: Plan) -> None:
        """Hands the engine the tasks for a fixed k."""

    @abstractmethod
    def start_covering(self, plan: Plan, board: Fewest) -> None:
        """Hands over those that cover all that can be, and then seek and prove the fewest."""
