"""What a shape gets from the engine in order to hand it tasks."""

from __future__ import annotations

from random import Random

from dtk_tools.solvers.engine.scheduler import Scheduler


class Plan:
    """`proves` is false on a cluster's worker, which only searches."""

    def __init__(self, scheduler: Scheduler, seed: int, *, proves: bool = True) -> None:
        self.board, self.spawn, self.threads = scheduler.board, scheduler.spawn, scheduler.threads
        self.proves = proves
        self._seeds = Random(seed)

    def random(self) -> Random:
        """For one task alone, so that the order of turns does not change what it draws."""
        return Random(self._seeds.getrandbits(64))
