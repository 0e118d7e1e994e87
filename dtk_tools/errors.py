"""The failures that a user can meet, each with its exit code."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable

EXIT_NO_SOLUTION = 1
EXIT_BAD_INPUT = 2
EXIT_FAILURE = 3

# Summaries go out at INFO and warnings at WARNING. Commands print both on stderr.
log = logging.getLogger("dtk_tools")

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class DtkError(Exception):
    """Reads `file:line: what is wrong; what to do`."""

    exit_code = EXIT_FAILURE

    def __init__(self, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(located(message, file, line))


class InputError(DtkError):
    """Bad usage, malformed input, or input past a stated limit."""

    exit_code = EXIT_BAD_INPUT


class NoAnswer(DtkError):
    """A run was stopped before it had anything to show."""

    exit_code = EXIT_NO_SOLUTION


class SolverError(DtkError):
    """A solver failed, or gave an answer that is wrong."""


def located(message: str, file: str = "", line: int = 0) -> str:
    place = f"{file}:{line}" if file and line else file
    return f"{place}: {message}" if place else message


def suggestion(word: str, known: Iterable[str], otherwise: str) -> str:
    """What to do about an unknown name: try the nearest known one."""
    import difflib

    folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=0.4)
    return f"did you mean '{folded[nearest[0]]}'?" if nearest else otherwise


def counted(number: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    r"""Spells out the characters that a terminal would act on instead of showing.

    >>> print(printable("a\x1b[0m\n"))
    a\x1b[0m\n
    """
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
