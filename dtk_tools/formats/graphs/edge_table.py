"""A table with an edge a line: which columns hold the ends, and reading them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dtk_tools import limits
from dtk_tools.errors import counted, suggestion
from dtk_tools.formats import tables
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.graphs.sample import TITLE_LINES, Sample
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import place_of
from dtk_tools.instances.graphs.names import WHOLE, Numbers
from dtk_tools.native import _core
from dtk_tools.native._core import EdgeList

_ROLE = r"([ _.-]?(node|vertex))?([ _.-]?(id|name))?"
SOURCE = re.compile(rf"(source|src|from|start){_ROLE}|(node|vertex|id|name|user)[ _.-]?[1a]", re.I)
TARGET = re.compile(
    rf"(target|dst|dest|destination|to|end){_ROLE}|(node|vertex|id|name|user)[ _.-]?[2b]", re.I
)


class EdgeTable(Sample):
    def __init__(self, source: Source, choices: Choices) -> None:
        super().__init__(source, choices)
        self._marks_are_names = choices.comments is False
        self.columns = (0, 1)
        self.score_column, self.score_key = -1, ""  # the key is in networkx's attributes
        self.comma_scores: list[str] = []
        self.comments: list[tuple[int, str]] = []  # that could be edges
        self.ragged = (0, "")

    def read_from(self, index: int) -> tuple[EdgeList, list[str] | Numbers]:
        """Vertices that are all numbers go in ascending order."""
        if index >= len(self.lines):
            return EdgeList(0, []), Numbers([])
        # From the very top, so that the comments there are looked at too.
        number, offset = self.lines[index][:2] if index else (1, 0)
        with self.source.native_errors():
            found = _core.read_named_edges(
                self.source.data, offset, number, self.separator, self.columns,
                self.score_column, self.score_key, self._marks_are_names, limits.MAX_VERTICES,
            )  # fmt: skip
        edges, names, ranges, self.comments, self.ragged, self.comma_scores = found
        limits.require_within(
            edges.size,
            limits.MAX_VERTICES,
            "too many vertices",
            "split the graph",
            self.source.name,
        )
        if ranges is not None:
            return edges, Numbers(ranges)
        if not all(map(WHOLE.fullmatch, names)):
            return edges, names
        place = {number: at for at, number in enumerate(sorted(map(int, names)))}
        edges.renumber([place[int(name)] for name in names], len(names))
        return edges, Numbers.of(place)

    def ends(self, index: int) -> list[str]:
        cells = self.lines[index].cells
        return [cells[at] for at in self.columns if at < len(cells)]

    def choose(self, wanted: Sequence[str | int]) -> int | None:
        """Takes the columns by name, or else by number. Returns the line with the names."""
        words = [str(column) for column in wanted]
        numbers = all(re.fullmatch("[1-9][0-9]{0,8}", word) for word in words)
        for index, line in enumerate([] if numbers else self.lines[:TITLE_LINES]):
            places = [place_of(line.cells, word) for word in words]
            if places[0] is not None and places[1] is not None:
                self.columns = (
                    places[0] + self.row_labels(index),
                    places[1] + self.row_labels(index),
                )
                return index
        if not numbers:
            headings = self.lines[self.titles()].cells
            word = next((word for word in words if place_of(headings, word) is None), words[0])
            advice = suggestion(word, headings, "give two headings, or two numbers from 1")
            raise self.source.error(f"no column is headed '{word}'; {advice}", self.lines[0].number)
        self.columns = (int(words[0]) - 1, int(words[1]) - 1)
        if max(self.columns) >= (width := len(self.lines[-1].cells)):
            raise self.source.error(
                f"the table has only {counted(width, 'column')}; correct --columns"
            )
        return None

    def row_labels(self, header: int) -> bool:
        """R writes a label before each row, and no heading above those."""
        below = [line.cells for line in self.lines[header + 1 :]]
        labels = {cells[0] for cells in below if len(cells) == len(self.lines[header].cells) + 1}
        if not below or len(labels) < len(below):
            return False
        quoted = all(line.text.lstrip().startswith('"') for line in self.lines[header:])
        return quoted or labels == set(map(str, range(1, len(below) + 1)))

    def surely_an_edge(self, index: int) -> bool:
        """It has two numbers: too small to count the vertices, or in the order of the rest."""
        cells = self.ends(index)
        below = [self.ends(at) for at in range(index + 1, len(self.lines))]
        if len(cells) < 2 or not all(
            WHOLE.fullmatch(end) for ends in [cells, *below] for end in ends
        ):
            return False
        pairs = [tuple(map(int, ends)) for ends in [cells, *below]]
        falling = all(len(pair) == 2 and pair[0] > pair[1] for pair in pairs) and len(pairs) > 2
        in_line = falling and pairs == sorted(pairs, reverse=True) and pairs[0][0] == pairs[1][0]
        return in_line or int(cells[0]) < len({end for ends in below for end in ends})

    def named_header(self) -> int | None:
        """The line that names a source and a target column, which need not be the first two."""
        for index, line in enumerate(self.lines[:TITLE_LINES]):
            ends = [
                [at for at, cell in enumerate(line.cells) if role.fullmatch(cell)]
                for role in (SOURCE, TARGET)
            ]
            if all(ends) and not any(
                line.cells[ends[0][0]] in later.cells for later in self.lines[index + 1 :]
            ):
                shift = self.row_labels(index)
                self.columns = (ends[0][0] + shift, ends[1][0] + shift)
                return index
        return None

    def titles(self) -> int:
        """How many lines at the top have one cell, and no number in it."""
        for index, line in enumerate(self.lines[:TITLE_LINES]):
            filled = list(filter(None, line.cells))
            if len(filled) > 1 or all(map(tables.is_number, filled)):
                return index
        return 0
