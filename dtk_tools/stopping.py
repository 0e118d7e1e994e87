"""Long work that can be given up. It passes checkpoints, in a thread that nobody need wait for."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02
_POLL_STEPS = 25_000  # that work which waits for other work is said to do meanwhile
# Small work is always finished, however late it starts, so that a short limit still gives an answer.
SPARED_STEPS, _SPARED_SECONDS = 100_000, 1.0


class Stopped(Exception):
    """The work was given up."""


class Errand:
    """What a thread is working on."""

    def __init__(self) -> None:
        self.steps = 0
        self.abandoned = False

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.abandoned:
            raise Stopped

    @contextmanager
    def in_this_thread(self) -> Iterator[None]:
        _thread.errand = self
        try:
            yield
        finally:
            _thread.errand = None


class _Thread(threading.local):
    errand: Errand | None = None


_thread = _Thread()


def checkpoint(steps: int) -> None:
    """Says how much work is just done or about to be. Raises Stopped if it is no longer wanted."""
    if _thread.errand is not None:
        _thread.errand.spend(steps)


def in_time(work: Callable[[], T], is_over: Callable[[], bool]) -> T:
    """The work's result, or Stopped once `is_over()`, even while it is inside a library's call."""
    errand, started = Errand(), time.monotonic()
    results: list[T] = []
    failures: list[BaseException] = []

    def serve() -> None:
        try:
            with errand.in_this_thread():
                results.append(work())
        except BaseException as failure:  # raised again in the thread that waits
            failures.append(failure)

    thread = threading.Thread(target=serve)
    try:
        thread.start()
        while True:
            thread.join(_POLL_SECONDS)
            if results:
                return results.pop()
            if failures:
                raise failures.pop()
            checkpoint(_POLL_STEPS)
            is_large = errand.steps >= SPARED_STEPS or time.monotonic() > started + _SPARED_SECONDS
            if is_over() and is_large:
                raise Stopped
    finally:
        errand.abandoned = True
