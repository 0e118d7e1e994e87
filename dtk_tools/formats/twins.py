"""Two names that were probably meant for one thing."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from dtk_tools.formats.source import Source

_TYPED_NAMES = 10_000  # more are written by a program, and differ in case by chance


def check_twins(source: Source, names: list[str], things: str = "vertices") -> None:
    if twins := next(_lookalikes(names), None) or _slip(names):
        source.warn(
            f"{twins[0]!a} and {twins[1]!a} are two {things}; if they are one, spell them alike"
        )


def _lookalikes(names: list[str]) -> Iterator[tuple[str, str]]:
    """Names that look alike on a screen, or that a spreadsheet made of one number."""
    known = set(names)
    for name in names:
        plain = name.removesuffix(".0") if name.isascii() else unicodedata.normalize("NFKC", name)
        if plain != name and plain in known:
            yield name, plain


def _slip(names: list[str]) -> tuple[str, str] | None:
    """Names that differ in case or by a closing dot. Where many do, that is meant."""
    first: dict[str, str] = {}
    slips = [
        (name, other)
        for name in (names if len(names) <= _TYPED_NAMES else ())
        if len(name) > 1 and (other := first.setdefault(name.casefold().rstrip("."), name)) != name
    ]
    return slips[0] if 0 < len(slips) <= max(2, len(names) // 20) else None
