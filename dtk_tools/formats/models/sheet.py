"""Models from a spreadsheet: CSV or TSV with a column, or else a row, for each parameter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from dtk_tools.formats import tables
from dtk_tools.formats.models.pict import add_pict_rules
from dtk_tools.formats.models.sheet_parts import is_rule, parts_of
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.tuples.wanted import require_few_values

_Listed = list[tuple[int, str, list[str]]]  # the line, name and cells of each parameter
_BARE_RULE = re.compile(r"IF\s.*[=<>].*\sTHEN\s.*[=<>].*", re.IGNORECASE)
_OR_ROWS = "or for a parameter a line use --from rows"


def read_sheet(source: Source, *, by_rows: bool = False, case_sensitive: bool = False) -> Model:
    """`case_sensitive` is for the rules below the table."""
    parts = parts_of(source)
    rows = parts.rows(source)
    if len(rows) < 2 - by_rows:
        raise source.error("expected a line of parameters and their values below; add them", 1)
    for row in rows:
        if any(is_rule(cell) and cell.endswith(";") for cell in row.cells):
            raise source.error(
                "a cell holds a rule; put it alone on a line below the table", row.line
            )
        if any(_BARE_RULE.fullmatch(cell) for cell in row.cells):
            raise source.error(
                "this looks like a rule, but its parameters lack brackets; write them like [OS]",
                row.line,
            )
    _warn_of_prose(source, rows)
    if is_list_of_parameters(rows[0].cells):
        listed = _by_rows(rows[1:])
    else:
        listed = _by_rows(rows) if by_rows else _by_columns(source, rows)
    model = Model([], case_sensitive=True)
    names: set[str] = set()
    for line, name, cells in listed:
        name, values = (
            tables.restored(name),
            dict.fromkeys(map(tables.restored, filter(None, cells))),
        )
        if not name and not values:
            continue
        if not name or not values or name in names:
            what, advice = (
                ("row", "correct it") if by_rows else ("column", f"correct it, {_OR_ROWS}")
            )
            lack = f"'{name}' has no values" if not values else f"'{name}' stands twice"
            lack = lack if name else f"with the value '{next(iter(values))[:30]}' has no name"
            raise source.error(f"the {what} {lack}; {advice}", line)
        names.add(name)
        model.parameters.append(Parameter.plain(name, list(values)))
    require_few_values(sum(model.levels))
    if parts.rules:
        add_pict_rules(source, parts.rules, model, case_sensitive)
    return model


def _warn_of_prose(source: Source, rows: Sequence[tables.Row]) -> None:
    """A line that was commented out, or a note below the table."""
    for above, (line, (first, *others)) in pairwise(rows):
        is_note = line > above.line + 1 and not any(others) and re.search(r"\w: |(\S+ ){3}", first)
        if first.startswith("# ") or (is_note and "\n" not in "".join(above.cells)):
            source.warn(
                f"'{first[:40]}' is read as a value; if it is a remark, remove its line", line
            )


def is_list_of_parameters(headings: Sequence[str]) -> bool:
    pattern = r"(parameter|factor)s?( name)?(,((value|level|option)s? ?\d*)?)+"
    return re.fullmatch(pattern, ",".join(headings), re.IGNORECASE) is not None


def _by_columns(source: Source, rows: Sequence[tables.Row]) -> _Listed:
    (line, headings), *body = rows
    for row in body:
        if any(row.cells[len(headings) :]):
            raise source.error(
                f"more cells than the header has; quote a value that has the separator, {_OR_ROWS}",
                row.line,
            )
    columns = [
        (line, heading, [row.cells[at] for row in body if at < len(row.cells)])
        for at, heading in enumerate(headings)
    ]
    numbered = headings[0] in ("", "#") and all(map(str.isdigit, columns[0][2]))  # as by pandas
    return columns[numbered:]


def _by_rows(rows: Sequence[tables.Row]) -> _Listed:
    """Each row has a name, or goes on with the one above, and some of its values."""
    found: dict[str, tuple[int, str, list[str]]] = {}
    name = ""
    for line, (first, *rest) in rows:
        name = first or name
        cells = [part.strip() for part in rest[0].split(",")] if len(rest) == 1 else rest
        found.setdefault(name, (line, name, []))[2].extend(cells)
    return list(found.values())
