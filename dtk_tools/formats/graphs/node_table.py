"""Gephi, Cytoscape and igraph export two tables. This tells the one of nodes from the edges."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import combinations

from dtk_tools.formats.graphs.scores import score_of
from dtk_tools.formats.source import Source

_KEY = re.compile(
    r"(node|vertex)?[ _.-]?(id|name|key|label)|node|vertex|suid|\w*:id(\(.*\))?", re.I
)
_NEIGHBOUR = re.compile(r"(parent|child|neighbou?r|friend|partner|target|to)(s|[ _.-]\w+)?", re.I)
_DESCRIPTION = re.compile(
    r":?label|(shared |full |node )?name|title|group|category|colou?r|size|degree"
    r"|x|lat(itude)?|modularity_class|community|cluster",
    re.I,
)
_FILE_NAME = re.compile(r"(?<![a-z])(nodes?|vertices|nodelist)(?![a-z])", re.I)
_COMPARED_COLUMNS = 20


def warn_if_nodes(source: Source, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Of a table whose headings name no source and target."""
    if headings[:1] == [""]:  # the row labels of pandas and R
        headings, rows = headings[1:], [row[1:] for row in rows]
    if len(headings) < 2 or not rows or not _KEY.fullmatch(headings[0]):
        return False
    columns = [
        [row[at] if at < len(row) else "" for row in rows]
        for at in range(min(len(headings), _COMPARED_COLUMNS))
    ]
    if len(set(columns[0])) < len(rows) or any(map(_NEIGHBOUR.fullmatch, headings)):
        return False
    described = any(map(_DESCRIPTION.fullmatch, headings[1:3]))
    named_so = _FILE_NAME.search(os.path.basename(source.name))
    two_kinds = len(headings) == 2 and not set(columns[0]) & set(columns[1])
    if not (described or named_so or two_kinds) or _link_names(columns):
        return False
    source.warn(
        f"this looks like a table of nodes, with a row for each '{headings[0]}'; "
        "give the table of edges, or if these are edges, name their ends with --columns"
    )
    return True


def _link_names(columns: list[list[str]]) -> bool:
    """Whether a word in one column recurs in another column of another row."""
    words = [cells for cells in columns if None in map(score_of, cells)]
    return any(
        {a for a, b in zip(one, other, strict=True) if a and a != b} & set(other)
        for one, other in combinations(words[:3], 2)
    )
