"""A matrix of 0s and 1s, with a row for each set and a column for each element."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

from dtk_tools.errors import counted
from dtk_tools.formats import tables
from dtk_tools.formats.sets.head import Head
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native._core import Ragged

_SPELLINGS = [f".{digits}{kind}" for digits in range(19) for kind in "feE"]
_DIGITS = {format(bit, spelling): bool(bit) for bit in (0, 1) for spelling in _SPELLINGS}
_SAMPLED_SETS = 200
_WORDS = {
    **dict.fromkeys(("x", "true", "yes", "y", "✓", "✔"), True),
    **dict.fromkeys(("", "-", "false", "no", "n"), False),
}
_MARKS = _DIGITS | {f(word): _WORDS[word] for word in _WORDS for f in (str, str.upper, str.title)}


def _are_marks(cells: list[str]) -> bool:
    return all(cell in _MARKS for cell in cells)


def is_matrix(head: Head) -> bool:
    first, *below = head.rows
    if not below:
        return False
    if not first[0] and len(first) > 2:
        return all(
            _are_marks(cells[1:]) or all(map(tables.is_number, cells[1:])) for cells in below
        )
    if head.separator == " " and len({*map(len, below)}) > 1:
        return False
    marks = {cell for cells in below for cell in cells[1:]}
    is_wide = max(map(len, head.rows)) > 2 or not first[0]
    is_plain = marks <= _DIGITS.keys() or len({*marks} - {""}) == 1 or len(first) > len({*below[0]})
    kinds = {_MARKS.get(cell) for cell in marks}
    return is_wide and True in kinds and None not in kinds and (is_plain or False in kinds)


def odd_cell(head: Head) -> str:
    """For a message, if only a few cells keep it from being a matrix."""
    rows = zip(head.lines[1:], head.rows[1:], strict=True)
    cells = [(line.number, cell) for line, row in rows for cell in row[1:]]
    odd = [(line, cell) for line, cell in cells if cell not in _MARKS]
    return f" (line {odd[0][0]} has '{odd[0][1][:30]}')" if 0 < 2 * len(odd) < len(cells) else ""


def doubt_marks(source: Source, named: NamedSets) -> None:
    """For what was not read as a matrix."""
    sample = (named.sets[at][:_SAMPLED_SETS] for at in range(min(_SAMPLED_SETS, len(named.sets))))
    marks = [_DIGITS.get(named.elements[at]) for members in sample for at in members]
    if len(named.sets) > 1 and {True, False} <= {*marks} and 4 * marks.count(None) < len(marks):
        source.warn(
            "0 and 1 are read as the names of elements; if this is a matrix, give it as a table "
            "and say --from matrix, and if not, name its format with --from"
        )


def read_matrix(head: Head, remarks: list[str]) -> NamedSets:
    source, rows = head.source, list(_rows(head))
    first = rows[0].cells
    header = head.header if head.header is not None else not (first[0] and _are_marks(first[1:]))
    below = rows[header:]
    is_short = header and {len(row.cells) for row in below} == {len(first) + 1}
    has_names = is_short or (header and not first[0]) or not _are_marks([r.cells[0] for r in below])
    headings = first[has_names and not is_short :]
    while header and headings and not headings[-1]:
        headings.pop()
    if header:
        _require_names(head, [tables.Row(rows[0].line, [name]) for name in headings], "column")
    if has_names:
        _require_names(head, below, "row")
    sets, width = Ragged(), len(headings)
    for line, cells in below:
        marks = cells[has_names:]
        if any(marks[width:]) or (len(marks) < width and head.separator == " "):
            raise source.error(
                f"expected {counted(width, 'cell')} of 0 or 1, found {len(marks):,}; correct the row",
                line,
            )
        if len(marks) < width and "0" in marks:
            source.warn("this row is short, so its set lacks the last elements; was it cut?", line)
        try:
            sets.append([*compress(range(width), map(_MARKS.__getitem__, marks))])
        except KeyError as odd:
            raise source.error(
                f"expected 0 or 1, found '{odd.args[0][:30]}'; correct it", line
            ) from None
    remarks.append("each row is a set")
    names = Names([row.cells[0] for row in below]) if has_names else Names.counting(len(sets))
    return NamedSets(sets, names, Names([*headings]) if header else Names.counting(width))


def _rows(head: Head) -> Iterator[tables.Row]:
    lines = head.source.lines()
    texts = (
        "" if number < head.lines[0].number or text.startswith("# ") else text
        for number, text in lines
    )
    if head.separator != " ":
        return tables.read_rows(head.source, head.separator, texts)
    rows = (tables.Row(at, tables.split_row(text, " ")) for at, text in enumerate(texts, 1))
    return (row for row in rows if row.cells)


def _require_names(head: Head, rows: list[tables.Row], what: str) -> None:
    seen = set[str]()
    for line, (name, *_) in rows:
        if not name or name in seen:
            fault = f"a second {what} is named '{name}'" if name else f"a {what} has no name"
            raise head.source.error(f"{fault}; give each its own", line)
        seen.add(name)
