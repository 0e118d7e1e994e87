"""Adjacency matrices, with or without labels."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from dtk_tools.formats import tables
from dtk_tools.formats.graphs.entries import Rows, entry_value, links_of
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.graphs.sample import TITLE_LINES, Line, Sample
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.native._core import EdgeList


class _Layout(NamedTuple):
    header: list[str] | None
    labels: list[str] | None  # of the rows
    rows: list[list[str]]


def _value(entry: str) -> float | None:
    value = entry_value(entry)
    return 0 if value is not None and math.isnan(value) else value


def _layouts(lines: Sequence[Line]) -> Iterator[_Layout]:
    """The ways to find a square in these lines, those with the most labels first."""
    while len(lines) > 2 and len(list(filter(None, lines[0].cells))) < 2:  # a title
        lines = lines[1:]
    if all(line.cells[-1:] == [""] for line in lines):
        lines = [line._replace(cells=line.cells[:-1]) for line in lines]
    lines = _with_triangle_filled(lines)
    for header, rows in ((lines[0].cells, lines[1:]), (None, lines)):
        size = len(rows)
        for labelled in (1, 0):
            if size < 2 or any(len(row.cells) != size + labelled for row in rows):
                continue
            cornered = header is not None and len(header) > size
            if header and cornered and tables.is_number(header[0]):
                continue
            if header is None or len(header) in (size, size + labelled):
                yield _Layout(
                    header and header[-size:],
                    [row.cells[0] for row in rows] if labelled else None,
                    [row.cells[labelled:] for row in rows],
                )


def _with_triangle_filled(lines: Sequence[Line]) -> Sequence[Line]:
    """Where each labelled row stops at the diagonal, or just before it."""
    size = len(lines) - 1
    beyond = {len(line.cells) - at for at, line in enumerate(lines[1:])}
    labels = [line.cells[0] for line in lines[1:] if line.cells]
    if size < 3 or beyond not in ({1}, {2}) or lines[0].cells[-size:] != labels:
        return lines
    filled = (line._replace(cells=(line.cells + [""] * size)[: size + 1]) for line in lines[1:])
    return [lines[0], *filled]


def _is_sure(layout: _Layout) -> bool:
    """Whether an edge list with further columns would hardly look like this."""
    header, labels, rows = layout
    known = {entry: _value(entry) for entry in {entry for row in rows for entry in row}}
    if None in known.values():
        # A few bad entries among like labels are named when the matrix is read.
        bad = sum(known[entry] is None for row in rows for entry in row)
        return bool(header and labels and bad < len(rows) and _in_row_order(header, labels))
    if header and labels:
        return _in_row_order(header, labels) is not None or (
            len(rows) > 3 and _looks_so(rows, known)
        )
    if header and not all(map(str.isdigit, header)) and len(rows) < 4:
        return len(rows) > 2 and _looks_so(rows, known) and not {"source", "from"} & {*header}
    if header and header != sorted(set(header), key=header.index):
        return False
    return len(rows) > 2 and _looks_so(rows, known)


def looks_like_matrix(rows: list[list[str]]) -> bool:
    """Of a square without labels."""
    return _is_sure(_Layout(None, None, rows))


def _looks_so(rows: list[list[str]], known: dict[str, float | None]) -> bool:
    values = [[known[entry] or 0 for entry in row] for row in rows]
    if set(known.values()) <= {0, 1} or all(row[at] == 0 for at, row in enumerate(values)):
        return True
    below = any(any(row[:at]) for at, row in enumerate(values))
    above = any(any(row[at + 1 :]) for at, row in enumerate(values))
    if len(rows) > 3 and not (below and above):
        return True
    # Computed correlations may differ from their mirror images in the last digit.
    return all(
        math.isclose(value, values[other][at], rel_tol=1e-12)
        for at, row in enumerate(values)
        for other, value in enumerate(row[:at])
    )


def _in_row_order(header: list[str], labels: list[str]) -> list[int] | None:
    """The vertex of each column. R puts an X or a V before a heading that is a number.

    It also writes dots for the blanks and signs in a heading.
    """
    place = {label: at for at, label in enumerate(labels)}
    for names in (header, [name[1:] if name[:1] in ("X", "V") else name for name in header]):
        if sorted(names) == sorted(place):
            return [place[name] for name in names]
    if len(place) == len(labels) and list(map(_letters, header)) == list(map(_letters, labels)):
        return list(range(len(labels))) if all(map(_letters, labels)) else None
    return None


def _letters(label: str) -> str:
    return re.sub(r"\W", "", label).casefold()


def read_if_matrix(sample: Sample, choices: Choices) -> Parsed | None:
    lines = sample.lines
    if not sample.whole:
        if len(lines[-1].cells) < len(lines) - 1:
            return None
        lines = list(islice(sample.all_lines(), len(lines[-1].cells) + TITLE_LINES))
    layout = next(filter(_is_sure, _layouts(lines)), None)
    return layout and _parsed(sample.source, choices, layout)


def read_matrix(source: Source, choices: Choices) -> Parsed:
    lines = list(Sample(source, choices).all_lines())
    layouts = [
        layout
        for layout in (_layouts(lines) if lines else [])
        if choices.header in (None, layout.header is not None)
    ]
    if not layouts:
        raise source.error("the matrix is not square, so it is no graph; list its edges instead")
    # Numbers along the top and the side are entries, unless they are plainly labels.
    plain = [
        layout
        for layout in reversed(layouts)
        if all(_value(entry) is not None for row in layout.rows for entry in row)
    ]
    return _parsed(source, choices, next(filter(_is_sure, layouts), (plain or layouts)[0]))


def _parsed(source: Source, choices: Choices, layout: _Layout) -> Parsed:
    header, labels, rows = layout
    order = _in_row_order(header, labels) if header and labels else None
    if header and labels and order is None:
        if labels not in ([str(at + first) for at in range(len(rows))] for first in (0, 1)):
            odd = [label for label in labels if label not in header][:1]
            example = "".join(f", such as the row '{label[:30]}'" for label in odd)
            raise source.error(
                f"the rows and the columns of this matrix have different labels{example}; "
                "make them alike, or list its edges"
            )
        labels = None
    names = labels or header
    if names and len(set(names)) < len(names):
        raise source.error("two rows of the matrix have one label; rename one")
    if order and order != sorted(order):
        columns = sorted(range(len(order)), key=order.__getitem__)
        rows = [[row[column] for column in columns] for row in rows]
    return from_rows(source, choices, rows, Names(list(names)) if names else None)


def from_rows(source: Source, choices: Choices, rows: Rows, names: Names | None = None) -> Parsed:
    if choices.score is not None:
        raise source.error("the entries of a matrix are its scores; leave out --score")
    links = links_of(source, rows, scored=bool(choices.bound))
    edges = EdgeList(len(rows), links.ends)
    if choices.bound:
        edges.scores = links.scores
    names = names or Names.counting(len(rows))
    return Parsed("adjacency matrix", edges, names, links.remarks, both_ways=True)
