"""Tests that will run anyway: a table with parameter names above and values below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from dtk_tools.formats import tables
from dtk_tools.formats.models.json_suites import is_json_suite, read_json_suite
from dtk_tools.formats.models.spellings import Spellings, unquoted
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import Row
from dtk_tools.instances.model import Model, Test

_TITLE_LINES = 5


class Header:
    """The first row of a table. `columns` has the parameter of each heading, or None."""

    def __init__(self, source: Source, row: Row, model: Model, *, defused: bool) -> None:
        self._source, self._model, (self.line, self.headings) = source, model, row
        self._names = Spellings.of_columns(model, defused=defused)
        self.columns = list(map(self._names.find, self.headings))
        known = [column for column in self.columns if column is not None]
        if len(set(known)) < len(known):
            raise source.error("a parameter heads two columns; remove one", self.line)
        self.values = {c: Spellings.of_values(model.parameters[c], defused=defused) for c in known}

    def require_known(self) -> None:
        if not self.values:
            raise self._source.error(
                "no parameter of the model in this header; start with a line of their names",
                self.line,
            )

    def require_room(self, row: Row) -> None:
        if any(row.cells[len(self.columns) :]):
            raise self._source.error(
                "more cells than the header has; quote a value that has the separator", row.line
            )

    def warn_of_unknown(self) -> None:
        for heading, column in zip(self.headings, self.columns, strict=True):
            if column is None and unquoted(heading):
                advice = self._names.nearest(heading, "remove it")
                self._source.warn(
                    f"the column '{heading}' is no parameter and is skipped; {advice}", self.line
                )

    def value(self, column: int, cell: str) -> int | None:
        prefix, value = self._model.negative_prefix, self.values[column].find(cell)
        if value is None and (unsigned := cell.lstrip(prefix)):
            return self.values[column].find(prefix + unsigned)
        return value


def read_table(source: Source, model: Model) -> tuple[list[Row], str]:
    """From the header on, and the separator: that under which a line near the top has the most
    parameter names."""
    columns = Spellings.of_columns(model, defused=True)
    head = list(islice((line for _, line in source.lines() if line.strip(" \t,;")), _TITLE_LINES))

    def known(cells: Sequence[str]) -> int:
        return len({columns.find(cell) for cell in cells} - {None})

    separator = max(
        "\t,;|",
        key=lambda mark: max((known(tables.split_row(line, mark)) for line in head), default=0),
    )
    if separator == "\t":  # verbatim, as PICT and we write it
        rows = [
            Row(n, [cell.strip() for cell in line.split("\t")])
            for n, line in source.lines()
            if line.strip()
        ]
    else:
        rows = list(tables.read_rows(source, separator))
    top = max(
        range(min(len(rows), _TITLE_LINES)),
        key=lambda at: known([c.strip('"') for c in rows[at].cells]),
        default=0,
    )
    return rows[top:], separator


def read_existing(source: Source, model: Model, *, lenient: bool = False) -> list[Test]:
    if source.is_blank:
        source.warn("this file is empty, so it has no row")
        return []
    if is_json_suite(source):
        return read_tests(source, read_json_suite(source, model)[1], model, lenient=lenient)
    rows, separator = read_table(source, model)
    return read_tests(source, rows, model, defused=separator != "\t", lenient=lenient)


def read_tests(
    source: Source,
    rows: Sequence[Row],
    model: Model,
    *,
    defused: bool = False,
    lenient: bool = False,
) -> list[Test]:
    """The first row is the header. An empty cell or `*` is open, unless that is a value's name.

    With `lenient` so is an unknown value, after a warning."""
    header = Header(source, rows[0] if rows else Row(1, []), model, defused=defused)
    if lenient and not header.values:
        source.warn("no parameter of the model in this header, so no row counts", header.line)
        return []
    header.require_known()
    header.warn_of_unknown()
    tests = []
    for row in rows[1:]:
        if not lenient:
            header.require_room(row)
        tests.append(test := Test({}, source.name, row.line))
        for column, cell in zip(header.columns, row.cells, strict=False):
            if column is None:
                continue
            if (value := header.value(column, cell)) is not None:
                test.cells[column] = value
            elif not is_open(cell) and (cell != "?" or column not in model.hidden):  # a result
                advice = header.values[column].nearest(cell, "correct it, or leave the cell empty")
                message = f"{model.parameters[column].name} has no value '{cell}'"
                if not lenient:
                    raise source.error(
                        f"{message}; {advice} (--stale warn goes on without it)", row.line
                    )
                source.warn(f"{message}, so that cell is left open", row.line)
    return tests


def is_open(cell: str) -> bool:
    return unquoted(cell).strip() in ("", "*")
