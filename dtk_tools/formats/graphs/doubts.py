"""Checks the guess that a table is an edge list, with its ends in the first two columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from dtk_tools.formats import tables
from dtk_tools.formats.graphs.sample import Line, Sample
from dtk_tools.instances.graphs.names import Numbers

TAKEN_FOR_COMMENT = (
    "this line looks like an edge, but is taken for a comment; "
    "if names start with # or % use --comments no, and if not, --comments yes"
)
_BLANKS = "if names hold blanks, put tabs between them"
_LINK_WORD = re.compile(r"[-<>=:~→↔]+|pp|pd|pr|rc|cr|gl|pm|mp|interacts( with|_with)?")
_COUNTER = re.compile(r"|#|nr?\.?|no\.?|idx|index|row|unnamed: 0|((edge|link|row)[ _]?)?id", re.I)
_LEAST_LINES = 3  # in which a pattern is more than chance


class Columns:
    """What the sampled edges have in their first columns."""

    def __init__(self, sample: Sample, lines: Sequence[Line]) -> None:
        self._sample, self._lines = sample, lines
        self._width = min((len(line.cells) for line in lines), default=0)
        self._cells = [[line.cells[at] for line in lines] for at in range(min(self._width, 50))]

    def guess(self, header: Sequence[str]) -> tuple[int, int] | None:
        """The two ends, where the lines leave no doubt that they are not the first two."""
        if self._width < 3:
            return None
        first, second, third = self._cells[:3]
        if self._width > 3 and len(set(header[1:]) & set(first)) > max(2, self._width // 2):
            raise self._sample.source.error(
                "the headings label the rows too, as in a matrix, but this is no square of numbers; "
                "correct it, or for an edge a line use --columns"
            )
        distinct = len(set(first)) == len(first)
        if header and distinct and not header[0]:
            return 1, 2
        if header and len(header) == self._width - 1 and distinct:
            return (1, 2) if all(map(str.isdigit, first)) or self._share(1, 2) else None
        if self._counts_rows() and header and _COUNTER.fullmatch(header[0]):
            return (1, 2) if not self._share(0, 1) or self._share(1, 2) else None
        if self._counts_rows() and self._are_words(1, 2) and self._share(1, 2):
            return 1, 2
        if self._share(0, 1) or self._share(1, 2) or not self._are_words(1):
            return None
        if all(map(_LINK_WORD.fullmatch, second)):
            return 0, 2
        constant = len(set(second)) == 1 and self._width == 3
        return (0, 2) if constant and self._share(0, 2) and all(third) else None

    def doubt(self, header: Sequence[str]) -> str | None:
        """What was seen that speaks against the first two columns, and what would settle it."""
        if self._width < 3 or self._sample.has_attributes:
            return None
        first, second, third = self._cells[:3]
        enough, alike = len(first) >= _LEAST_LINES, self._are_alike(1, 2)
        labels = header and (_COUNTER.fullmatch(header[0]) or len(header) < self._width)
        if labels and len(set(first)) == len(first):
            return _ends_elsewhere("the first column seems to label the rows", "2,3")
        if not header and len(first) == 2 and self._width > 3 and self._share_rows():
            return "two long lines; if each column is an edge, transpose the table, and if not, use --columns 1,2"
        if self._width > 3 and len(first) > 3 and len({*first, *second}) <= 3:
            return "the first two columns hardly vary; for a matrix use --from matrix, and for edges --columns 1,2"
        if self._is_adjacency_list():
            return f"the further columns hold vertices too; {_otherwise(self._sample)}"
        if enough and {cell for column in self._cells for cell in column} <= {"0", "1"}:
            return "a table of 0 and 1 that is not square; list its edges, or if these are its edges use --columns 1,2"
        square = len(first) == self._width and not self._are_words(*range(self._width))
        fractions = any("." in cell and tables.is_number(cell) for cell in first + second)
        if square and (fractions or (self._width > 3 and not self._share(0, 1))):
            return "a square of numbers; for an adjacency matrix use --from matrix, and for edges --columns 1,2"
        if self._counts_rows() and alike and (self._share(1, 2) or not self._share(0, 1)):
            return _ends_elsewhere("the first column counts the rows", "2,3")
        if enough and len(set(second)) == 1 and self._are_alike(0, 2) and len(set(third)) > 1:
            return _ends_elsewhere("the second column never varies", "1,3")
        if self._share(0, 1):
            return None
        if self._share(1, 2) and (
            self._are_words(1, 2) or (enough and len(set(first)) == len(first))
        ):
            return _ends_elsewhere("columns 2 and 3 share names, and 1 and 2 do not", "2,3")
        for one in range(len(self._cells)):
            for other in range(max(2, one + 1), len(self._cells)):
                if self._are_words(one, other) and self._share(one, other):
                    seen = f"columns {one + 1} and {other + 1} share names, and 1 and 2 do not"
                    advice = _ends_elsewhere(seen, f"{one + 1},{other + 1}")
                    return f"{advice}; {_BLANKS}" if self._sample.separator == " " else advice
        if (
            self._are_words(1)
            and not self._are_words(0, 2)
            and self._are_alike(0, 2)
            and self._share(0, 2)
        ):
            return _ends_elsewhere("columns 1 and 3 share names, and 1 and 2 do not", "1,3")
        if (
            self._sample.separator == " "
            and self._width > 3
            and not self._are_numbers(2)
            and not header
        ):
            return f"several words a line, and none of the first two recurs; {_BLANKS}, and if not, use --columns 1,2"
        return None

    def _share(self, one: int, other: int) -> bool:
        return bool(set(self._cells[one]) & set(self._cells[other]) - {""})

    def _share_rows(self) -> bool:
        return len(set(self._lines[0].cells) & set(self._lines[1].cells)) > 1

    def _are_numbers(self, column: int) -> bool:
        return all(tables.is_number(cell.replace(",", ".")) for cell in self._cells[column] if cell)

    def _are_words(self, *columns: int) -> bool:
        return not any(map(self._are_numbers, (at for at in columns if at < len(self._cells))))

    def _are_alike(self, one: int, other: int) -> bool:
        whole = all(cell.isdigit() for at in (one, other) for cell in self._cells[at])
        return whole or self._are_words(one, other)

    def _counts_rows(self) -> bool:
        first = self._cells[0]
        if len(first) < _LEAST_LINES or not all(
            re.fullmatch("[0-9]{1,18}", cell) for cell in first
        ):
            return False
        return all(int(after) - int(before) == 1 for before, after in pairwise(first))

    def _is_adjacency_list(self) -> bool:
        heads = {line.cells[0]: set(line.cells[1:]) for line in self._lines}
        if len(heads) < max(_LEAST_LINES, len(self._lines)):
            return False
        if self._are_words(0, 2):
            return self._share(0, 1) and self._share(0, 2)
        links = [(own, other) for own in heads for other in heads[own] if other in heads]
        return len(links) > len(heads) and all(own in heads[other] for own, other in links)


def _ends_elsewhere(seen: str, columns: str) -> str:
    return f"{seen}; if the ends are elsewhere use --columns {columns}, and if not, --columns 1,2"


def _otherwise(sample: Sample) -> str:
    blanks = f"{_BLANKS}, " if sample.separator != "\t" else ""
    return f"for an adjacency list use --from adjlist, {blanks}and for an edge a line --columns 1,2"


def require_two_names(sample: Sample, lines: Sequence[Line]) -> None:
    """networkx writes names with blanks as they are, which cannot be read back."""
    for line in lines if sample.separator == " " else ():
        tuples = re.fullmatch(r"\(.*,", line.cells[0] if line.cells else "")
        if tuples or (sample.has_attributes and len(line.cells) > 2):
            raise sample.source.error(
                "a name holds a blank, so the two ends cannot be told apart; put tabs between "
                "them, in networkx with delimiter='\\t'",
                line.number,
            )


def check_brackets(sample: Sample, lines: Sequence[Line]) -> None:
    """Printed tuples, as (1, 2), give each vertex two names."""
    rows = [list(filter(None, line.cells)) for line in lines]
    if rows and all(cells and re.fullmatch(r"[(\[{][^)\]}]*", cells[0]) for cells in rows):
        sample.source.warn(
            f"the bracket in '{rows[0][0][:30]}' is read as part of the name; "
            "remove the brackets around each edge, or keep them with --columns 1,2",
            lines[0].number,
        )


def check_widths(
    sample: Sample, ragged: tuple[int, str], names: list[str] | Numbers, width: int
) -> None:
    """`width` is the header's, if there is one. Optional columns are no cause for doubt."""
    number, text = ragged
    rows = [sample.split(text), *(line.cells for line in sample.lines[bool(width) :])]
    further = {cell for cells in rows for cell in cells[2:] if cell}
    if width and all(len(list(filter(None, cells))) <= width for cells in rows):
        return
    words = sample.separator != "\t" and not all(map(tables.is_number, further))
    if width or words or _has_any(names, further):
        sample.source.warn(f"the lines differ in length; {_otherwise(sample)}", number)


