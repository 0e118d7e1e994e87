"""Long work is written as generators that pause often, so that it can be shared out and stopped."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

from dtk_tools.native._core import Budget
from dtk_tools.stopping import checkpoint

T = TypeVar("T")


class Turn(NamedTuple):
    """What a task says when it pauses."""

    steps: int  # of work since its last pause; a step is about a microsecond
    share: float = 1.0  # its claim on the processor from here on; a search claims 1
    idle: bool = False  # it has nothing to do, and waits for the others to have a few turns


Work = Generator[Turn, None, T]
Task = Work[None]

# How long a turn should be: short enough to share a core, long enough to hide Python's part.
TURN_STEPS = 25_000


def until(
    kernel: Callable[[Budget], int], budget: Callable[[], Budget] = lambda: Budget(TURN_STEPS, None)
) -> Work[int]:
    """Runs a kernel, a turn at a time, until its result is not 0."""
    while True:
        result = kernel(spent := budget())
        yield Turn(spent.used)
        if result:
            return result


def attempt(work: Work[T], is_over: Callable[[], bool]) -> T | None:
    """Does the work here and now, unless time ends first. It can then be attempted again."""
    try:
        while not is_over():
            next(work)
    except StopIteration as end:
        result: T = end.value
        return result
    return None


def finish(work: Work[T]) -> T:
    """Does the work here and now."""
    while True:
        try:
            checkpoint(next(work).steps)
        except StopIteration as end:
            result: T = end.value
            return result


def fading(work: Work[T], idle: Callable[[int], float]) -> Work[T]:
    """The same work with the share that `idle(steps)` gives after each of its turns."""
    try:
        while True:
            turn = next(work)
            yield turn._replace(share=turn.share * idle(turn.steps))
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
