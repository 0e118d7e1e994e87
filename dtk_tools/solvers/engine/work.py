"""Long work is written as generators that pause often, so that it can be shared out and stopped."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

from dtk_tools.answer import Answer
from dtk_tools.arguments import (
    require_amounts,
    require_callables,
)

T = TypeVar("T")


class Turn(NamedTuple):
    """What a task says when it pauses."""

    steps: int  # of work since its last pause; a step is about a microsecond
    share: float = 1.0  # its claim on the processor from here on; a search claims 1


Work = Generator[Turn, None, T]
Task = Work[None]

# How long a turn should be: short enough to share a core, long enough to hide Python's part.
TURN_STEPS = 10_000


def finish(work: Work[T]) -> T:
    """Does the work here and now."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            result: T = end.value
            return result


def fading(work: Work[T], idle: Callable[[int], float]) -> Work[T]:
    """The same work with the share that `idle(steps)` gives after each of its turns."""
    try:
        while True:
            steps, share = next(work)
            yield Turn(steps, share * idle(steps))
    except StopIteration as end:
        result: T = end.value
        return result


class Patience:
    """A share that is 1 for `steps` after each success, and then falls towards `least`."""

    def __init__(self, steps: int, least: float) -> None:
        self._steps, self._least, self._idle = steps, least, 0

    def __call__(self, spent: int) -> float:
        self._idle += spent
        return max(self._least, min(1.0, (self._steps / (self._idle + 1)) ** 2))

    def renew(self) -> None:
        self._idle = 0


class Progress(NamedTuple):
    """The state of a run, as a `watch` callback gets it."""

    cost: int | None  # of the best answer so far
    bound: int
    seconds: float
    answer: Callable[[], Answer] | None = None  # builds that answer, where the solver can


class Control:
    """When a run has to end, and who watches it. The clock starts when this is made."""

    def __init__(
        self,
        time_limit: float | None = None,
        watch: Callable[[Progress], None] | None = None,
        interrupted: Callable[[], bool] | None = None,
        *,
        default_limit: float = 0,
    ) -> None:
        require_amounts(time_limit=time_limit, whole=False)
        require_callables(watch=watch, interrupted=interrupted)
        self._limit = default_limit if time_limit is None else time_limit
        self._waits_for_solution = time_limit is None
        self._started = time.monotonic()
        self.watch = watch or (lambda progress: None)
        self.interrupted = interrupted or (lambda: False)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return self._limit - self.seconds if self._limit else float("inf")

    def is_over(self, has_solution: bool = True) -> bool:
        """A default limit holds only once there is a solution. A limit of 0 is none."""
        timed_out = 0 < self._limit <= self.seconds
        return self.interrupted() or (timed_out and (has_solution or not self._waits_for_solution))
