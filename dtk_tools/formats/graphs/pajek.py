"""Pajek networks, of one mode or two."""

from __future__ import annotations

import re

from dtk_tools import limits
from dtk_tools.formats.graphs.entries import is_link, require_entry
from dtk_tools.formats.graphs.parsed import Choices, Parsed, distinct_names
from dtk_tools.formats.source import Source
from dtk_tools.names import Names
from dtk_tools.native._core import EdgeList

_PAJEK_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")


def _label(line: str, words: list[str]) -> str:
    """networkx escapes quotation marks and backslashes. To Pajek itself a backslash is text."""
    if escaped := re.match(r'\s*\d+\s+"((?:[^"\\]|\\["\\])*)"(\s|$)', line):
        return re.sub(r"\\(.)", r"\1", escaped[1])
    return words[min(1, len(words) - 1)].strip('"')


def read_pajek(source: Source, choices: Choices) -> Parsed:
    """Our own, since networkx merges vertices that share a label and skips `*Edgeslist`."""
    size, section, ends = -1, "", list[int]()
    first_mode = 0  # its vertices, if there are two
    entries: list[str] = []  # of a matrix
    labels: dict[int, str] = {}

    def vertex(word: str) -> int:
        if not (re.fullmatch("[0-9]{1,10}", word) and 1 <= int(word) <= size):
            raise source.error(
                f"expected a vertex from 1 to {size}, found '{word[:30]}'; correct it", number
            )
        return int(word) - 1

    for number, line in source.lines():
        words = re.findall(r'"[^"]*"|\S+', line)
        if not words or words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            ends += _matrix_ends(source, entries, size, first_mode)
            section, entries = words[0][1:].lower(), []
            if (
                section == "vertices"
                and size < 0
                and re.fullmatch("[0-9]{1,30}", "".join(words[1:2]))
            ):
                size = int(words[1])
                first_mode = (
                    vertex(words[2]) + 1 if re.fullmatch("[1-9][0-9]*", "".join(words[2:3])) else 0
                )
                limits.require_within(
                    size, limits.MAX_VERTICES, "too many vertices", "check the count", source.name
                )
            elif section != "network" and (size < 0 or section not in _PAJEK_LINKS):
                raise source.error(
                    f"'{line.strip()[:30]}' is not supported here; keep one network", number
                )
        elif section == "vertices":
            labels[vertex(words[0])] = _label(line, words)
        elif section == "matrix":
            entries += words
        elif section in _PAJEK_LINKS:
            # In a list, a minus sign marks a negative tie.
            signless = [word.removeprefix("-") for word in words[1:]]
            others = signless if section.endswith("list") else words[1:2] or [""]
            ends += [vertex(end) for other in others for end in (words[0], other)]
        else:
            raise source.error("expected '*Vertices N' first; add it", number)
    if size < 0:
        raise source.error("no '*Vertices N' line; add it", 1)
    ends += _matrix_ends(source, entries, size, first_mode)
    names, remarks = Names.counting(size), list[str]()
    if labels:
        names = distinct_names(
            [labels.get(at, name) for at, name in enumerate(names)], list(names), remarks
        )
    return Parsed("Pajek", EdgeList(size, ends), names, remarks)


def _matrix_ends(source: Source, entries: list[str], size: int, first_mode: int) -> list[int]:
    """With two modes, the rows are the first and the columns the second."""
    width = size - first_mode
    if entries and len(entries) != (first_mode or size) * width:
        raise source.error(
            f"the matrix has {len(entries):,} entries, not {first_mode or size} rows of {width}; correct it"
        )
    values = (require_entry(source, entry) for entry in entries)
    places = (divmod(at, width) for at, value in enumerate(values) if is_link(value))
    return [end for row, column in places for end in (row, first_mode + column)]
