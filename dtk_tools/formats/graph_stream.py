"""Stream format 2 for graphs: the edges themselves."""

from __future__ import annotations

import re
from typing import IO

from dtk_tools import limits
from dtk_tools.formats.comments import comment_lines, cut_short, notes_in, parse_comments
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.instance import GraphInstance
from dtk_tools.native import _core

_HEADER = re.compile(
    rb"(?i)\s*+c\s+dtk\s+format\s+2\s(?:\s*+c.*+)*+\s*+p cliques (\d{1,9}) (\d{1,10})\s"
)


def write_graph(instance: GraphInstance, stream: IO[bytes]) -> None:
    graph = instance.graph
    stream.writelines(comment_lines(instance.notes.as_json(), 2))
    stream.write(b"p cliques %d %d\n" % (len(graph), graph.num_edges))
    _core.write_vertices(graph, stream.write)


def read_if_graph(source: Source) -> GraphInstance | None:
    if not (header := _HEADER.match(source.data)):
        return None
    size, edges, top = int(header[1]), int(header[2]), header[0].split(b"\n")
    limits.require_within(
        size, limits.MAX_VERTICES, "too many vertices", "check the count", source.name
    )
    notes = parse_comments(
        source,
        (line for line in enumerate(top, 1) if line[1].lower().split()[:2] == [b"c", b"dtk"]),
    )
    with source.native_errors():
        graph = _core.read_vertices(source.data, header.end(), len(top), size, edges)
    if graph is None or not (known := notes_in(source, notes)).lists_vertices:
        raise cut_short(source, source.data.count(b"\n", 0, -1) + 1)
    return GraphInstance(graph, known)
