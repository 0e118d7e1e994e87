"""The first lines of a list of sets, from which its layout is guessed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from dtk_tools.formats import tables
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names, Numbers
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native import _core

_LINES, _BYTES = 200, 500_000
_COMMENT = re.compile(r"\s*#(\s|#|[^,;:\t|]*$)")
_QUOTED = r'"(?:[^"]|"")*+"'
_NAME = re.compile(rf'\s*({_QUOTED} *:|(?!")[^\t]*?:(\s|$))')
_TIGHT_NAME = re.compile(r"\s*[^\s,;|:]+:(?=[^:]*$)")


class Line(NamedTuple):
    number: int
    offset: int
    text: str


class Found(NamedTuple):
    """With the first line, or 0, for each doubt of set_reader.hpp."""

    named: NamedSets
    unnamed: list[int]
    repeated: int
    ragged: int


class Head:
    """Of what follows the first `titles` lines."""

    def __init__(
        self, source: Source, separator: str | None, header: bool | None, titles: int = 0
    ) -> None:
        self.source, self.header, self.given_separator = source, header, separator
        self._titles = titles
        first = next(self._lines(), None)
        if first is None:
            raise source.error(
                "only comments, and no set; put a name that starts with # in quotes", 1
            )
        near = takewhile(lambda line: line.offset - first.offset < _BYTES, self._lines())
        self.lines = list(islice(near, _LINES))
        texts = [line.text for line in self.lines]
        self.separator = separator or _separator(texts)
        self.rows = [_trimmed(tables.split_row(text, self.separator)) for text in texts]
        names = [_NAME.match(text) for text in texts]
        width = 0 if self.separator == " " else _width(texts, self.separator)
        self.is_tight = width != 2 and _are_tight(texts)
        if self.is_tight:
            names = [_TIGHT_NAME.match(text) for text in texts]
        self.has_names = all(names) or (any(names) and width < 2)
        self.members = [text[n.end() if n else 0 :] for text, n in zip(texts, names, strict=True)]

    def _lines(self) -> Iterator[Line]:
        lines = map(Line._make, self.source.located_lines())
        kept = (one for one in lines if one.text.strip(" \t,;") and not _COMMENT.match(one.text))
        return islice(kept, self._titles, None)

    def below(self, titles: int, separator: str | None = None) -> Head:
        separator = self.given_separator or separator
        return Head(self.source, separator, self.header, self._titles + titles)

    def read(self, skipped: bool, separator: str, columns: tuple[int, int]) -> Found:
        """The whole input, or all below a first line that is `skipped`."""
        source, (number, offset) = self.source, self.lines[0][:2] if self._titles else (1, 0)
        if skipped:
            number, offset, text = self.lines[0]
            number, offset = number + 1, min(len(source.data), offset + len(text.encode()) + 1)
        with source.native_errors():
            sets, names, unnamed, elements, ranges, (repeated, ragged, doubtful) = _core.read_sets(
                source.data, offset, number, separator, columns, self.is_tight
            )
        if doubtful:
            source.warn(
                "this line is skipped as a comment; if it is data, put its first name in quotes",
                doubtful,
            )
        taken = {*names} if unnamed else set()
        lines = [f"line {at}" for at in unnamed if names]
        if clash := next(filter(taken.__contains__, lines), None):
            raise source.error(
                f"this set has no name, and another is '{clash}'; name it", int(clash[5:])
            )
        all_names = Names([*names, *lines]) if names else Numbers.of(unnamed)
        members = Names([*elements]) if ranges is None else Numbers(ranges)
        return Found(NamedSets(sets, all_names, members), unnamed, repeated, ragged)


def _width(texts: list[str], separator: str) -> int:
    """Of every row, or 0 if they differ."""
    widths = {len(tables.split_row(text, separator)) for text in texts}
    return widths.pop() if len(widths) == 1 else 0


def _separator(texts: list[str]) -> str:
    """One that makes a table comes before one that only some names have."""
    even = (mark for mark in "\t;,|" if mark in texts[0] and _width(texts, mark) > 1)
    return next(even, None) or tables.find_separator(texts)


def _trimmed(cells: list[str]) -> list[str]:
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _are_tight(texts: list[str]) -> bool:
    """As in `name:a b`, and unlike `f.py:1 f.py:2`."""
    if not all(map(_TIGHT_NAME.match, texts)):
        return False
    return any(re.search(r":[^\s,;]+[\s,;]+\S", text) for text in texts)
