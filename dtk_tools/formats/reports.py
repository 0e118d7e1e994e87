"""A decoded answer as text, CSV or TSV. Each function yields lines."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from dtk_tools.errors import InputError, counted, log, printable
from dtk_tools.formats import tables

# The object that `decode-solution --format json` prints.
Decoded = dict[str, Any]


class Words(NamedTuple):
    solution: str
    element: str
    elements: str
    key: str  # under which a solution's content is in the JSON
    column: str  # the heading of one piece of that content


WORDS = {
    "clique": Words("clique", "vertex", "vertices", "vertices", "vertex"),
    "ca": Words("row", "tuple", "tuples", "row", ""),
    "wcnf": Words("solution", "soft clause", "soft clauses", "true", "variable"),
}


def coverage(decoded: Decoded) -> tuple[list[int], int]:
    """What is covered before the first solution and after each, and out of how much."""
    before = decoded.get("existing", {}).get("covered", 0)
    gains = (solution["gain"] for solution in decoded["solutions"])
    return list(accumulate(gains, initial=before)), before + decoded["total"]


def percent(part: int, whole: int) -> str:
    """Rounded down, so that 100.0% means all.

    >>> percent(9999, 10000), percent(0, 0)
    ('99.9%', '100.0%')
    """
    return f"{(1000 * part // whole if whole else 1000) / 10:.1f}%"


def as_text(decoded: Decoded, *, weighted: bool, width: int | None = None) -> Iterator[str]:
    """`width` is the terminal's, at which long lists are wrapped."""
    if decoded["status"] == "unsatisfiable":
        yield "No solution exists: the hard clauses are unsatisfiable."
        return
    if decoded["status"] == "unknown":
        yield "No solution was found before the solver stopped; whether one exists is unknown."
        return
    yield from _row_table(decoded) if decoded["kind"] == "ca" else _list_table(decoded, width)
    yield ""
    yield from verdict(decoded, weighted)
    if decoded.get("missing"):
        yield ""
        yield "Uncovered:"
        for item in decoded["missing"]:
            pairs = (
                (map(_quoted, pair) for pair in item.items()) if isinstance(item, dict) else None
            )
            text = str(item) if pairs is None else ", ".join(map("=".join, pairs))
            yield f"  {printable(text)}"


def verdict(decoded: Decoded, weighted: bool) -> Iterator[str]:
    words, count = WORDS[decoded["kind"]], len(decoded["solutions"])
    reached, total = coverage(decoded)
    subject, share = counted(count, words.solution), percent(reached[-1], total)
    verb = "covers" if count == 1 else "cover"
    if existing := decoded.get("existing"):
        subject, verb = f"{subject} and {counted(existing['rows'], 'existing row')}", "cover"
    if weighted:
        amount = f"weight {reached[-1]:,} of {total:,}"
    else:
        amount = f"{reached[-1]:,} of {counted(total, words.element, words.elements)}"
    if decoded.get("total_settled") is False:
        yield f"{subject} {verb} {reached[-1]:,} of at most {total:,} tuples (at least {share})."
        yield "The total is not settled: time ran out before every uncovered tuple was shown valid."
        return
    yield f"{subject} {verb} {amount} ({share}); {decoded['uncovered']:,} uncovered."
    k = decoded["k"]
    if "k_bound" in decoded:
        yield _verdict_on_number(decoded, words)
    elif k == 0:
        return
    elif decoded["status"] == "optimal":
        enough = f", and {counted(count, words.solution)} will do" if count < k else ""
        yield f"Proven optimal for k={k}{enough}."
    else:
        gap = decoded["uncovered"] - decoded["bound"]
        yield f"Not proven best for k={k}: at most {gap:,} more could be covered (bound {decoded['bound']:,})."


def _verdict_on_number(decoded: Decoded, words: Words) -> str:
    least, goal = decoded["k_bound"], f"{decoded['cover']:g}%"
    needed = f"at least {counted(least, words.solution)} {'is' if least == 1 else 'are'} needed"
    if not decoded["reached"]:
        return f"This is not known to reach {goal} of what can be covered; {needed}."
    if len(decoded["solutions"]) <= least:
        return f"Proven fewest for {goal} of what can be covered."
    return f"Not proven fewest for {goal}: {needed}."


