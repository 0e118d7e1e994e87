"""Tells the format of a graph file from its content, or else from its name."""

from __future__ import annotations

import json
import re

from dtk_tools.formats.graphs.graph6 import is_graph6
from dtk_tools.formats.markup import xml_root_name
from dtk_tools.formats.source import Source

_SIGNS = (
    ("mtx", rb"\A\s*%+\s*MatrixMarket"),
    ("graph6", rb"\A\s*>>(graph|sparse)6<<"),
    ("json", rb'\A\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{]\s*["\d-])'),
    ("pajek", rb"^[ \t]*\*vertices\s+\d"),
    ("gml", rb'^[ \t]*(\w+[ \t]+("[^"]*"|\d+)[ \t]+)*+graph\s*\['),
    ("adjlist", rb"\A#.*\n# GMT "),
    ("adjlist", rb"\A(\s*#.*+)*+\s*(\d+:( +[\d, \[\]]*+)?\n\s*+){3}"),
    (
        "dimacs",
        rb"\A(\s*^[ \t]*[c%#].*+)*+\s*(p[ \t]+(edge|col|clq|sp|\w+[ \t]+\d+[ \t]+\d)|[env][ \t]+\d+[ \t]+\d)",
    ),
    ("dimacs", rb"\A(\s*^[ \t]*c([ \t].*+)?$)++\s*\Z"),
)
_BY_SUFFIX = ("gml", "graphml", "gexf", "metis", "sif", "adjlist", "lgl", "json", "tgf")
_TGF_SAMPLE_BYTES = 20_000


def recognise(source: Source) -> str | None:
    """None for numbers and names in columns, which take a closer look."""
    head = source.data[:100_000]
    if (root := xml_root_name(source)) in ("graphml", "gexf"):
        return root
    if root is not None:
        raise source.error(f"XML with the root <{root}> is not read; export it as GraphML")
    if re.match(rb"\s*<(\?xml|graphml|gexf|!)", head):
        return "gexf" if b"<gexf" in head else "graphml"
    is_list = re.match(rb"\s*\[\s*[\[{]", head)  # of edges, whatever the file is called
    if (source.suffix in ("jsonl", "ndjson") and not is_list) or _is_json_lines(head):
        return "jsonl"
    for format, sign in _SIGNS:
        if re.search(sign, head, re.IGNORECASE | re.MULTILINE):
            return format
    if _is_tgf(source.data):
        return "tgf"
    if source.suffix in ("col", "clq", "dimacs", "mis") and not head.lstrip()[:1].isdigit():
        return "dimacs"
    if source.suffix in ("g6", "s6") or is_graph6(source.data):
        return "graph6"
    if re.match(rb"(# \S+\n(\S+( [-\d.e]+)?\n)*+){2}", head) and re.search(rb"(?m)^[^#\s]+$", head):
        return "lgl"
    return source.suffix if source.suffix in _BY_SUFFIX else None


def _is_json_lines(head: bytes) -> bool:
    """The first line is a whole object or array, and another follows."""
    if not (first := re.match(rb"\s*([\[{].*[\]}]),?[ \t]*\n\s*[\[{]", head)):
        return False
    try:
        json.loads(first[1])
    except (ValueError, RecursionError):
        return False
    return True


def _is_tgf(data: bytes) -> bool:
    """Each line above a lone # starts with another id, and most lines below with two of those."""
    if data[:100].lstrip().startswith((b"#", b"%")) or b"#" not in data:
        return False
    if not (mark := re.search(rb"\n[ \t]*#[ \t]*(\n|\Z)", data)):
        return False
    vertices = [line.split() for line in data[: mark.start()].decode().split("\n") if line.strip()]
    ids = {words[0] for words in vertices}
    if not ids or len(ids) < len(vertices):
        return False
    below = data[mark.end() : mark.end() + _TGF_SAMPLE_BYTES].decode(errors="ignore")
    edges = [line.split()[:2] for line in below.split("\n") if line.strip()]
    if not edges:
        return ids == {str(at + 1) for at in range(len(ids))}
    return 2 * sum(len(ends) == 2 and ids.issuperset(ends) for ends in edges) >= len(edges)
