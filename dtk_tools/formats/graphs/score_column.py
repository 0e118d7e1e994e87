"""Where the lines of an edge list have their scores."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dtk_tools.errors import counted, suggestion
from dtk_tools.formats.graphs import scores
from dtk_tools.formats.graphs.edge_table import EdgeTable
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.graphs.sample import Line
from dtk_tools.formats.tables import place_of

_ATTRIBUTE = re.compile(r"""[{,] ?['"]([^'"]+)['"]: ?([^,}]*)""")


def choose(table: EdgeTable, choices: Choices, top: int, header: bool | None) -> bool | None:
    """Sets the table's place of the scores. Returns `header`, which that may have settled."""
    if table.has_attributes:
        keys = re.findall(rb"""[{,] ?'([^'\n]+)':|[{,] ?"([^"\n]+)":""", _top_of(table))
        known = dict.fromkeys((single or double).decode() for single, double in keys)
        if choices.score is not None and repr(choices.score).encode() in table.source.data:
            known[choices.score] = None
        table.score_key = scores.score_attribute(table.source, choices, known)
        return header
    headings = _headings(table, top) if header is not False else []
    if choices.score is None:
        table.score_column, by_heading = _usual(table, choices, headings, top)
    else:
        table.score_column, by_heading = _named(table, choices.score, headings, top)
    if table.score_column in table.columns:
        raise table.source.error(
            f"column {table.score_column + 1} holds an end of the edges; "
            "correct --score, or name the ends with --columns"
        )
    if header or by_heading:
        _require_headed(table, len(headings), table.lines[top + 1 :])
    return by_heading or header


def described(table: EdgeTable, top: int, *, headed: bool) -> str:
    if table.score_key:
        return f"the scores are '{table.score_key}'"
    heading = "".join(_headings(table, top)[table.score_column :][:1]) if headed else ""
    return f"the scores are column {table.score_column + 1}" + f" ({heading})" * bool(heading)


def has_scores(table: EdgeTable, lines: Sequence[Line]) -> bool:
    """Whether something beside the ends looks like scores. Times and counters do not."""
    if table.has_attributes:
        found = _ATTRIBUTE.findall(_top_of(table).decode())
        return len({text for key, text in found if scores.SCORE_NAME.fullmatch(key)}) > 1
    return any(
        scores.vary(cells) and not all(re.fullmatch("[0-9]{9,}", cell) for cell in cells)
        for cells in (_cells(lines, at) for at in _further(table, lines))
    )


def _top_of(table: EdgeTable) -> bytes:
    data = table.source.data
    stop = data.find(b"\n", table.lines[-1].offset)
    return data[table.lines[0].offset : stop if stop >= 0 else None]


def _headings(table: EdgeTable, top: int) -> list[str]:
    return [""] * table.row_labels(top) + table.lines[top].cells


def _cells(lines: Sequence[Line], column: int) -> list[str]:
    return [line.cells[column] for line in lines if column < len(line.cells)]


def _further(table: EdgeTable, lines: Sequence[Line]) -> list[int]:
    """The columns after the first end, but for the second. Those before it label the rows."""
    width = max((len(line.cells) for line in lines), default=0)
    return [at for at in range(min(table.columns), width) if at not in table.columns]


def _named(table: EdgeTable, name: str, headings: list[str], top: int) -> tuple[int, bool]:
    if re.fullmatch("[1-9][0-9]{0,8}", name):
        if int(name) > (width := max(len(line.cells) for line in table.lines)):
            raise table.source.error(
                f"the table has only {counted(width, 'column')}; correct --score"
            )
        return int(name) - 1, False
    if (column := place_of(headings, name)) is None:
        advice = suggestion(name, headings, "give --score a heading, or a number from 1")
        raise table.source.error(f"no column is headed '{name}'; {advice}", table.lines[top].number)
    return column, True


def _usual(table: EdgeTable, choices: Choices, headings: list[str], top: int) -> tuple[int, bool]:
    """The column that is headed like scores, or else the only one with numbers, or the third."""
    below = table.lines[top + 1 :] or table.lines[top:]
    headed = [
        at
        for at, heading in enumerate(headings)
        if at not in table.columns and scores.SCORE_NAME.fullmatch(heading)
    ]
    if len(headed) > 1:
        names = " and ".join(headings[at] for at in headed)
        raise table.source.error(f"{names} could each be the score; name one with --score")
    if headed:
        return headed[0], True
    further = [at for at in _further(table, below) if any(_cells(below, at))]
    if not further:
        raise table.source.error(
            f"no column of scores follows the two ends; name one with --score, or leave out {choices.bound}"
        )
    numeric = [at for at in further if None not in map(scores.score_of, _cells(below, at))]
    column = numeric[0] if len(numeric) == 1 else further[0]
    if len(numeric) > 1:
        table.source.warn(
            f"several columns hold numbers, and column {column + 1} is taken for the scores; "
            "say which with --score"
        )
    return column, False


def _require_headed(table: EdgeTable, width: int, lines: Sequence[Line]) -> None:
    """A decimal comma without quotes splits a score in two."""
    for line in lines if table.separator == "," else ():
        if width > table.score_column and any(line.cells[width:]):
            raise table.source.error(
                "this row has more cells than the header; write scores with a decimal point, "
                "and quote names that hold a comma",
                line.number,
            )
