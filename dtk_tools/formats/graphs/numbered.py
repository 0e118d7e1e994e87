"""Formats whose vertices are 1 to n: DIMACS, Matrix Market and METIS."""

from __future__ import annotations

import re

from dtk_tools.errors import InputError
from dtk_tools.formats.graphs.entries import require_entry
from dtk_tools.formats.graphs.matrix import from_rows
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.graphs.scores import vary
from dtk_tools.formats.misplaced import binary_dimacs_preamble
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.limits import MAX_VERTICES
from dtk_tools.native import _core


def read_dimacs(source: Source, choices: Choices) -> Parsed:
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


def read_matrix_market(source: Source, choices: Choices) -> Parsed:
    first = source.data[:200].lstrip().split(b"\n")[0].lower().decode(errors="replace")
    banner = first if "matrixmarket" in first else ""
    if choices.bound and (kind := re.search("pattern|complex|skew-symmetric", banner)):
        raise source.error(
            f"a {kind[0]} matrix has no single score for a pair; leave out {choices.bound}", 1
        )
    if "array" in banner:
        return _read_array(source, choices, banner)
    with source.native_errors():
        edges = _core.read_coordinates(source.data, MAX_VERTICES, bool(choices.bound))
    parsed = Parsed("Matrix Market", edges, Names.counting(edges.size))
    if choices.bound or not re.search("real|integer|complex", banner):
        return parsed
    values = re.findall(rb"(?m)^[ \t]*\d+[ \t]+\d+[ \t]+([!-~]+)", source.data[:100_000])[1:]
    varied = vary(value.decode() for value in values)
    return parsed._replace(remarks=["matrix values ignored"], unused_scores=varied)


def _read_array(source: Source, choices: Choices, banner: str) -> Parsed:
    """Column by column, and of a symmetric matrix only the lower triangle."""
    lines = [(n, text.split()) for n, text in source.lines() if text.strip()[:1] not in ("", "%")]
    if not lines or not re.fullmatch(r"([0-9]{1,8}) \1", " ".join(lines[0][1])):
        raise source.error("expected the size of a square matrix, as '4 4'; correct it", 2)
    size, parts = int(lines[0][1][0]), 2 if "complex" in banner else 1
    entries = [(number, word) for number, words in lines[1:] for word in words]
    below = None if "general" in banner else int("skew" in banner)
    count = size * size if below is None else size * (size + 1 - 2 * below) // 2
    if len(entries) != parts * count:
        raise source.error(f"{len(entries):,} numbers, not {parts * count:,}; was it cut short?")
    places = (
        (row, column)
        for column in range(size)
        for row in range(0 if below is None else column + below, size)
        for _ in range(parts)
    )
    rows = [["0"] * size for _ in range(size)]
    for (row, column), (line, word) in zip(places, entries, strict=True):
        if require_entry(source, word, line) != 0:  # either part of a complex number counts
            rows[row][column] = word
    return from_rows(source, choices, rows)._replace(format="Matrix Market")


def read_metis(source: Source, choices: Choices) -> Parsed:
    with source.native_errors():
        edges = _core.read_metis(source.data, MAX_VERTICES)
    return Parsed("METIS", edges, Names.counting(edges.size), both_ways=True)


def read_if_metis(source: Source) -> Parsed | None:
    """Only METIS has a line for each vertex and every edge twice, just as its first line says."""
    if source.suffix in ("csv", "tsv", "edges", "mtx"):
        return None
    try:
        parsed = read_metis(source, Choices())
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
    if source.suffix == "graph" and not exact:
        exact = any(
            len(line.split()) != 2
            for line in source.data[:100_000].splitlines()
            if line[:1].isdigit()
        )
        return parsed if edges.size and exact else None
    return parsed if edges.size and exact and not edges.loops() else None
