"""Models from a spreadsheet: CSV or TSV with a column for each parameter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from dtk_tools.formats import tables
from dtk_tools.formats.source import Source
from dtk_tools.model import (
    Model,
    Parameter,
    require_few_values,
)

_TITLE_LINES = 3


def _rows(source: Source) -> list[tables.Row]:
    lines = [text for _, text in source.lines() if text.strip()]
    hint = re.fullmatch(r"sep=(.)", lines[0]) if lines else None
    # Further down, only the longest column may be left, so the top lines show the separator.
    separator = hint[1] if hint else _separator(lines[:_TITLE_LINES])
    rows = list(tables.read_rows(source, separator))[bool(hint) :]
    rows = [row for row in rows if not re.match(r"#(\s|$)", row.cells[0]) or any(row.cells[1:])]
    for at, row in enumerate(rows[:_TITLE_LINES]):
        if len(list(filter(None, row.cells))) > 1:
            return rows[at:]
    return rows


def _separator(lines: list[str]) -> str:
    """The one that most of these lines have."""
    bare = [re.sub('"[^"]*"', "", line) for line in lines]
    return max("\t;,", key=lambda mark: sum(mark in line for line in bare))


def has_parameters_in_rows(source: Source) -> bool:
    """Whether its shape rules out that each column is a parameter."""
    rows = [row.cells for row in _rows(source)]
    if (
        not rows
        or not all(cells[0] for cells in rows)
        or len({cells[0] for cells in rows}) < len(rows)
    ):
        return False
    filled = [{at for at, cell in enumerate(cells) if cell} for cells in rows]
    if any(not below <= above for above, below in pairwise(filled)):
        return True
    return len(rows[0]) > 2 and all(tables.is_number(cell) for cell in rows[0][1:] if cell)


def read_sheet(source: Source) -> Model:
    rows = _rows(source)
    if len(rows) < 2:
        raise source.error("expected a line of parameters and their values below; add them", 1)
    (line, headings), *body = rows
    headings = [tables.restored(heading) for heading in headings]
    if _is_list_of_parameters(headings):
        columns = _listed(body)
    else:
        for row in body:
            if any(row.cells[len(headings) :]):
                raise source.error(
                    "more cells than the header has; quote a value that has the separator, "
                    "or for a parameter a line use --from pict",
                    row.line,
                )
        cells = [
            [row.cells[at] for row in body if at < len(row.cells)] for at in range(len(headings))
        ]
        columns = list(zip(headings, cells, strict=True))
        if not headings[0] and all(map(str.isdigit, cells[0])):  # pandas' row numbers
            del columns[0]
    model = Model([], case_sensitive=True)
    for name, values in columns:
        distinct = list(dict.fromkeys(map(tables.restored, filter(None, values))))
        if not name and not distinct:
            continue
        if not name or not distinct or any(name == other.name for other in model.parameters):
            raise source.error(
                f"the column '{name}' lacks values or a name of its own; correct it", line
            )
        model.parameters.append(Parameter.plain(name, distinct))
    require_few_values(sum(model.levels))
    return model


def _is_list_of_parameters(headings: Sequence[str]) -> bool:
    pattern = r"(parameter|factor)s?( name)?(,((value|level|option)s? ?\d*)?)+"
    return re.fullmatch(pattern, ",".join(headings), re.IGNORECASE) is not None


def _listed(rows: Sequence[tables.Row]) -> list[tuple[str, list[str]]]:
    """Under headings such as Parameter and Values, each row has a name and some of its values."""
    values: dict[str, list[str]] = {}
    name = ""
    for _, (first, *rest) in rows:
        name = first or name
        listed = [part.strip() for part in rest[0].split(",")] if len(rest) == 1 else rest
        values.setdefault(name, []).extend(listed)
    return list(values.items())
