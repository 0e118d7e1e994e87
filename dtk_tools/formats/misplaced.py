"""Tells a user who gave the right file to the wrong command which one it needs."""

from __future__ import annotations

import re
from typing import Literal

from dtk_tools.errors import InputError
from dtk_tools.formats.source import Source

Content = Literal["instance", "answer", "graph", "model", "sets"]

_ADVICE: dict[Content, str] = {
    "instance": "this is an instance; solve it with dtk-solve -k K, memkc or run-maxsat",
    "answer": "this is an answer; show it with decode-solution",
    "graph": "this looks like a graph; turn it into an instance with graph2dtk",
    "model": "this looks like a test model; turn it into an instance with ca2dtk",
    "sets": "this looks like a list of sets; turn it into an instance with sets2dtk",
}
_SURE_SIGNS: list[tuple[Content, bytes]] = [
    ("answer", rb"^c dtk \+?answer |^s (OPTIMUM FOUND|(UN)?SATISFIABLE|UNKNOWN)\s*$"),
    ("instance", rb"^c dtk (size|kind) |^p\s+w?cnf\s+\d|^h( -?[1-9]\d*)+ 0$"),
    ("graph", rb"^p\s+(edges?|col|clq)\s+\d|^%+MatrixMarket|<graphml|^\*vertices|^graph\s*\["),
    ("model", rb"^\[(system|parameter)\]"),
]
_LIKELY_SIGNS: list[tuple[Content, bytes]] = [
    ("answer", rb"\A(c .*\n)*+o \d+.*\n[cosv] "),
    ("graph", rb"^e\s+\d+\s+\d+|^(\w+[ \t,;]+[1-9]\d*[ \t]*\n){2}|^(source|from)[,;\t]"),
    ("graph", rb"\A(\s*[#%].*+)*+\s*((\d+[ \t]+)+[1-9]\d*[ \t]*\n){2}"),
    ("graph", rb"\A(\s*#.*+)*+\s*([^\n:,;]+[,;][^\n:]+\n){2}"),
    ("model", rb"\A(\s*#.*+)*+\s*(\w[\w ]*+:[ \t][^,\n]*,.*+\s*+){2}"),
]


def content_of(source: Source, *, unsure: bool = False) -> Content | None:
    """What the start of the input shows it to be. `unsure` admits weaker signs."""
    head = source.data[:20_000]
    for content, sign in _SURE_SIGNS + (_LIKELY_SIGNS if unsure else []):
        if re.search(sign, head, re.MULTILINE | re.IGNORECASE):
            return content
    return None


def binary_dimacs_preamble(source: Source) -> slice | None:
    """Such a file has a line with the length of an ASCII preamble, that, and a bit matrix."""
    start = re.match(rb"(\d{1,9})[ \r]*\n(?=[cp]\s)", source.raw)
    if not start:
        return None
    preamble = slice(start.end(), start.end() + int(start[1]))
    return preamble if re.search(rb"(?m)^p\s+\w+\s+\d+\s+\d", source.raw[preamble]) else None


def is_pairs(source: Source) -> bool:
    """Two numbers a line, as in an edge list. If the last is 0, that also parses as WCNF."""
    pairs = re.match(rb"(\s*#.*+)*+\s*(\d+[ \t]+\d+[ \t]*(\n\s*|\Z)){2,50}", source.data)
    if not pairs or not (pairs.end() == len(source.data) or pairs[0].count(b"\n") >= 50):
        return False
    return re.search(rb"(?m)[ \t][1-9]\d*[ \t]*$", pairs[0]) is not None


def is_list_of_sets(source: Source) -> bool:
    return bool(re.match(rb"(\s*#.*+)*+\s*(\w[^\n:]*+:[ \t][^,\n]++\s*+){2}", source.data))


def refuse(source: Source, content: Content) -> InputError:
    return source.error(_ADVICE[content], 1)


def require_content(source: Source, *wanted: Content, unsure: bool = False) -> None:
    content = content_of(source, unsure=unsure)
    if content is not None and content not in wanted:
        raise refuse(source, content)
