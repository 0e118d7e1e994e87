"""Signals end a command cleanly, or ask a solver for its best answer so far."""

from __future__ import annotations

import os
import signal
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

# Tools such as timeout(1) send one signal twice. Only a later one is the user insisting.
_REPEAT_SECONDS = 1.0


class Signalled(BaseException):
    """Unwinds the stack, so that temporary files and child processes go."""

    def die(self) -> NoReturn:
        """By the signal itself, which is how make and the shell learn of it."""
        signal.signal(self.args[0], signal.SIG_DFL)
        os.kill(os.getpid(), self.args[0])
        os._exit(128 + self.args[0])


def _raise(number: int, frame: object) -> None:
    raise Signalled(number)


def raise_on_signals() -> None:
    signal.signal(signal.SIGINT, _raise)
    signal.signal(signal.SIGTERM, _raise)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as under nohup
        signal.signal(signal.SIGHUP, _raise)


def defer(*numbers: int) -> Callable[[], bool]:
    """From now on the first of these signals is only noted. Returns a test for that."""
    received: list[float] = []

    def note(number: int, frame: object) -> None:
        if received and time.monotonic() > received[0] + _REPEAT_SECONDS:
            raise Signalled(number)
        received.append(time.monotonic())

    for number in numbers:
        signal.signal(number, note)
    return lambda: bool(received)


def defer_in_pipe(number: int, file: str | None) -> None:
    """The solver before us in a pipeline gets the signal too, and is about to print its answer."""
    with suppress(OSError):
        mode = os.fstat(0).st_mode
        if file in (None, "-") and (stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)):
            defer(number)


@contextmanager
def outlasting(number: int, file: str | None) -> Iterator[None]:
    """As `defer_in_pipe`, while the answer is being waited for."""
    defer_in_pipe(number, file)
    yield
    signal.signal(number, _raise)
