"""Test rows on their way out. A suite may have 10^9 cells, so none is ever a Python object."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, cast

from dtk_tools.formats.sink import encoded
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import RowJoiner, true_in_any


class Legend(NamedTuple):
    """What the first variables of a solution stand for."""

    names: list[str]  # of the columns, as they are shown
    order: list[int]  # for each of them, its place among the solution's columns
    labels: list[str]  # for each variable
    columns: list[int]  # for each variable, where its column is shown


class Sheet:
    """Rows as they are held. Raises ValueError unless each has a value for each column."""

    def __init__(self, legend: Legend, solutions: Solutions) -> None:
        self.legend, self.solutions = legend, solutions
        self.used = true_in_any(solutions.held, len(legend.labels), len(legend.names))


class LazyRow(Mapping[str, str]):
    """A row that is spelled out only while it is looked at."""

    def __init__(self, sheet: Sheet, at: int) -> None:
        self.sheet, self.at = sheet, at

    @property
    def legend(self) -> Legend:
        return self.sheet.legend

    def values(self) -> Any:
        labels = self.legend.labels
        chosen = self.sheet.solutions.true_variables(self.at, len(labels))
        return [labels[chosen[column] - 1] for column in self.legend.order]

    def items(self) -> Any:
        return zip(self.legend.names, self.values(), strict=True)

    def __getitem__(self, name: str) -> str:
        value: str = dict(self.items())[name]
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self.legend.names)

    def __len__(self) -> int:
        return len(self.legend.names)


class RowTable:
    """`cells` has each (column, label) that occurs in the rows."""

    def __init__(self, rows: Sequence[Mapping[str, str]]) -> None:
        self._rows = rows
        self._lazy = cast("Sequence[LazyRow]", rows)
        if rows and all(isinstance(row, LazyRow) for row in rows):
            sheet = self._lazy[0].sheet
            self.cells = [(sheet.legend.columns[at], sheet.legend.labels[at]) for at in sheet.used]
        else:
            self._lazy = []
            self.cells = list({cell: None for row in rows for cell in enumerate(row.values())})

    def joined(self, piece: Callable[[int, str], str], separator: bytes) -> Iterator[bytes]:
        """Each row as the pieces for its cells. All are made at once, so no row can fail later."""
        pieces = {cell: encoded(piece(*cell)) for cell in self.cells}
        if not self._lazy:
            cells = (enumerate(row.values()) for row in self._rows)
            return (separator.join(map(pieces.__getitem__, row)) for row in cells)
        legend = self._lazy[0].legend
        every = [pieces.get(cell, b"") for cell in zip(legend.columns, legend.labels, strict=True)]
        joiner = RowJoiner(every, separator, legend.order)
        return (joiner.join(row.sheet.solutions.held, row.at) for row in self._lazy)


def sparse_rows(
    rows: Sequence[Mapping[str, str]],
    names: list[str],
    piece: Callable[[str], str],
    separator: bytes,
) -> Iterator[bytes]:
    """Rows that have only a few of the columns. No row can fail later."""
    place = {name: at for at, name in enumerate(names)}
    labels = dict.fromkeys(label for row in rows for label in row.values())
    pieces = {label: encoded(piece(label)) for label in labels}

    def joined(row: Mapping[str, str]) -> bytes:
        line, column = b"", 0
        for name in sorted(row, key=place.__getitem__):
            line += separator * (place[name] - column) + pieces[row[name]]
            column = place[name]
        return line + separator * (len(names) - 1 - column)

    return map(joined, rows)
