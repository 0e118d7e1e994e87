"""With -o, a long run keeps its file up to date, so that a killed job leaves an answer."""

from __future__ import annotations

import time
from collections.abc import Callable

from dtk_tools.errors import DtkError, log
from dtk_tools.formats.answers import write_answer
from dtk_tools.formats.sink import is_special
from dtk_tools.instances.expanding import Expansion
from dtk_tools.solvers.engine.control import Progress

Watch = Callable[[Progress], None]
_PERIOD_SECONDS = 3.0
_MOST_TIME_SHARE = 0.1  # a large answer is saved more rarely


def with_checkpoints(watch: Watch, path: str | None, expansion: Expansion | None = None) -> Watch:
    if path is None or is_special(path):
        return watch
    due, saved = _PERIOD_SECONDS, None

    def watch_and_save(progress: Progress) -> None:
        nonlocal due, saved
        watch(progress)
        state = (progress.cost, progress.bound, progress.size)
        if (
            progress.seconds < due
            or progress.answer is None
            or progress.cost is None
            or state == saved
        ):
            return
        started = time.monotonic()
        try:
            write_answer(progress.answer(), path, expansion=expansion)
        except DtkError as error:
            log.warning("%s", error)
        saved = state
        due = progress.seconds + max(
            _PERIOD_SECONDS, (time.monotonic() - started) / _MOST_TIME_SHARE
        )

    return watch_and_save