def _has_any(names: list[str] | Numbers, cells: set[str]) -> bool:
    return (
        any(cell in names for cell in cells)
        if isinstance(names, Numbers)
        else not cells.isdisjoint(names)
    )


def check_comments(
    sample: Sample, comments: Sequence[tuple[int, str]], names: list[str] | Numbers
) -> None:
    widths = {len(line.cells) for line in sample.lines}
    words = set(names) if comments and isinstance(names, list) else set()
    known = names if isinstance(names, Numbers) else words
    for number, text in comments:
        cells = sample.split(re.sub(r"[ \t]\{.*\}$", "", text))
        alike = len(cells) > 1 and len(cells) in widths
        if alike and (cells[0] in known or cells[1] in known or cells[1].startswith(text[0])):
            return sample.source.warn(TAKEN_FOR_COMMENT, number)
        if alike and any(name.startswith(text[0]) for name in words):
            return sample.source.warn(TAKEN_FOR_COMMENT, number)


def check_separator(sample: Sample, lines: Sequence[Line]) -> None:
    """Names with commas, and blanks between them, split at the wrong place."""
    words = [line.text.split() for line in lines]
    if sample.separator in " \t" or {len(cells) for cells in words} not in ({2}, {3}):
        return
    if any('"' in line.text or re.search(r"[,;|] | [,;|]", line.text) for line in lines):
        return
    by_separator = {cell for line in lines for cell in line.cells}
    if len({cell for cells in words for cell in cells[:2]}) <= len(by_separator):
        sample.source.warn(
            f"both blanks and '{sample.separator}' could separate the names; "
            f"say which with --separator blank or --separator '{sample.separator}'",
            lines[0].number,
        )
