"""A decoded answer as text, CSV, TSV or JSON."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice

from dtk_tools.errors import counted, printable
from dtk_tools.formats import tables
from dtk_tools.formats.row_table import RowTable, gains_of, sparse_rows
from dtk_tools.formats.sink import Printed, encoded
from dtk_tools.formats.verdicts import Decoded, coverage, percent, verdict, words_of

_CELLS_AT_ONCE = 20_000
NO_SOLUTION = {
    "unsatisfiable": "the hard clauses are unsatisfiable",
    "unknown": "the solver stopped before it found one, so it is unknown whether one exists",
}


def as_text(decoded: Decoded, *, weighted: bool, width: int | None = None) -> Iterator[Printed]:
    """`width` is the terminal's, at which long lists are wrapped."""
    if decoded["status"] == "unsatisfiable":
        yield "No solution exists: the hard clauses are unsatisfiable."
        return
    if decoded["status"] == "unknown":
        yield "No solution was found before the solver stopped; whether one exists is unknown."
        return
    if decoded["kind"] == "sets":
        names = ["set", *(printable(solution["set"]) for solution in decoded["solutions"])]
        yield from map("  ".join, zip(_right_aligned(_leading_cells(decoded)), names, strict=True))
    else:
        yield from _row_table(decoded) if decoded["kind"] == "ca" else _list_table(decoded, width)
    yield ""
    yield from verdict(decoded, weighted)
    if decoded.get("missing"):
        yield ""
        yield "Uncovered:" if decoded["uncovered"] else "Uncovered, but of no weight:"
        for item in decoded["missing"]:
            pairs = (
                (map(_quoted, pair) for pair in item.items()) if isinstance(item, dict) else None
            )
            text = str(item) if pairs is None else ", ".join(map("=".join, pairs))
            yield f"  {printable(text)}"


def _leading_cells(decoded: Decoded) -> list[list[str]]:
    reached, total = coverage(decoded)
    rows = [["#", "adds", "covered"]]
    for number, gain in enumerate(gains_of(decoded["solutions"]), 1):
        rows.append([str(number), f"{gain:,}", percent(reached[number], total)])
    return rows


def _rows_of(decoded: Decoded) -> RowTable:
    return RowTable(decoded["solutions"])


def _row_table(decoded: Decoded) -> Iterator[Printed]:
    if existing := decoded.get("existing"):
        _, total = coverage(decoded)
        yield (
            f"Existing tests ({counted(existing['rows'], 'row')}) cover {existing['covered']:,} "
            f"of {total:,} tuples ({percent(existing['covered'], total)})."
        )
        yield ""
    table, names = _rows_of(decoded), decoded["parameters"]
    widths = [_width(printable(name)) for name in names]
    for column, label in table.cells:
        widths[column] = max(widths[column], _width(printable(label)))

    def padded(column: int, label: str) -> str:
        return printable(label) + " " * (widths[column] - _width(printable(label)))

    heading, *leads = _right_aligned(_leading_cells(decoded))
    yield "  ".join([heading, *(padded(*cell) for cell in enumerate(names))]).rstrip()
    rows = zip(leads, table.joined(padded, b"  "), strict=True)
    yield ((encoded(f"{lead}  ") + row).rstrip() + b"\n" for lead, row in rows)


def _list_table(decoded: Decoded, width: int | None) -> Iterator[str]:
    key = words_of(decoded).key
    lists = [[_quoted(str(item)) for item in solution[key]] for solution in decoded["solutions"]]
    comma = "," if any(" " in item for items in lists for item in items) else ""
    sizes = ["size", *(f"{len(items):,}" for items in lists)]
    leading = _right_aligned(
        [[*row, size] for row, size in zip(_leading_cells(decoded), sizes, strict=True)]
    )
    heading = ["vertices" if key == "vertices" else "true variables"]
    for lead, items in zip(leading, [heading, *lists], strict=True):
        line, used = [lead + " "], len(lead) + 1
        for at, item in enumerate(items, 1):
            word = " " + item + (comma if at < len(items) else "")
            if width and at > 1 and used + _width(word) > width:
                yield "".join(line)
                line, used = [" " * (len(lead) + 1)], len(lead) + 1
            line.append(word)
            used += _width(word)
        yield "".join(line) + ("" if items else " (none)")


