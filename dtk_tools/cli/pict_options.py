"""PICT's own options, so that dtk-suite can stand in for it."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Sequence

from dtk_tools.errors import InputError
from dtk_tools.formats.models.pict import Dialect

# PICT also takes them with a dash. Our own -o has no colon.
_OPTION = re.compile(r"[/-](?:([a-z]):(.*)|([rcsfpvx]))", re.IGNORECASE | re.DOTALL)
_SIGNS = {"d": "separator", "a": "alias", "n": "negative"}
_NAMED_SIGNS = {"space": " ", "tab": "\t"}


def split(words: Sequence[str]) -> tuple[list[str], dict[str, str | None]]:
    """The other words, and the value of each letter."""
    others: list[str] = []
    given: dict[str, str | None] = {}
    for word in words:
        found = _OPTION.fullmatch(word)
        if not found:
            others.append(word)
            continue
        letter = (found[1] or found[3]).lower()
        if letter in given:
            raise InputError(f"/{letter} is given twice; keep one")
        given[letter] = found[2]
    return others, given


def apply(given: dict[str, str | None], options: Namespace) -> None:
    options.dialect, options.statistics, options.highest, options.random = (
        Dialect(as_pict=True),
        False,
        False,
        False,
    )
    for letter, value in given.items():
        number = int(value) if value and re.fullmatch("[0-9]{1,18}", value) else None
        sign = _NAMED_SIGNS.get((value or "").lower(), value or "")
        if letter == "o" and (number or sign.lower() == "max"):
            options.strength, options.highest = number, number is None
        elif letter in _SIGNS and len(sign) == 1:
            options.dialect = options.dialect._replace(**{_SIGNS[letter]: sign})
        elif letter == "e" and value:
            options.require, options.stale = [*options.require, value], "warn"
        elif letter == "r" and (value is None or number is not None):
            options.seed, options.random = (
                int.from_bytes(os.urandom(2)) if number is None else number,
                True,
            )
        elif letter == "f" and sign.lower() in ("", "text", "json"):
            options.format = "pict-json" if sign.lower() == "json" else "tsv"
        elif letter in "cs" and value is None:
            setattr(options, "case_sensitive" if letter == "c" else "statistics", True)
        elif (letter in "pvx" and value is None) or (letter == "x" and number is not None):
            pass  # PICT's preview, trace and approximation; the complete suite serves for all
        else:
            raise InputError(f"/{letter}:{value} is no option of PICT; see dtk-suite --help")
