"""Delimited text: finding the separator, reading rows, and cells that stay text."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dtk_tools.arguments import require
from dtk_tools.errors import InputError, log
from dtk_tools.formats.source import Source

_SEPARATORS = {"blank": " ", "space": " ", "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}
_QUOTED = re.compile(r'"[^"]*"')
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$')
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")


class Row(NamedTuple):
    line: int
    cells: list[str]


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def find_separator(lines: Sequence[str]) -> str:
    """The first of tab, semicolon, comma and bar that half the lines have; else a space."""
    bare = [_QUOTED.sub('""', line).strip(" ") for line in lines]
    for separator in "\t;,|":
        if 2 * sum(separator in line.rstrip("\t") for line in bare) >= max(1, len(bare)):
            return separator
    return " "


def separator_named(word: str | None) -> str | None:
    require("separator", word, str, None)
    mark = word and _SEPARATORS.get(word, word)
    if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n'):
        raise InputError("--separator takes one ASCII character, or blank or tab; correct it")
    return mark


def place_of(headings: Sequence[str], word: str) -> int | None:
    for spelled in (headings, [heading.casefold() for heading in headings]):
        for spelling in (word, word.casefold()):
            if spelling in spelled:
                return spelled.index(spelling)
    return None


def split_row(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [
            quoted.replace('""', '"') or bare
            for quoted, bare in re.findall(r'"((?:[^"]|"")*+)"|([^ \t]+)', line)
        ]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip(" \t") for cell in cells]


def read_rows(
    source: Source, separator: str, lines: Iterable[str] | None = None, padding: str = " \t"
) -> Iterator[Row]:
    """The rows that are not blank. Quoted cells may span lines. `lines` replace the source's."""
    ended = False

    def fed() -> Iterator[str]:
        nonlocal ended
        for text in (text for _, text in source.lines()) if lines is None else lines:
            yield text + "\n"
        ended = True

    reader = csv.reader(fed(), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if ended:
                raise csv.Error("a quoted cell never ends")
            if any(cell.strip() for cell in cells):
                yield Row(line, [cell.strip(padding) for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"{error}; check the quotation marks", line) from None


def defused(cell: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a cell as a formula.

    >>> [defused(cell) for cell in ("=1+1", "-1", "'=x")], restored("''=x")
    (["'=1+1", '-1', "''=x"], "'=x")
    """
    return "'" + cell if _FORMULA.match(cell) and not is_number(cell) else cell


def would_run(cell: str) -> bool:
    return not cell.startswith("'") and len(cell) > 1 and defused(cell) != cell


def restored(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_cell(text: str) -> str:
    """Semicolons and tabs are quoted too, since some spreadsheets split on them."""
    cell = defused(text)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


class TsvCells:
    """Verbatim, as PICT prints them."""

    def __init__(self) -> None:
        self._warned = False

    def __call__(self, cell: str) -> str:
        if not self._warned and would_run(cell):
            self._warned = True
            log.warning(
                "a spreadsheet would run the cell '%s' as a formula; for one, use --format csv",
                cell,
            )
        if "\t" in cell or "\n" in cell or "\r" in cell:
            raise InputError(f"TSV cannot hold the name '{cell}'; use --format csv or json")
        return cell
