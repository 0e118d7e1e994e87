"""A table in which each row has a set and one of its elements."""

from __future__ import annotations

import re

from dtk_tools.errors import InputError, counted, suggestion
from dtk_tools.formats import tables
from dtk_tools.formats.sets.head import Head
from dtk_tools.instances.sets import NamedSets

_ENDING = r"s?([ _.-]?(id|name|no))?"
_SET = re.compile(rf"(set|subset|group|test){_ENDING}", re.I)
_ELEMENT = re.compile(rf"(element|elem|member|item|line|requirement){_ENDING}", re.I)
_HEADING = re.compile(
    rf"({_SET.pattern}|{_ELEMENT.pattern}|name|id|key|value|source|target|from|to|product|customer"
    rf"|user|site|town|city|location|category|tag|feature|cover){_ENDING}",
    re.I,
)


def has_headings(head: Head) -> bool:
    return len(head.rows[0]) == 2 and all(map(_HEADING.fullmatch, head.rows[0]))


def read_pairs(head: Head, columns: str | None, remarks: list[str]) -> NamedSets:
    source, first = head.source, head.rows[0]
    places, header = (0, 1), head.header
    if columns is not None:
        places, is_headed = _chosen(head, columns)
        header = is_headed or header
    if len(first) == 1 and head.header is None:
        source.warn(
            f"'{first[0]}' is read as a set without elements; "
            "if it is a title remove it, and if not, say --header no",
            head.lines[0].number,
        )
    if header is None:
        header = _is_header(head, places)
    if header and columns is None and _ELEMENT.fullmatch(first[0]) and _SET.fullmatch(first[-1]):
        places = (1, 0)
    if header and max(places) < len(first):
        remarks.append(f"the sets are '{first[places[0]]}', their elements '{first[places[1]]}'")
    found = head.read(header, head.separator, places)
    if columns is None:
        wide = (line for line, cells in zip(head.lines, head.rows, strict=True) if cells[2:])
        if line := next((line.number for line in wide), found.ragged):
            raise source.error(
                "this row has more than two cells; choose two with --columns, "
                "put a name with a separator in quotes, or say --from lines or --from rows",
                line,
            )
        _check_lists(head, found.named)
    elif found.ragged and head.separator == " ":
        source.warn(
            "this row has another number of cells; put a name with blanks in quotes", found.ragged
        )
    return found.named


def _chosen(head: Head, columns: str) -> tuple[tuple[int, int], bool]:
    """And whether they are chosen by their headings."""
    words, first = [word.strip() for word in columns.split(",")], head.rows[0]
    if len(words) != 2 or words[0].casefold() == words[1].casefold():
        raise InputError("--columns takes two different columns; write it like 2,3 or test,line")
    if all(re.fullmatch("[1-9][0-9]{0,8}", word) for word in words):
        if max(map(int, words)) > (width := max(map(len, head.rows))):
            raise head.source.error(
                f"the table has only {counted(width, 'column')}; correct --columns"
            )
        return (int(words[0]) - 1, int(words[1]) - 1), False
    # R writes a label before each row, and no heading above those.
    shift, places = {len(cells) - len(first) for cells in head.rows[1:]} == {1}, []
    for word in words:
        if (place := tables.place_of(first, word)) is None:
            advice = suggestion(word, first, "give two headings, or two numbers from 1")
            raise head.source.error(f"no column is headed '{word}'; {advice}", head.lines[0].number)
        places.append(place + shift)
    return (places[0], places[1]), True


def _is_header(head: Head, places: tuple[int, int]) -> bool:
    first, *below = ([cells[at] if at < len(cells) else "" for at in places] for cells in head.rows)
    columns = [{cells[at] for cells in below} - {""} for at in (0, 1)]
    if not all(first) or any(cell in column for cell, column in zip(first, columns, strict=True)):
        return False
    if all(map(_HEADING.fullmatch, first)):
        return True
    if not below or all(map(tables.is_number, first)):
        return False
    for cell, column in zip(first, columns, strict=True):
        if column and all(map(tables.is_number, column)) and not tables.is_number(cell):
            return True
    head.source.warn(
        f"'{first[0]}' and '{first[1]}' are read as a set and its element; "
        "if they are a header use --header yes, and if not, --header no",
        head.lines[0].number,
    )
    return False


def _check_lists(head: Head, named: NamedSets) -> None:
    """Where no set has a second row, a cell may hold a list."""
    if named.sets.num_items > len(named.sets):
        return
    cells = (run for run in named.elements.runs if isinstance(run, str))
    if several := next((cell for cell in cells if re.search(r"\S[\s,;|]+\S", cell)), None):
        head.source.warn(
            f"'{several[:40]}' is read as one element; give each its own row, or write 'name: a b c'"
        )
