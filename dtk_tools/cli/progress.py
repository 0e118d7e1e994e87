"""The live progress line on a terminal."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dtk_tools.cli.command import on_stderr, stderr_is_terminal
from dtk_tools.formats.verdicts import percent
from dtk_tools.solvers.engine.control import Growth, Progress

_FIRST_SECONDS = 0.3  # quick runs show nothing
_BUSY_SECONDS = 1.0
_PERIOD_SECONDS = 0.1


@contextmanager
def progress_line(command: str, quiet: bool) -> Iterator[Callable[[Progress], None]]:
    """Gives a `watch` callback, and clears the line at the end."""
    due = _FIRST_SECONDS if stderr_is_terminal() and not quiet else float("inf")
    shown = False

    def show(progress: Progress) -> None:
        nonlocal due, shown
        if progress.seconds >= due:
            due, shown = progress.seconds + _PERIOD_SECONDS, True
            width = os.get_terminal_size(2).columns or 80
            on_stderr(f"\r{f'{command}: {_describe(progress)}'[: width - 1]}\x1b[K")

    try:
        yield show
    finally:
        if shown:
            on_stderr("\r\x1b[K")


@contextmanager
def busy_line(command: str, doing: str, quiet: bool) -> Iterator[None]:
    """For a stage that cannot say how far it is: what it does, and for how long it has."""
    ended, started = threading.Event(), time.monotonic()

    def show() -> None:
        if ended.wait(_BUSY_SECONDS):
            return
        while True:
            on_stderr(f"\r{command}: {doing}, {time.monotonic() - started:.1f} s\x1b[K")
            if ended.wait(_PERIOD_SECONDS):
                return on_stderr("\r\x1b[K")

    thread = threading.Thread(target=show, daemon=True)
    if stderr_is_terminal() and not quiet:
        thread.start()
    try:
        yield
    finally:
        ended.set()
        if thread.is_alive():
            thread.join()


def is_stored(file: str | None) -> bool:
    """Otherwise the time goes into waiting for a person, or for a stage with a line of its own."""
    return os.path.isfile("/dev/stdin" if file in (None, "-") else str(file))


def _describe(progress: Progress) -> str:
    cost, bound, seconds, _, size = progress
    if cost is None:
        return f"no solution yet, {seconds:.1f} s"
    if isinstance(progress, Growth):
        share = percent(max(0, progress.total - cost), progress.total)
        return f"{progress.held:,} solutions cover at least {share}, {seconds:.1f} s"
    if size is not None:
        return f"{size[0]:,} solutions, at least {size[1]:,} needed, {seconds:.1f} s"
    return f"best {cost:,}, bound {bound:,}, gap {cost - bound:,}, {seconds:.1f} s"