def _leading_cells(decoded: Decoded) -> list[list[str]]:
    reached, total = coverage(decoded)
    rows = [["#", "adds", "covered"]]
    for number, solution in enumerate(decoded["solutions"], 1):
        rows.append([str(number), f"{solution['gain']:,}", percent(reached[number], total)])
    return rows


def _row_table(decoded: Decoded) -> Iterator[str]:
    if existing := decoded.get("existing"):
        _, total = coverage(decoded)
        yield (
            f"Existing tests ({counted(existing['rows'], 'row')}) cover {existing['covered']:,} "
            f"of {total:,} tuples ({percent(existing['covered'], total)})."
        )
        yield ""
    cells = [[printable(cell) for cell in row] for row in as_rows(decoded, missing=False)]
    yield from _aligned([a + b for a, b in zip(_leading_cells(decoded), cells, strict=True)], 3)


def _list_table(decoded: Decoded, width: int | None) -> Iterator[str]:
    key = WORDS[decoded["kind"]].key
    lists = [[_quoted(str(item)) for item in solution[key]] for solution in decoded["solutions"]]
    comma = "," if any(" " in item for items in lists for item in items) else ""
    sizes = ["size", *(f"{len(items):,}" for items in lists)]
    leading = _aligned(
        [[*row, size] for row, size in zip(_leading_cells(decoded), sizes, strict=True)], 4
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


def _aligned(rows: Sequence[Sequence[str]], numeric: int) -> Iterator[str]:
    """The first `numeric` columns go to the right."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        pads = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = (
            pads[at] + cell if at < numeric else cell + pads[at] for at, cell in enumerate(row)
        )
        yield "  ".join(cells).rstrip()


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in visible)


def as_rows(decoded: Decoded, *, missing: bool) -> Iterator[list[str]]:
    """A header and rows for CSV and TSV: of the solutions, or of what is `missing`."""
    words = WORDS[decoded["kind"]]
    if decoded["kind"] == "ca":
        names = decoded["parameters"]
        if missing:  # a sub-model's set-ups have a column of their own
            names = list(
                dict.fromkeys([*names, *(name for row in decoded["missing"] for name in row)])
            )
        rows = (
            decoded["missing"]
            if missing
            else (solution["row"] for solution in decoded["solutions"])
        )
        yield names
        for row in rows:
            yield [row.get(name, "") for name in names] if missing else list(row.values())
    elif missing:
        yield [words.element.replace(" ", "_")]
        yield from ([str(item)] for item in decoded["missing"])
    else:
        yield ["solution", "gain", words.column]
        for number, solution in enumerate(decoded["solutions"], 1):
            for item in solution[words.key] or [""]:
                yield [str(number), str(solution["gain"]), str(item)]


def as_tsv(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """Verbatim, as PICT prints it."""
    seen: set[str] = set()
    warned = False
    for row in rows:
        for cell in [] if seen.issuperset(row) else row:
            seen.add(cell)
            if not warned and tables.would_run(cell):
                warned = True
                log.warning(
                    "a spreadsheet would run the cell '%s' as a formula; for one, use --format csv",
                    cell,
                )
            if "\t" in cell or "\n" in cell or "\r" in cell:
                raise InputError(f"TSV cannot hold the name '{cell}'; use --format csv or json")
        yield "\t".join(row)


def as_pict_json(decoded: Decoded) -> str:
    rows = (solution["row"].items() for solution in decoded["solutions"])
    cells = [[{"key": name, "value": value} for name, value in row] for row in rows]
    return json.dumps(cells, indent=2, ensure_ascii=False)


def as_pict_statistics(decoded: Decoded, seconds: float) -> Iterator[str]:
    minutes, rest = divmod(int(seconds), 60)
    yield f"Combinations:   {coverage(decoded)[1]}"
    yield f"Generated tests:{len(decoded['solutions'])}"
    yield f"Generation time:{minutes // 60}:{minutes % 60:02}:{rest:02}"
