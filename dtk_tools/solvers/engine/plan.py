"""What a shape gets from the engine in order to hand it tasks."""

from __future__ import annotations

from random import Random

from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.turns import Task, fading


class Plan:
    """`proves` is false on a cluster's worker, which only searches."""

    def __init__(
        self, scheduler: Scheduler, seed: int, *, proves: bool = True, board: Board | None = None
    ) -> None:
        self.board, self.threads, self.proves = board or scheduler.board, scheduler.threads, proves
        self._scheduler, self._seeds, self._share = scheduler, Random(seed), 1.0

    @property
    def steps(self) -> int:
        """Of all tasks so far."""
        return self._scheduler.steps

    @property
    def is_timed(self) -> bool:
        """Otherwise the run is to repeat, and all its work must be counted."""
        return not self._scheduler.counted

    def spawn(self, task: Task, *, after: int = 0) -> None:
        """The task starts once the others have had about `after` steps each, and ends with the board."""
        self._scheduler.spawn(fading(self.while_open(task), lambda _: self._share), after=after)

    def while_open(self, task: Task) -> Task:
        while not self.board.stop.is_set() and (turn := next(task, None)) is not None:
            yield turn

    def for_board(self, board: Board) -> Plan:
        plan = Plan(self._scheduler, self._seeds.getrandbits(64), proves=self.proves, board=board)
        plan._share = self._share
        return plan

    def with_share(self, share: float) -> Plan:
        """For tasks that get only so much of what they claim."""
        plan = self.for_board(self.board)
        plan._share = share
        return plan

    def random(self) -> Random:
        """For one task alone, so that the order of turns does not change what it draws."""
        return Random(self._seeds.getrandbits(64))
