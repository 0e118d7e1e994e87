"""Takes a sheet apart: titles and comments, the table, and rules in PICT's language below it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dtk_tools.formats import tables
from dtk_tools.formats.source import Source

Lines = list[tuple[int, str]]
_TOP_LINES, _MOST_TITLE_LINES = 3, 12
_BLANKS = " \t\N{NO-BREAK SPACE}\N{IDEOGRAPHIC SPACE}"
_MARKS = "\t;,"
_RULE = re.compile(
    r"""\{[^{}:]*,[^{}:]*\}\s*(@\s*\d+)?$
    |if[\s(]*+(not\b[\s(]*+)*+\[
    |(if\b)?[\s(]*+(not\b[\s(]*+)*+
        (\[[^\]]*\]\s*([=<>!]|(not\s+)?(in\s*\{|like\s*"))|is(negative|positive)\s*\()""",
    re.IGNORECASE | re.VERBOSE,
)
_OPENING = re.compile(r"(?i)(if|not|[\s(])++|\[[^\]]*\]")  # of a rule that goes on in the next line
_RULES_HEADING = re.compile(r"(?i)\[?(constraints?|rules?)\]?:?[\s,;]*")


class Parts(NamedTuple):
    separator: str
    table: Lines
    rules: Lines

    def rows(self, source: Source) -> list[tables.Row]:
        """From the header on."""
        text_of = dict(self.table)
        lines = (text_of.get(number, "") for number in range(1, max(text_of, default=0) + 1))
        rows = [
            tables.Row(line, [cell.strip(_BLANKS) for cell in cells])
            for line, cells in tables.read_rows(source, self.separator, lines)
        ]
        for at, row in enumerate(rows[:_MOST_TITLE_LINES]):
            if len(list(filter(None, row.cells))) > 1:
                return rows[at:]
        return rows


def parts_of(source: Source) -> Parts:
    lines = [(number, text) for number, text in source.lines() if text.strip()]
    hint = re.fullmatch(r"sep=(.)", lines[0][1]) if lines else None
    lines = lines[bool(hint) :]
    end = _start_of_rules([_one_cell(text) for _, text in lines])
    table, rules = lines[:end], list(_unpadded(lines[end:]))
    plain = [text for _, text in table if not text.lstrip(' "').startswith("#")]
    separator = hint[1] if hint else _separator(plain)
    sample = next((text for text in plain if separator in text), "")
    table = [(number, text) for number, text in table if not _is_comment(text, separator, sample)]
    if rules and table and _RULES_HEADING.fullmatch(table[-1][1]):
        table.pop()
    return Parts(separator, table, rules)


def is_rule(text: str) -> bool:
    return _RULE.match(text) is not None


def _start_of_rules(texts: Sequence[str]) -> int:
    for at, text in enumerate(texts):
        goes_on = _OPENING.fullmatch(text) and not is_rule("".join(texts[at + 1 : at + 2]))
        if is_rule(" ".join(texts[at : at + 2]) if goes_on or text.lower() == "if" else text):
            return at
    return len(texts)


def _one_cell(line: str) -> str:
    """A spreadsheet quotes a rule, and pads its line with separators."""
    quoted = re.fullmatch(r'[\s,;]*+"((?:[^"]|"")*+)"[\s,;]*', line)
    if quoted and re.search(r'""|[]{]|^#', quoted[1]):  # and so no string of the rule itself
        return quoted[1].replace('""', '"').strip()
    bare = line.strip().rstrip(",; \t")
    return bare + ";" if bare and ";" in line.strip()[len(bare) :] else bare


def _unpadded(rules: Lines) -> Iterator[tuple[int, str]]:
    """Within braces, a comma at the end of a line is no padding."""
    depth = 0
    for number, line in rules:
        text = _one_cell(line)
        depth += text.count("{") - text.count("}")
        yield number, text + "," if depth > 0 and line.rstrip().endswith(f"{text},") else text


def _separator(lines: Sequence[str]) -> str:
    """The one that most top lines have. Further down, only the longest column may be left."""
    bare = [re.sub('"[^"]*"', "", line) for line in lines[:_MOST_TITLE_LINES]]
    top = next((at for at, line in enumerate(bare) if set(line) & set(_MARKS)), 0)
    counts = {mark: sum(mark in line for line in bare[top:][:_TOP_LINES]) for mark in _MARKS}
    best = max(_MARKS, key=counts.__getitem__)
    return best if top < _TOP_LINES or counts[best] > 1 else "\t"


def _is_comment(line: str, separator: str, sample: str) -> bool:
    """A cell may start with # too, but then its line looks like the `sample` row."""
    if not re.match(r'\s*"?#+([\s,;"]|$)', line):
        return False
    cells = tables.split_row(line, separator)
    if not any(cells[1:]):
        return True
    if cells[0] == "#":
        return False
    prose = f"{separator} " in line and f"{separator} " not in sample
    return prose or len(cells) != len(tables.split_row(sample, separator))
