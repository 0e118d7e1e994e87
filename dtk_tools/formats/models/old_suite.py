"""The suite that an earlier run wrote, read against a model that may have changed since."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dtk_tools.formats import tables
from dtk_tools.formats.models import configurations
from dtk_tools.formats.models.existing import Header, is_open, read_table
from dtk_tools.formats.models.json_suites import is_json_suite, read_json_suite
from dtk_tools.formats.models.spellings import Spellings, unquoted
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import Row
from dtk_tools.instances.model import Model, Test


class OldRow(NamedTuple):
    test: Test  # the cells that the model still knows
    texts: dict[str, str]  # of all cells that are not open, by their column's name


class OldSuite(NamedTuple):
    format: str
    columns: Sequence[str] = ()
    rows: Sequence[OldRow] = ()
    files: Mapping[str, bytes] = {}  # as they stand


def read_old_suite(path: str, model: Model, encoding: str | None) -> OldSuite:
    """Before the first run there is none, and its name gives the format."""
    if os.path.isdir(path) or path.endswith(os.sep):
        sources = configurations.sources_of(path, encoding) if os.path.isdir(path) else []
        return _of_configurations(sources, model)
    by_suffix = {".csv": "csv", ".json": "github" if model.parameters[0].typed else "json"}
    first_run = OldSuite(by_suffix.get(os.path.splitext(path)[1].lower(), "tsv"))
    if path != "-" and not os.path.exists(path):
        return first_run
    source = Source.beside(path, encoding)
    if configurations.format_of(source, model):
        return _of_configurations([source], model)
    if source.is_blank:
        source.warn("this file is empty, so no row is kept; to update a suite use -o, and not >")
        return first_run
    if is_json_suite(source):
        format, rows = read_json_suite(source, model)
    else:
        rows, separator = read_table(source, model)
        is_csv = source.suffix == "csv" and len(rows[0].cells if rows else ()) < 2
        format = "tsv" if separator == "\t" and not is_csv else "csv"
    return _of_table(source, rows or [Row(1, [])], model, format)


def _of_table(source: Source, rows: list[Row], model: Model, format: str) -> OldSuite:
    header = Header(source, rows[0], model, defused=format == "csv")
    header.require_known()
    names = [
        unquoted(heading) if column is None else model.parameters[column].name
        for heading, column in zip(header.headings, header.columns, strict=True)
    ]
    old = []
    for row in rows[1:]:
        header.require_room(row)
        old.append(OldRow(test := Test({}, source.name, row.line), texts := {}))
        for name, column, cell in zip(names, header.columns, row.cells, strict=False):
            value = None if column is None else header.value(column, cell)
            if column is not None and value is not None:
                test.cells[column] = value
                texts[name] = _spelling(cell, model.parameters[column].values[value], format)
            elif not is_open(cell):
                texts[name] = cell
        if not test.cells and not any(row.cells[1:]) and len(names) > 1:
            raise source.error("this line is no row of the suite; remove it", row.line)
    return OldSuite(format, [*filter(None, names)], old, {source.name: source.raw})


def _spelling(cell: str, names: list[str], format: str) -> str:
    """The name that the cell has, if it is one but for the format's own marks."""
    if cell in names:
        return cell
    marked = (cell, tables.restored(cell), unquoted(cell))
    alike = (name for name in names if name.strip() in marked or format == "github")
    return next(alike, cell)


def _of_configurations(sources: list[Source], model: Model) -> OldSuite:
    names, rows = Spellings.of_columns(model), []
    for source in sources:
        test = configurations.read_configuration(source, model, stale="ignore")
        stated = configurations.stated(source, model)
        gone = {name: str(value) for name, value, _ in stated if names.find(name) is None}
        if gone and not test.cells:
            raise source.error("it names no feature of the model; move it out of the suite")
        rows.append(OldRow(test, gone))
    formats = {configurations.format_of(source, model) for source in sources}
    shown = [p.name for at, p in enumerate(model.parameters) if at not in model.hidden]
    return OldSuite(
        "config" if formats == {"config"} else "featureide",
        [*shown, *{name: 0 for row in rows for name in row.texts}],
        rows,
        {source.name: source.raw for source in sources},
    )
