"""The entries of a matrix as edges, for each format that has matrices."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from dtk_tools.errors import counted
from dtk_tools.formats.graphs.scores import NEARLY_ALL, check_commas, score_of, warn_of_all_pairs
from dtk_tools.formats.source import Source

Rows = Sequence[Sequence[str]]
_TRUTHS = {"false": 0.0, "true": 1.0, "x": 1.0}


class Links(NamedTuple):
    ends: list[int]
    scores: list[float]
    remarks: list[str]


def entry_value(entry: str) -> float | None:
    """NaN for a gap. None for text that is no entry."""
    value = score_of(entry)
    return _TRUTHS.get(entry.lower()) if value is None else value


def require_entry(source: Source, entry: str, line: int = 0) -> float:
    if (value := entry_value(entry)) is None:
        raise source.error(
            f"expected a number in the matrix, found '{entry[:30]}'; correct it", line
        )
    return value


def is_link(value: float) -> bool:
    return value != 0 and not math.isnan(value)


def links_of(source: Source, rows: Rows, *, scored: bool, first_column: int = 0) -> Links:
    """With two modes, the columns are the vertices from `first_column` on.

    If `scored`, each pair comes with its score, 0 included. If not, 0 is no edge.
    """
    entries = dict.fromkeys(entry for row in rows for entry in row)
    value = {entry: require_entry(source, entry) for entry in entries}
    if scored:
        check_commas(source, entries)
        return _scored([[value[entry] for entry in row] for row in rows], first_column)
    linking = {entry for entry in entries if is_link(value[entry])}
    ends = [
        end
        for vertex, row in enumerate(rows)
        for other, entry in enumerate(row, first_column)
        if entry in linking
        for end in (vertex, other)
    ]
    if not first_column and len({value[entry] for entry in linking}) > 1:
        _check_density(source, rows, {entry: value[entry] for entry in linking})
    return Links(ends, [], [])


def _scored(values: list[list[float]], first_column: int) -> Links:
    links, zeros = Links([], [], []), set()
    below, above = (True, True) if first_column else _filled_triangles(values)
    for vertex, row in enumerate(values):
        for other, score in enumerate(row, first_column):
            if other == vertex or not (below if other < vertex else above):
                continue
            if other < vertex and above and score == values[other][vertex]:
                continue
            links.ends.extend((vertex, other))
            links.scores.append(score)
            if score == 0:
                zeros.add((vertex, other) if vertex < other else (other, vertex))
    if zeros:
        links.remarks.append(f"0 is taken for the score of {counted(len(zeros), 'pair')}")
    return links


def _filled_triangles(values: list[list[float]]) -> tuple[bool, bool]:
    """Below and above the diagonal. Where just one has entries, the other is padding."""
    below = any(any(map(is_link, row[:at])) for at, row in enumerate(values))
    above = any(any(map(is_link, row[at + 1 :])) for at, row in enumerate(values))
    return below or not above, above or not below


def _check_density(source: Source, rows: Rows, linking: dict[str, float]) -> None:
    """Warns of a table of similarities or distances, where an adjacency matrix is expected."""
    size = len(rows)
    degrees = [sum(entry in linking for entry in row) for row in rows]
    if 4 * sum(degrees) < math.comb(size, 2):
        return
    edges, linked, seen = 0, set[int](), set[float]()
    for vertex, row in enumerate(rows):
        for other in range(vertex):
            if entry := linking.get(row[other]) or linking.get(rows[other][vertex]):
                edges += 1
                linked.update((vertex, other))
                seen.add(entry)
    # A variable that never varies has no correlations, and each other has 1 with itself.
    alike_to_itself = all(rows[vertex][vertex] in linking for vertex in linked)
    share = 0.5 if alike_to_itself else NEARLY_ALL
    pairs = math.comb(len(linked) if alike_to_itself else size, 2)
    if size > 2 and edges >= share * pairs and (alike_to_itself or len(seen) > 1) and edges:
        warn_of_all_pairs(source, edges, math.comb(size, 2))
