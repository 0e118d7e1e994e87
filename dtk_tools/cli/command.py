"""What every command does around its job: options, messages and the exit code."""

from __future__ import annotations

import logging
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain
from typing import NoReturn

from dtk_tools.cli import signals
from dtk_tools.cli.options import Parser
from dtk_tools.errors import EXIT_FAILURE, DtkError, log, printable
from dtk_tools.formats.sink import Printed, encoded, open_sink, require_writable


def run(parser: Parser, job: Callable[[Namespace], int | None]) -> NoReturn:
    """Ends the process itself: freeing a large formula, or waiting for a thread, would take long."""
    signals.raise_on_signals()
    log.addHandler(_Messages(parser.prog))
    log.propagate = False
    logging.root.addHandler(logging.NullHandler())  # for what libraries log
    try:
        code = _run(parser, job)
    except signals.Signalled as signalled:
        signalled.die()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(code)


def _run(parser: Parser, job: Callable[[Namespace], int | None]) -> int:
    try:
        options = parser.parse(sys.argv[1:])
        log.setLevel(logging.ERROR if options.quiet else logging.INFO)
        if options.output is not None and not parser.may_write_folder:
            require_writable(options.output)
        return job(options) or 0
    except SystemExit:  # after --help or --version
        return 0
    except BrokenPipeError:
        return 0
    except DtkError as error:
        log.error("%s", error)
        return error.exit_code
    except MemoryError:
        log.error("out of memory; use a smaller instance or k, or a larger machine")
    except (OSError, ImportError) as error:
        log.error("%s; check the system and the installation", error)
    except Exception as error:
        if os.environ.get("DTK_TOOLS_DEBUG"):
            raise
        log.error(
            "internal error (%r); please report it, with DTK_TOOLS_DEBUG=1 set for a traceback",
            error,
        )
    return EXIT_FAILURE


def input_file(file: str | None) -> str | None:
    if file is None and sys.stdin is not None and sys.stdin.isatty():
        log.info("reading from the terminal; end with Ctrl-D, or see --help")
    return file


def print_lines(lines: Iterable[Printed], output: str | None) -> None:
    """Nothing is written unless all lines can be made."""
    parts = [[encoded(f"{line}\n")] if isinstance(line, str) else line for line in lines]
    with open_sink(output) as stream:
        stream.writelines(chain.from_iterable(parts))


def on_stderr(text: str) -> None:
    with suppress(OSError):
        os.write(2, encoded(text))


def stderr_is_terminal() -> bool:
    return os.isatty(2) and os.environ.get("TERM") != "dumb"


class _Messages(logging.Handler):
    def __init__(self, command: str) -> None:
        super().__init__()
        self._command = command

    def emit(self, record: logging.LogRecord) -> None:
        clear = "\r\x1b[K" if stderr_is_terminal() else ""  # of a progress line
        kind = "warning: " if record.levelno == logging.WARNING else ""
        on_stderr(f"{clear}{self._command}: {kind}{printable(record.getMessage())}\n")
