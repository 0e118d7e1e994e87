"""The first lines of a table, from which its layout is guessed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dtk_tools.formats import tables
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.source import Source

SAMPLE_LINES = 200
TITLE_LINES = 5
_SAMPLE_BYTES = 500_000  # past which the lines of a matrix tell nothing new
_REMARK = re.compile(r"\s*[#%](\s|$)")
_COMMENT = re.compile(r"\s*[#%](\s|[#%]|[^,;\t|]*$)")
_OPEN_QUOTE = re.compile(r'\A(?:"(?:[^"]|"")*+"|[^"]|(?<![,;\t| ])(?<!\A)")*+"')
_ATTRIBUTES = re.compile(r"([ \t,;|])\{(['\"\d].*)?\}\s*$")  # as networkx writes them


class Line(NamedTuple):
    number: int
    offset: int
    text: str
    cells: list[str]


def _are_tabbed_numbers(texts: list[str], later: list[str]) -> bool:
    tabbed = all("\t" in text for text in texts)
    return tabbed and all(re.match(r"\d+\t\d+(\t|$)", text) for text in later)


def _has_only_decimal_commas(text: str) -> bool:
    """As in `ann bo 0,5`, where blanks separate."""
    words = text.split(" ")
    plain = (re.fullmatch(r"[^,;|\t]*|-?\d+,\d+", word) for word in words)
    return sum(map(bool, words)) > 2 and all(plain)


class Sample:
    def __init__(self, source: Source, choices: Choices) -> None:
        self.source = source
        self._comment = _REMARK if choices.comments is False else _COMMENT
        records = []
        for record in self._records():
            records.append(record)
            if len(records) == SAMPLE_LINES or record[1] - records[0][1] > _SAMPLE_BYTES:
                self.whole = False
                break
        else:
            self.whole = True
        marks = [_ATTRIBUTES.search(text) for _, _, text in records]
        self.has_attributes = bool(marks) and all(marks[1:]) and bool(marks[-1])
        texts = [
            text[: mark.start()] if mark and self.has_attributes else text
            for (_, _, text), mark in zip(records, marks, strict=True)
        ]
        later = texts[TITLE_LINES:50] or texts[1:] or texts
        if choices.separator is not None:
            self.separator = choices.separator
        elif self.has_attributes and marks[-1] and marks[-1][1] != " ":
            self.separator = marks[-1][1]
        elif texts and texts[0].startswith("\t") and not later[-1].startswith("\t"):
            self.separator = tables.find_separator(later)
        elif choices.bound and _are_tabbed_numbers(texts, later):
            self.separator = "\t"  # an empty cell must not let the next stand in for the score
        elif self.has_attributes or all(re.match(r"\s*\d+[ \t]+\d+(\s|$)", t) for t in later):
            spaced = self.has_attributes and all(re.search(r"[,;\t|] *$", text) for text in later)
            self.separator = tables.find_separator(later) if spaced else " "
        elif all(map(_has_only_decimal_commas, later)):
            self.separator = " "
        else:
            self.separator = tables.find_separator(later)
        self.lines = [
            Line(number, offset, text, self.split(text))
            for (number, offset, _), text in zip(records, texts, strict=True)
        ]

    def split(self, text: str) -> list[str]:
        return tables.split_row(text, self.separator)

    def all_lines(self) -> Iterator[Line]:
        return (Line(*record, self.split(record[2])) for record in self._records())

    def _records(self) -> Iterator[tuple[int, int, str]]:
        """Lines that are no comments, joined where a quoted name runs over several."""
        lines = self.source.located_lines()
        for number, offset, text in lines:
            if not text.strip(" \t,;") or self._comment.match(text):
                continue
            for _ in range(SAMPLE_LINES):
                if (
                    '"' not in text
                    or not _OPEN_QUOTE.search(text)
                    or not (more := next(lines, None))
                ):
                    break
                text += "\n" + more[2]
            yield number, offset, text
