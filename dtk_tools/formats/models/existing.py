"""Tests that will run anyway: a table with parameter names above and values below."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from dtk_tools.errors import suggestion
from dtk_tools.formats import tables
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import Row
from dtk_tools.instances.model import Model, Parameter, Test

_TITLE_LINES = 5


class _Spellings:
    """Finds a name as it is spelled, or failing that, as a person or a spreadsheet changed it."""

    def __init__(self, names: Iterable[tuple[int, str]], *, defused: bool) -> None:
        self._exact: dict[str, int] = {}
        self._loose: dict[str | float, set[int]] = {}
        self._defused = defused
        for index, name in names:
            self._exact.setdefault(name, index)
            self._loose.setdefault(_loosely(name), set()).add(self._exact[name])

    def find(self, cell: str) -> int | None:
        spellings = (
            [tables.restored(cell), cell] if self._defused else [cell, tables.restored(cell)]
        )
        for spelling in spellings:
            if spelling in self._exact:
                return self._exact[spelling]
        alike = self._loose.get(_loosely(spellings[0]), ())
        return next(iter(alike)) if len(alike) == 1 else None

    def nearest(self, cell: str, otherwise: str) -> str:
        return suggestion(cell, self._exact, otherwise)


def _loosely(name: str) -> str | float:
    import unicodedata

    name = unicodedata.normalize("NFKC", name).lstrip("~").strip()
    return float(name) if tables.is_number(name) and len(name) < 16 else name.casefold()


def _columns(model: Model, *, defused: bool) -> _Spellings:
    return _Spellings(enumerate(parameter.name for parameter in model.parameters), defused=defused)


def read_existing(source: Source, model: Model, *, lenient: bool = False) -> list[Test]:
    """The separator is the one under which a line near the top has the most parameter names."""
    if source.is_blank:
        source.warn("this file is empty, so it has no row")
        return []
    columns = _columns(model, defused=True)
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
    return read_tests(source, rows[top:], model, defused=separator != "\t", lenient=lenient)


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
    names = _columns(model, defused=defused)
    line, headings = rows[0] if rows else Row(1, [])
    columns = [_find(names, heading) for heading in headings]
    known = [column for column in columns if column is not None]
    if not known and lenient:
        source.warn("no parameter of the model in this header, so no row counts", line)
        return []
    if not known:
        raise source.error(
            "no parameter of the model in this header; start with a line of their names", line
        )
    if len(set(known)) < len(known):
        raise source.error("a parameter heads two columns; remove one", line)
    for heading, column in zip(headings, columns, strict=True):
        if column is None and _unquoted(heading):
            source.warn(
                f"the column '{heading}' is no parameter and is skipped; {names.nearest(heading, 'remove it')}",
                line,
            )
    values = {column: _values(model.parameters[column], defused) for column in known}
    tests = []
    for line, cells in rows[1:]:
        if any(cells[len(columns) :]) and not lenient:
            raise source.error(
                "more cells than the header has; quote a value that has the separator", line
            )
        test = Test({}, source.name, line)
        for column, cell in zip(columns, cells, strict=False):
            if column is None:
                continue
            unsigned = cell.lstrip(model.negative_prefix)
            spellings = (cell, model.negative_prefix + unsigned) if unsigned else (cell,)
            found = (_find(values[column], spelling) for spelling in spellings)
            if (value := next((at for at in found if at is not None), None)) is not None:
                test.cells[column] = value
            elif _unquoted(cell).strip() not in ("", "*"):
                advice = values[column].nearest(cell, "correct it, or leave the cell empty")
                message = f"{model.parameters[column].name} has no value '{cell}'"
                if not lenient:
                    raise source.error(
                        f"{message}; {advice} (--stale warn goes on without it)", line
                    )
                source.warn(f"{message}, so that cell is left open", line)
        tests.append(test)
    return tests


def _values(parameter: Parameter, defused: bool) -> _Spellings:
    return _Spellings(
        ((at, name) for at, names in enumerate(parameter.values) for name in names), defused=defused
    )


def _find(spellings: _Spellings, cell: str) -> int | None:
    index = spellings.find(cell)
    return spellings.find(_unquoted(cell)) if index is None else index


def _unquoted(cell: str) -> str:
    """A spreadsheet puts quotes into TSV too."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
