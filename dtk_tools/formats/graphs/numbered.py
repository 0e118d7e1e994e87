"""Formats whose vertices are 1 to n: DIMACS, Matrix Market and METIS."""

from __future__ import annotations

import re

from dtk_tools.errors import InputError
from dtk_tools.formats.graphs.parsed import Parsed
from dtk_tools.formats.misplaced import binary_dimacs_preamble
from dtk_tools.formats.source import Source
from dtk_tools.limits import MAX_VERTICES
from dtk_tools.names import Names
from dtk_tools.native import _core


def read_dimacs(source: Source) -> Parsed:
    with source.native_errors():
        edges = _core.read_dimacs(source.data, MAX_VERTICES)
    if edges.declared_edges < 0 and not edges.size:
        raise source.error(
            "only comments, with no 'p' or 'e' line; for an edge list use --from edges", 1
        )
    remarks = ["no 'p' line"] if edges.declared_edges < 0 else []
    return Parsed("DIMACS", edges, Names.counting(edges.size), remarks)


def read_binary_dimacs(source: Source) -> Parsed | None:
    place = binary_dimacs_preamble(source)
    if place is None:
        return None
    preamble, end = source.raw[place], place.stop
    with source.native_errors():
        header = _core.read_dimacs(b"\n" + preamble.replace(b"\r", b" "), MAX_VERTICES)
        edges = _core.read_bit_triangle(source.raw[end:], header)
    return Parsed("binary DIMACS", edges, Names.counting(edges.size))


def read_matrix_market(source: Source) -> Parsed:
    banner = source.data[:200].lstrip().split(b"\n")[0].lower()
    if b"matrixmarket" in banner and b"array" in banner:
        raise source.error("Matrix Market's array format is not supported; use coordinates", 1)
    with source.native_errors():
        edges = _core.read_coordinates(source.data, MAX_VERTICES)
    ignored = ["matrix values ignored"] if re.search(rb"real|integer|complex", banner) else []
    return Parsed("Matrix Market", edges, Names.counting(edges.size), ignored)


def read_metis(source: Source) -> Parsed:
    with source.native_errors():
        edges = _core.read_metis(source.data, MAX_VERTICES)
    return Parsed("METIS", edges, Names.counting(edges.size), both_ways=True)


def read_if_metis(source: Source) -> Parsed | None:
    """Only METIS has a line for each vertex and every edge twice, just as its first line says."""
    if source.suffix in ("csv", "tsv", "edges", "mtx"):
        return None
    try:
        parsed = read_metis(source)
    except InputError:
        # Read as an edge list, a damaged METIS file would be a different graph.
        lengths = {
            len(line.split())
            for line in source.data[:100_000].split(b"\n")[1:-1]
            if line[:1].strip().isdigit()
        }
        if source.suffix == "graph" and lengths not in ({2}, {3}, set()):
            raise
        return None
    edges = parsed.edges
    exact = len(edges) == 2 * edges.declared_edges == 2 * edges.graph().num_edges
    return parsed if edges.size and (exact or source.suffix == "graph") else None
