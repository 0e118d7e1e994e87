"""Checks the options of the graph readers before any file is read."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from numbers import Integral, Real

from dtk_tools.arguments import require
from dtk_tools.errors import InputError
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.tables import separator_named


def checked_choices(
    header: bool | None,
    columns: str | Sequence[str | int] | None,
    separator: str | None,
    comments: bool | None,
    label: str | None,
    threshold: float | None,
    at_most: float | None,
    score: str | int | None,
) -> Choices:
    require("label", label, str, None)
    require("score", score, str, Integral, None)
    least, most = _bound("threshold", threshold), _bound("at_most", at_most)
    if least is not None and most is not None and least > most:
        raise InputError("--threshold is above --at-most, so no pair can pass; swap them")
    if score is not None and least is None and most is None:
        raise InputError("--score only names the scores; add --threshold X or --at-most X")
    name = None if score is None else str(score)
    if name is not None and not (name and name.isprintable()):
        raise InputError("--score takes a heading, an attribute or a number from 1; correct it")
    return Choices(
        header,
        _two_columns(columns),
        separator_named(separator),
        comments,
        label,
        least,
        most,
        name,
    )


def _bound(name: str, bound: float | None) -> float | None:
    require(name, bound, Real, None)
    if bound is not None and not abs(bound) <= sys.float_info.max:
        raise InputError(f"{name} is not finite; give a number such as 0.8")
    return None if bound is None else float(bound)


def _two_columns(columns: str | Sequence[str | int] | None) -> Sequence[str | int] | None:
    require("columns", columns, str, list, tuple, None)
    if isinstance(columns, str):
        columns = [word.strip() for word in columns.split(",")]
    if columns is not None and (len(columns) != 2 or columns[0] == columns[1]):
        raise InputError(
            "--columns takes two different columns; write it like 2,3 or source,target"
            + ", and name the scores with --score" * (len(columns) == 3)
        )
    return columns
