"""The live progress line on a terminal."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dtk_tools.cli.command import on_stderr, stderr_is_terminal
from dtk_tools.solvers.engine.work import Progress

_FIRST_SECONDS = 0.3  # quick runs show nothing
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


def _describe(progress: Progress) -> str:
    cost, bound, seconds, _, size = progress
    if cost is None:
        return f"no solution yet, {seconds:.1f} s"
    if size is not None:
        return f"{size[0]:,} solutions, at least {size[1]:,} needed, {seconds:.1f} s"
    return f"best {cost:,}, bound {bound:,}, gap {cost - bound:,}, {seconds:.1f} s"
