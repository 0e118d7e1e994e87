"""Lists of the sets and the elements that are had already."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from dtk_tools.errors import suggestion
from dtk_tools.formats import tables
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names

_NEAREST_AMONG = 20_000  # names; comparing with more would delay the message


def read_sets(source: Source, names: Names) -> Iterator[int]:
    place = {name: at for at, name in enumerate(names)}
    for line, name in _listed(source, place, "set"):
        if name not in place:
            advice = suggestion(name, islice(names, _NEAREST_AMONG), "give a name a line")
            raise source.error(f"no set is named '{name}'; {advice}", line)
        yield place[name]


def read_elements(source: Source, names: Names) -> list[int]:
    place = {name: at for at, name in enumerate(names)}
    listed = list(_listed(source, place, "element"))
    if unknown := [(line, name) for line, name in listed if name not in place]:
        more = f" and {len(unknown) - 1:,} more" * (len(unknown) > 1)
        source.warn(f"no set has '{unknown[0][1]}'{more}; each is ignored", unknown[0][0])
    return [place[name] for _, name in listed if name in place]


def _listed(source: Source, known: dict[str, int], heading: str) -> Iterator[tuple[int, str]]:
    """A name a line, or the table that decode-solution writes."""
    if source.is_blank:
        return
    if table := re.match(rb"solution([,\t])gain[,\t]%s\n" % heading.encode(), source.data):
        is_csv = table[1] == b","
        rows = (
            tables.read_rows(source, ",", padding="")
            if is_csv
            else ((n, t.split("\t")) for n, t in source.lines() if t)
        )
        for line, (*_, name) in islice(rows, 1, None):
            yield line, tables.restored(name) if is_csv else name
        return
    for line, text in source.lines():
        if (text := text.strip()) in known:
            yield line, text
        elif text and not text.startswith("#") and (line, text.lower()) != (1, heading):
            cells = [*filter(None, tables.split_row(text, ","))]
            yield line, tables.restored(cells[0]) if len(cells) == 1 else text
