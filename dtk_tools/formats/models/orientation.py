"""PICT also takes a parameter a line with a comma for the colon, which looks like a sheet."""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dtk_tools.errors import log
from dtk_tools.formats import tables
from dtk_tools.formats.models.pict import Dialect
from dtk_tools.formats.models.sheet import is_list_of_parameters
from dtk_tools.formats.models.sheet_parts import Lines, Parts, parts_of
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model

_Cells = Sequence[list[str]]
_SURE, _LIKELY, _DOUBTFUL = logging.NOTSET, logging.INFO, logging.WARNING
_SHOWN_NAMES = 8


class Reading(NamedTuple):
    format: str
    doubt: int = _SURE  # the level at which to tell how a sheet was read

    def tell(self, source: Source, model: Model) -> None:
        if self.doubt == _SURE:
            return
        names = [parameter.name for parameter in model.parameters]
        shown = ", ".join(names[:_SHOWN_NAMES])
        shown += f" and {len(names) - _SHOWN_NAMES:,} more" if names[_SHOWN_NAMES:] else ""
        if self.format == "csv":
            unit, advice = "column", "if each line is one use --from rows, and if not, --from csv"
        else:
            unit = "line"
            advice = f"if each column is one use --from csv, and if not, --from {self.format}"
        log.log(
            self.doubt,
            "%s: each %s is read as a parameter (%s); %s",
            source.name,
            unit,
            shown,
            advice,
        )


def sheet_or_pict(source: Source, dialect: Dialect) -> Reading:
    if dialect.separator != ",":
        return Reading("pict")
    parts, named_sheet = parts_of(source), source.suffix in ("csv", "tsv")
    lines = [text.strip(" ") for _, text in parts.table if not text.lstrip().startswith("#")]
    if not lines:
        return Reading("pict")
    if _has_picts_signs(
        lines, named_sheet=named_sheet, any_colon=dialect.as_pict or bool(parts.rules)
    ):
        return Reading("pict", _SURE if ":" in lines[0] else _LIKELY)
    if not named_sheet and parts.separator == "," and not lines[0].startswith('"'):
        # PICT has no quoting, so a quotation mark need not be closed.
        return _of_a_text(parts, [tables.split_row(line, ",") for line in lines])
    rows = [row.cells for row in parts.rows(source)]
    if not rows or (not named_sheet and max(map(len, rows)) < 2):
        return Reading("pict")
    return _of_a_sheet(parts, rows)


def _has_picts_signs(lines: Sequence[str], *, named_sheet: bool, any_colon: bool) -> bool:
    colons = [re.match(r'[^,\t;"]*:', text) is not None for text in lines]
    if named_sheet:
        return colons[0] and 2 * sum(colons) > len(lines)
    if any(re.match(r"(?i)\s*(\{|(if|not)?[\s(]*\[)", text) for text in lines):
        return True
    return any(colons) if any_colon else 2 * sum(colons) > len(lines)


def _of_a_sheet(parts: Parts, rows: _Cells) -> Reading:
    """Columns, unless that cannot be meant. An empty cell is no reason to think so."""
    plain = parts.separator == "," and not any('"' in text for _, text in parts.table)
    by_rows = "pict" if plain and all(map(all, rows)) else "rows"
    if sure := _settled(rows, parts.rules, by_rows):
        return sure
    if not _may_be_names(rows):
        return Reading("csv", _LIKELY)
    longer = all(map(all, rows)) and max(map(len, rows)) > len(rows[0])
    if parts.separator == "," and (longer or _has_numbers_on_top(rows)):
        return Reading(by_rows, _DOUBTFUL)
    ragged = any(len(below) > len(above) for above, below in pairwise(rows))
    return Reading("csv", _DOUBTFUL if ragged else _LIKELY)


def _of_a_text(parts: Parts, rows: _Cells) -> Reading:
    """PICT's lines, unless only a sheet looks like that."""
    if sure := _settled(rows, parts.rules, "pict"):
        return sure
    if not _may_be_names(rows):
        return Reading("pict" if parts.rules else "csv", _LIKELY)
    numbered = len({cells[0].rstrip("0123456789") for cells in rows if cells[0][1:]}) < 2
    if numbered or _has_numbers_on_top(rows):
        return Reading("pict", _LIKELY)
    if not all(map(all, rows)) and _fills_its_columns(rows):
        return Reading("csv", _DOUBTFUL)
    longer = any(len(below) > len(above) for above, below in pairwise(rows))
    return Reading("pict", _LIKELY if longer else _DOUBTFUL)


def _settled(rows: _Cells, rules: Lines, by_rows: str) -> Reading | None:
    """By headings such as Parameter and Values, or by the names that the rules use."""
    if is_list_of_parameters(rows[0]) and rows[1:]:
        return Reading("csv")
    used = {
        name.strip().lower() for _, text in rules for name in re.findall(r"\[([^\]\[]*)\]", text)
    }
    on_top = used <= {cell.lower() for cell in rows[0]}
    on_the_left = used <= {cells[0].lower() for cells in rows}
    return None if on_top == on_the_left else Reading("csv" if on_top else by_rows)


def _may_be_names(rows: _Cells) -> bool:
    """Whether the first column can hold the names."""
    names = [cells[0] for cells in rows]
    return all(names) and len(set(names)) == len(names)


def _fills_its_columns(rows: _Cells) -> bool:
    """Whether each name on top has a value below it, and each value a name."""
    used = {at for cells in rows[1:] for at, cell in enumerate(cells) if cell}
    return used == {at for at, cell in enumerate(rows[0]) if cell}


def _has_numbers_on_top(rows: _Cells) -> bool:
    cells = list(filter(None, rows[0][1:]))
    return len(cells) > 1 and all(map(tables.is_number, cells))
