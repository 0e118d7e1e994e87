"""Runs a solver's program to its end, and leaves nothing of it behind."""

from __future__ import annotations

import os
import selectors
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from dtk_tools.errors import SolverError

# Between SIGTERM and SIGKILL: at least, and while the solver still has its model to print.
_GRACE_SECONDS, _PRINTING_SECONDS = 0.25, 1.5
_POLL_SECONDS = 0.02
_CHUNK = 1 << 20

# If we are killed outright, this sees its stdin close, and kills the group and clears the folder.
_WATCHDOG = """
import os, sys
if not sys.stdin.read():
    try:
        os.killpg(int(sys.argv[1]), 9)
    finally:
        import shutil
        shutil.rmtree(sys.argv[2], ignore_errors=True)
"""


class Ending(NamedTuple):
    code: int
    stopped: bool  # by us
    last_words: str  # on its stderr

    def __str__(self) -> str:
        how = f"exit code {self.code}"
        if self.code < 0:
            how = f"signal {-self.code}, {signal.strsignal(-self.code)}"
        return f"{how}: {self.last_words}" if self.last_words else how


def run_program(
    command: list[str],
    folder: str,
    feed: Callable[[bytes], None],
    should_stop: Callable[[], bool],
    lacks_model: Callable[[], bool],
) -> Ending:
    """Hands stdout to `feed` as it comes. `folder` is the temporary one with the formula."""
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
    except OSError as error:
        raise SolverError(
            f"cannot run {command[0]}: {error.strerror}; check its name and PATH"
        ) from None
    with process, _suspending(process):
        watchdog = None
        try:
            watchdog = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(process.pid), folder],
                stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                start_new_session=True,
            )  # fmt: skip
            stopped, errors = _drain(process, feed, should_stop, lacks_model)
        finally:
            _signal_group(process, signal.SIGKILL)
            if watchdog is not None:
                watchdog.communicate(b"done")
    lines = errors.decode(errors="replace").strip().splitlines()
    return Ending(process.returncode, stopped, lines[-1][:200] if lines else "")


@contextmanager
def _suspending(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """Ctrl-Z reaches only our own group, so it is passed on, and so is the waking."""

    def suspend(number: int, frame: object) -> None:
        _signal_group(process, signal.SIGSTOP)
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, suspend)
        _signal_group(process, signal.SIGCONT)

    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGTSTP) == signal.SIG_DFL
    if ours:
        signal.signal(signal.SIGTSTP, suspend)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)


def _drain(
    process: subprocess.Popen[bytes],
    feed: Callable[[bytes], None],
    should_stop: Callable[[], bool],
    lacks_model: Callable[[], bool],
) -> tuple[bool, bytes]:
    assert process.stdout and process.stderr
    errors, stopped, asked_at = b"", False, float("inf")
    with selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ)
        pipes.register(process.stderr, selectors.EVENT_READ)
        while pipes.get_map() or process.poll() is None:
            patient = lacks_model() or not stopped
            if time.monotonic() >= asked_at + (_PRINTING_SECONDS if patient else _GRACE_SECONDS):
                break
            if not stopped and should_stop():
                stopped = process.poll() is None
                _signal_group(process, signal.SIGTERM)
            if asked_at == float("inf") and (stopped or process.poll() is not None):
                # A wrapper script may end before the solver that it started has printed.
                asked_at = time.monotonic()
            for pipe, _ in pipes.select(_POLL_SECONDS if pipes.get_map() else 0.002):
                if not (chunk := os.read(pipe.fd, _CHUNK)):
                    pipes.unregister(pipe.fileobj)
                elif pipe.fileobj is process.stdout:
                    feed(chunk)
                else:
                    errors = (errors + chunk)[-2000:]
    return stopped, errors


def _signal_group(process: subprocess.Popen[bytes], number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)
