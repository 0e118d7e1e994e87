"""Pajek networks, of one mode or two, alone or in a project file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.formats.graphs import scores
from dtk_tools.formats.graphs.entries import links_of
from dtk_tools.formats.graphs.parsed import Choices, Parsed, distinct_names
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.native._core import EdgeList

_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# What a project file holds beside networks. Most have a *Vertices line of their own.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_RELATION_PREFIX = re.compile(r"\s*([0-9]{1,9})\s*:")
_TIMES = re.compile(r"\s\[[-\d\s,*]*\](?=\s|$)")  # as [1-4,7,9-*]


class _Section(NamedTuple):
    keyword: str
    number: int  # of its first line
    heading: str
    lines: list[tuple[int, str]]


def read_pajek(source: Source, choices: Choices) -> Parsed:
    """Our own, since networkx merges vertices that share a label and skips `*Edgeslist`."""
    sections = _sections(source)
    networks = list(_networks(source, sections))
    if not networks:
        raise source.error("no network with a '*Vertices N' line; add it", 1)
    if len(networks) > 1:
        source.warn(
            f"only the first of {len(networks):,} networks is read; "
            "for another, save it in a file of its own",
            networks[1][0].number,
        )
    network = _Network(source, networks[0][0], scored=bool(choices.bound))
    for section in networks[0][1:]:
        network.add_links(section)
    network.check_relations()
    if skipped := dict.fromkeys(s.keyword for s in sections if s.keyword in _OTHER_DATA):
        network.remarks.append(f"skipped {', '.join(f'*{word.title()}' for word in skipped)}")
    return network.parsed()


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in source.lines():
        text = line.strip()
        if keyword := re.match(r"\*([A-Za-z]*)", text):
            sections.append(_Section(keyword[1].lower(), number, text, []))
        elif text and not text.startswith("%"):
            if not sections or sections[-1].keyword == "network":
                raise source.error("expected '*Vertices N' first; add it", number)
            sections[-1].lines.append((number, text))
    return sections


def _networks(source: Source, sections: list[_Section]) -> Iterator[list[_Section]]:
    """Each is its *Vertices section and those with its links."""
    network: list[_Section] = []
    # An empty *Matrix may stand where *Network does, as the title of what follows.
    sections = [section for section in sections if section.lines or section.keyword != "matrix"]
    keywords = ["", *(section.keyword for section in sections), ""]
    for before, section, after in zip(keywords, sections, keywords[2:], strict=False):
        if section.keyword == "vertices":
            if before not in _OTHER_DATA or after in _LINKS:
                yield from [network] if network else []
                network = [section]
        elif section.keyword in _LINKS:
            if not network:
                raise source.error("expected '*Vertices N' first; add it", section.number)
            network.append(section)
        elif section.keyword not in ("network", *_OTHER_DATA):
            raise source.error(
                f"'{section.heading[:30]}' is not supported; remove that section, "
                "or save the network from Pajek as a .net file",
                section.number,
            )
    yield from [network] if network else []


class _Network:
    def __init__(self, source: Source, vertices: _Section, *, scored: bool) -> None:
        self._source, self._scored = source, scored
        self.remarks: list[str] = []
        self._ends: list[int] = []
        self._values: list[str] = []  # of the edges; those of a matrix only if scored
        self._relations: set[int] = set()  # that have links
        self._relation_names: dict[int, str] = {}
        self._size, self._first_mode = self._sizes(vertices)
        self._labels = dict(self._label(*line) for line in vertices.lines)

    def _sizes(self, vertices: _Section) -> tuple[int, int]:
        """Of the network, and of its first mode if there are two."""
        found = re.match(r"\S+\s+([0-9]{1,30})(?:\s+([0-9]{1,30}))?(\s|$)", vertices.heading)
        if not found or int(found[2] or 0) > int(found[1]):
            raise self._source.error(
                "expected '*Vertices N', and for two modes the size of the first; correct it",
                vertices.number,
            )
        limits.require_within(
            int(found[1]), limits.MAX_VERTICES, "too many vertices", "check the count",
            self._source.name,
        )  # fmt: skip
        return int(found[1]), int(found[2] or 0)

    def _vertex(self, word: str, number: int) -> int:
        if not (re.fullmatch("[0-9]{1,10}", word) and 1 <= int(word) <= self._size):
            raise self._source.error(
                f"expected a vertex from 1 to {self._size}, found '{word[:30]}'; correct it", number
            )
        return int(word) - 1

    def _label(self, number: int, text: str) -> tuple[int, str]:
        """networkx escapes quotation marks and backslashes. To Pajek itself a backslash is text."""
        key, *rest = (text if '"' in text else _TIMES.sub("", text)).split(maxsplit=1)
        vertex = self._vertex(key, number)
        if escaped := re.match(r'\d+\s+"((?:[^"\\]|\\["\\])*)"(\s|$)', text):
            return vertex, re.sub(r"\\(.)", r"\1", escaped[1])
        return vertex, _WORD.findall(rest[0])[0].strip('"') if rest else key

    def add_links(self, section: _Section) -> None:
        relation = 1  # Pajek's number for links that name none
        if named := re.match(r"\*\w+\s*:\s*([0-9]{1,9})\s*(.*)", section.heading):
            relation = int(named[1])
            self._relation_names.setdefault(relation, named[2].strip('"'))
        if section.keyword == "matrix":
            self._add_matrix(section)
            self._relations.add(relation)
            return
        for number, text in section.lines:
            prefix = _RELATION_PREFIX.match(text)
            self._relations.add(int(prefix[1]) if prefix else relation)
            text, timed = _TIMES.subn("", text[prefix.end() :] if prefix else text)
            if timed and "times ignored" not in self.remarks:
                self.remarks.append("times ignored")
            first, *rest = text.split() or [""]
            if section.keyword.endswith("list"):
                for word in rest:  # a minus sign marks a negative tie
                    self._add(
                        first, word.removeprefix("-"), "-1" if word[0] == "-" else "1", number
                    )
            else:
                # A word in the value's place starts the settings for drawing.
                valued = len(rest) > 1 and (scores.score_of(rest[1]) is not None or len(rest) == 2)
                self._add(first, "".join(rest[:1]), rest[1] if valued else "1", number)

    def _add(self, one: str, other: str, value: str, number: int) -> None:
        self._ends += (self._vertex(one, number), self._vertex(other, number))
        self._values.append(value)

    def _add_matrix(self, section: _Section) -> None:
        """With two modes, the rows are the first and the columns the second."""
        height, width = self._first_mode or self._size, self._size - self._first_mode
        entries = [entry for _, text in section.lines for entry in text.split()]
        if len(entries) != height * width:
            raise self._source.error(
                f"the matrix has {len(entries):,} entries, not {height} rows of {width}; correct it",
                section.number,
            )
        rows = [entries[at : at + width] for at in range(0, len(entries), width)]
        links = links_of(self._source, rows, scored=self._scored, first_column=self._first_mode)
        self._ends += links.ends
        self._values += map(repr, links.scores)
        self.remarks += links.remarks

    def check_relations(self) -> None:
        if len(self._relations) > 1:
            names = [self._relation_names.get(key) or str(key) for key in sorted(self._relations)]
            listed = ", ".join(names[:5]) + ", ..." * (len(names) > 5)
            self._source.warn(
                f"{len(names):,} relations ({listed}) are merged into one graph; "
                "if they do not belong together, remove the links of all but one"
            )

    def parsed(self) -> Parsed:
        edges, names = EdgeList(self._size, self._ends), Names.counting(self._size)
        if self._scored:
            edges.scores = scores.read_scores(self._source, self._values)
        if self._labels:
            labels = [self._labels.get(at, name) for at, name in enumerate(names)]
            names = distinct_names(labels, list(names), self.remarks)
        unused = not self._scored and scores.vary(self._values)
        return Parsed("Pajek", edges, names, self.remarks, unused_scores=unused)