def _quoted(name: str) -> str:
    """As in CSV, where the name could be taken for two or for none."""
    plain = name and name == name.strip() and "," not in name and not name.startswith('"')
    return printable(name if plain else '"' + name.replace('"', '""') + '"')


def _right_aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in visible)


def as_delimited(
    decoded: Decoded, *, csv: bool, missing: bool = False, terminal: bool = False
) -> Iterator[Printed]:
    """CSV or TSV: a header, and the solutions or what is `missing`."""
    written = tables.csv_cell if csv else tables.TsvCells()
    cell = cache(lambda text: written(printable(text) if terminal else text))
    separator, blank = (",", '""') if csv else ("\t", "")
    if decoded["kind"] != "ca":
        yield from (separator.join(map(cell, row)) or blank for row in _records(decoded, missing))
        return
    names = decoded["parameters"]
    if missing:  # a sub-model's set-ups have a column of their own
        names = list(dict.fromkeys(chain(names, *decoded["missing"])))
    yield separator.join(map(cell, names)) or blank
    if missing:
        rows = sparse_rows(decoded["missing"], names, cell, separator.encode())
    else:
        rows = _rows_of(decoded).joined(lambda _, label: cell(label), separator.encode())
    size = 1 + _CELLS_AT_ONCE // (1 + len(names))
    parts = iter(lambda: [row or blank.encode() for row in islice(rows, size)], [])
    yield (b"\n".join([*part, b""]) for part in parts)


def _records(decoded: Decoded, missing: bool) -> Iterator[list[str]]:
    words = words_of(decoded)
    if missing:
        yield [words.element.replace(" ", "_")]
        yield from ([str(item)] for item in decoded["missing"])
    elif decoded.get("disjoint"):
        yield ["vertex", "class"]
        for number, solution in enumerate(decoded["solutions"], 1):
            yield from ([name, str(number)] for name in solution["vertices"])
    else:
        yield ["solution", "gain", words.column]
        for number, solution in enumerate(decoded["solutions"], 1):
            for item in [solution["set"]] if "set" in solution else solution[words.key] or [""]:
                yield [str(number), str(solution["gain"]), str(item)]


def as_json(decoded: Decoded) -> Printed:
    """One line, as `json.dumps` writes it."""
    if decoded["kind"] != "ca":
        return json.dumps(decoded)
    names, key = decoded["parameters"], '"solutions": ['
    rows = _rows_of(decoded).joined(lambda at, label: json.dumps({names[at]: label})[1:-1], b", ")
    head, _, tail = json.dumps(decoded | {"solutions": []}).partition(key)
    solutions = (
        b'%s{"gain": %d, "row": {%s}}' % (b", " if at else b"", gain, row)
        for at, (gain, row) in enumerate(zip(gains_of(decoded["solutions"]), rows, strict=True))
    )
    return chain([encoded(head + key)], solutions, [encoded(tail + "\n")])


def as_pict_json(decoded: Decoded) -> str:
    rows = (solution["row"].items() for solution in decoded["solutions"])
    cells = [[{"key": name, "value": value} for name, value in row] for row in rows]
    return json.dumps(cells, indent=2, ensure_ascii=False)


def as_pict_statistics(decoded: Decoded, seconds: float) -> Iterator[str]:
    minutes, rest = divmod(int(seconds), 60)
    yield f"Combinations:   {coverage(decoded)[1]}"
    yield f"Generated tests:{len(decoded['solutions'])}"
    yield f"Generation time:{minutes // 60}:{minutes % 60:02}:{rest:02}"
