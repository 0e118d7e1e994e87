"""Stream format 2 for graphs: the edges themselves, and answers that list vertices."""

from __future__ import annotations

import re
from typing import IO

from dtk_tools import limits
from dtk_tools.formats.comments import comment_lines, cut_short, parse_comments
from dtk_tools.formats.source import Source
from dtk_tools.instances.formula import Instance, Solution, true_variables, with_true
from dtk_tools.native import _core
from dtk_tools.native._core import Graph

_HEADER = re.compile(
    rb"(?i)\s*+c\s+dtk\s+format\s+2\s(?:\s*+c.*+)*+\s*+p cliques (\d{1,9}) (\d{1,10})\s"
)


def write_graph(instance: Instance, graph: Graph, stream: IO[bytes]) -> None:
    stream.writelines(comment_lines(instance.notes, 2))
    stream.write(b"p cliques %d %d\n" % (len(graph), graph.num_edges))
    _core.write_vertices(graph, stream.write)


def read_if_graph(source: Source) -> Instance | None:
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
    if graph is None or notes.pop("format", None) != 2 or not lists_vertices(notes):
        raise cut_short(source, source.data.count(b"\n", 0, -1) + 1)
    return Instance.of_graph(graph, notes)


def lists_vertices(notes: dict[str, object]) -> bool:
    return (notes.get("kind"), notes.get("encoding")) == ("clique", "implicit")


def as_vertices(solution: Solution) -> bytes:
    return b" ".join(b"%d" % vertex for vertex in [*true_variables(solution), 0])


def from_vertices(text: bytes, size: int) -> Solution:
    """Raises ValueError unless the list is whole."""
    *vertices, end = map(int, text.split())
    if end or not all(0 < vertex <= size for vertex in vertices):
        raise ValueError(text[:20])
    return with_true(vertices, size)
