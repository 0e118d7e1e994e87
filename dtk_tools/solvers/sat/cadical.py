"""CaDiCaL, for one hard question after another. It holds the GIL and cannot be interrupted, so it has
a process of its own, which runs only while a task's turn waits for it."""

from __future__ import annotations

import pickle
import select
import sys
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

from dtk_tools.instances.formula import batches
from dtk_tools.native._core import Ragged, Stop
from dtk_tools.solvers.sat import tunables
from dtk_tools.turns import Turn, Work

_POLL_SECONDS = 0.02


class Cadical:
    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self._process: Popen[bytes] | None = None
        self.is_lost = False  # then it settles nothing more
        self.model: list[int] = []

    def go_on(self, clauses: Ragged) -> Work[bool | None]:
        """Adds the clauses, and searches for a while. Says whether there is a model, if it knows."""
        for some in batches(clauses):
            yield from self._ask(some, 0)
        return (yield from self._ask([], tunables.CADICAL_CONFLICTS))

    def close(self) -> None:
        self.is_lost = True
        if self._process is not None:
            self._process.kill()
            with suppress(OSError):
                self._process.__exit__(None, None, None)

    def _ask(self, clauses: list[list[int]], conflicts: int) -> Work[bool | None]:
        start, verdict = time.perf_counter(), None
        try:
            verdict, self.model = self._exchange(pickle.dumps((clauses, conflicts)))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.close()
        yield Turn(1 + int(1e6 * (time.perf_counter() - start)))
        return verdict

    def _exchange(self, request: bytes) -> tuple[bool | None, list[int]]:
        if self._process is None:
            # In a session of its own, since Ctrl-C is for us.
            command = [sys.executable, "-P", str(Path(__file__).with_name("cadical_worker.py"))]
            self._process = Popen(
                command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, start_new_session=True
            )
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(request)
        self._process.stdin.flush()
        while not select.select([self._process.stdout], [], [], _POLL_SECONDS)[0]:
            if self._stop.is_set():
                raise EOFError
        reply: tuple[bool | None, list[int]] = pickle.load(self._process.stdout)
        return reply
