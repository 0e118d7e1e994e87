"""Test rows on their way out. A suite may have 10^9 cells, so none is ever a Python object."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from dtk_tools.formats.sink import encoded
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import RowJoiner, true_in_any


class Legend(NamedTuple):
    """What the first variables of a solution stand for."""

    names: list[str]  # of the columns, as they are shown
    order: list[int]  # for each of them, its place among the solution's columns
    labels: list[str]  # for each variable
    columns: list[int]  # for each variable, where its column is shown


class Sheet(Sequence[dict[str, Any]]):
    """Decoded solutions, each made only while it is looked at. Raises ValueError unless each has a
    value for each column."""

    def __init__(self, legend: Legend, solutions: Solutions, gains: list[int]) -> None:
        self.legend, self.solutions, self.gains = legend, solutions, gains
        self.used = true_in_any(solutions.held, len(legend.labels), len(legend.names))

    def __len__(self) -> int:
        return len(self.gains)

    def __getitem__(self, at: Any) -> Any:
        return {"gain": self.gains[at], "row": LazyRow(self, at % len(self))}


def gains_of(solutions: Sequence[dict[str, Any]]) -> list[int]:
    return solutions.gains if isinstance(solutions, Sheet) else [s["gain"] for s in solutions]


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

    def __init__(self, solutions: Sequence[dict[str, Any]]) -> None:
        self._solutions = solutions
        if isinstance(solutions, Sheet):
            legend = solutions.legend
            self.cells = [(legend.columns[at], legend.labels[at]) for at in solutions.used]
        else:
            cells = (cell for own in solutions for cell in enumerate(own["row"].values()))
            self.cells = list(dict.fromkeys(cells))

    def joined(self, piece: Callable[[int, str], str], separator: bytes) -> Iterator[bytes]:
        """Each row as the pieces for its cells. All are made at once, so no row can fail later."""
        pieces, sheet = {cell: encoded(piece(*cell)) for cell in self.cells}, self._solutions
        if not isinstance(sheet, Sheet):
            cells = (enumerate(solution["row"].values()) for solution in sheet)
            return (separator.join(map(pieces.__getitem__, row)) for row in cells)
        legend = sheet.legend
        every = [pieces.get(cell, b"") for cell in zip(legend.columns, legend.labels, strict=True)]
        joiner = RowJoiner(every, separator, legend.order)
        return map(joiner.join, repeat(sheet.solutions.held), range(len(sheet)))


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
