"""A set a line: its name and a colon if it has one, and then its elements."""

from __future__ import annotations

import re
from collections import Counter

from dtk_tools.formats import tables
from dtk_tools.formats.sets.head import Head
from dtk_tools.instances.sets import NamedSets

MOST_COMPARED = 100_000  # names; more are written by a program, and would take long to look over
_STRAY = re.compile(
    r"^[\[{(][^\]})]*$|^[^\[{(]*[\]})]$|^[\[{].*[\]}]$|.[,;:]$|^'.*'$|^(-|=|->|[-:]{3,})$|\xa0|\s#\s"
)


def read_lines(head: Head, *, by_cells: bool, doubts: bool) -> NamedSets:
    """`by_cells` if the first cell of each line is its name."""
    source = head.source
    separator = head.given_separator or (head.separator if by_cells else _separator(head.members))
    named, unnamed, repeated, _ = head.read(bool(head.header), separator, (int(by_cells) - 1, -1))
    if repeated:
        source.warn(
            "an earlier set has this name too, so the two are joined; if they differ, rename one",
            repeated,
        )
    if 0 < len(unnamed) < len(named.sets):
        source.warn(
            f"this set has no name, as others do, so it is called 'line {unnamed[0]}'", unnamed[0]
        )
    if doubts:
        _check_members(head, named, separator)
    if doubts and not head.has_names:
        _check_first_cells(head, separator)
    return named


def _bare(members: list[str]) -> list[str]:
    """Without what is quoted, and without remarks."""
    return [re.sub(r'"[^"]*"', '""', text).partition(" # ")[0].strip() for text in members]


def _separator(members: list[str]) -> str:
    """A mark that stands inside one of several words, as in `f(a,b) g(c)`, separates nothing."""
    bare = _bare(members)
    if any("\t" in text for text in bare) and all("\t" in text for text in bare if " " in text):
        return "\t"
    for mark in ";,|":
        marked = [text for text in bare if mark in text]
        is_inner = any(re.search(r"[(\[][^\s)\]]*[,;|]\S*[)\]]", text) for text in marked)
        spaced = sum(mark not in text and " " in text for text in bare)
        if marked and not is_inner and len(marked) >= spaced:
            return mark
    return "\t" if 2 * sum("\t" in text for text in bare) > len(bare) else " "


def _check_members(head: Head, named: NamedSets, separator: str) -> None:
    names = [run for run in named.elements.runs[:MOST_COMPARED] if isinstance(run, str)]
    known = {*names}

    def is_several(name: str) -> bool:
        parts = re.split(r"[\s,;|]+", name)
        return len(parts) > 1 and all(part in known for part in parts)

    odd = next((name for name in names if _STRAY.search(name) or is_several(name)), None)
    if odd := odd or _alone_with_blanks(head, separator):
        between = {" ": "blanks", "\t": "tabs"}.get(separator, f"'{separator}'")
        head.source.warn(
            f"{odd!a} is read as one element, with {between} between them; "
            "if that is meant say --from lines, and if not, correct it or use --separator"
        )


def _alone_with_blanks(head: Head, separator: str) -> str | None:
    """A line without the separator but with blanks, where no name in the other lines has one."""
    rows = [[cell.strip() for cell in text.split(separator)] for text in _bare(head.members)]
    if head.given_separator or any(" " in cell for cells in rows if cells[1:] for cell in cells):
        return None
    return next((cells[0] for cells in rows if " " in cells[0]), None)


def _check_first_cells(head: Head, separator: str) -> None:
    rows = [list(filter(None, tables.split_row(line.text, separator))) for line in head.lines]
    counts = Counter(cell for cells in rows for cell in cells)
    firsts = [cells[0] for cells in rows if cells]
    kinds = {tables.is_number(cell) for cells in rows[1:] for cell in cells[1:]}
    is_other_kind = kinds == {True} and not any(map(tables.is_number, firsts))
    is_apart = all(counts[cell] == 1 for cell in firsts) and max(counts.values(), default=0) > 1
    if len(rows) > 1 and any(cells[1:] for cells in rows) and (is_other_kind or is_apart):
        head.source.warn(
            f"'{firsts[-1]}' and the other first words are read as elements; "
            "if they name the sets say --from rows, and if not, --from lines",
            head.lines[0].number,
        )
