"""graph6 and sparse6, through networkx."""

from __future__ import annotations

import re

from dtk_tools import limits
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.native._core import EdgeList


def is_graph6(data: bytes) -> bool:
    if re.fullmatch(rb":?[?-~]+(\n+:?[?-~]+)*+\n*", data) is None:
        return False
    size, digits = _size(word := data.split()[0])
    return word.startswith(b":") or len(word) - digits == (size * (size - 1) // 2 + 5) // 6


def _size(word: bytes) -> tuple[int, int]:
    """The number of vertices, and the characters that it takes."""
    word = re.sub(rb"^(>>\w+<<)?:?", b"", word)
    marks = 2 if word.startswith(b"~~") else int(word.startswith(b"~"))
    digits, size = (1, 4, 8)[marks], 0
    for digit in word[marks:digits]:
        size = 64 * size + digit - 63
    return size, digits


def read_graph6(source: Source, choices: Choices) -> Parsed:
    import networkx

    word, *more = source.data.split()
    if more:
        raise source.error("several graphs; give one at a time", 2)
    limits.require_within(
        _size(word)[0], limits.MAX_VERTICES, "too many vertices", "check the file", source.name
    )
    sparse = word.startswith((b":", b">>sparse6<<"))
    format = "sparse6" if sparse else "graph6"
    try:
        graph = (networkx.from_sparse6_bytes if sparse else networkx.from_graph6_bytes)(word)
    except (networkx.NetworkXError, ValueError, LookupError) as error:
        raise source.error(f"not valid {format} ({error}); correct it, or use --from") from None
    edges = EdgeList(len(graph), [end for edge in graph.edges() for end in edge])
    return Parsed(format, edges, Names.counting(len(graph), 0))
