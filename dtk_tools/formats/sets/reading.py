"""Chooses the reader for a list of sets, and adds what other files say of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.arguments import require_choice
from dtk_tools.errors import InputError, counted, log
from dtk_tools.formats import tables
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.sets import coverage_data, had, json_map, lines, matrix, or_library, pairs
from dtk_tools.formats.sets.head import Head
from dtk_tools.formats.sets.titles import without_titles
from dtk_tools.formats.source import Input, Source
from dtk_tools.formats.twins import check_twins
from dtk_tools.formats.unread import refuse_text
from dtk_tools.formats.weights import read_element_weights
from dtk_tools.instances.sets import NamedSets

_OF_TABLES = ("header", "separator")
# Each with the options that it takes.
FORMATS = {
    "lines": _OF_TABLES,
    "rows": _OF_TABLES,
    "table": (*_OF_TABLES, "columns"),
    "matrix": _OF_TABLES,
    "json": (),
    "orlib": (),
    "coverage": (),
}
_ALIASES = {"or-library": "orlib", "scp": "orlib", "rail": "orlib", "pairs": "table"}


class SetOptions(NamedTuple):
    """Those of sets2dtk."""

    format: str | None = None
    header: bool | None = None
    columns: str | None = None
    separator: str | None = None
    transpose: bool = False
    weights: str | None = None
    existing: Sequence[str] = ()
    covered: Sequence[str] = ()
    text_encoding: str | None = None


def read_sets(file: Input, options: SetOptions) -> NamedSets:
    format = _ALIASES.get(options.format or "", options.format)
    require_choice("format", format or "lines", FORMATS)
    options = options._replace(format=format, separator=tables.separator_named(options.separator))
    if [file or "-", options.weights, *options.existing, *options.covered].count("-") > 1:
        raise InputError("only one input can be on stdin; name a file")
    source, remarks = coverage_data.TextOrDatabase.open(file, options.text_encoding), list[str]()
    format, named = _parse(source, options, remarks)
    _require_taken(source, options, format)
    if options.format is None and format != "matrix":
        matrix.doubt_marks(source, named)
    if options.transpose:
        if format == "coverage":
            raise InputError("--transpose does not apply to coverage data; leave it out")
        named = named.transposed()
    for count, what in ((len(named.sets), "sets"), (len(named.elements), "elements")):
        limits.require_within(count, limits.MAX_SETS, f"too many {what}", "split them", source.name)
    if not named.sets:
        raise source.error("no set in the whole input; give lines such as 'name: a b c'", 1)
    if format not in ("orlib", "coverage"):
        for names, things in ((named.elements, "elements"), (named.names, "sets")):
            if len(names.runs) <= lines.MOST_COMPARED:
                check_twins(source, [run for run in names.runs if isinstance(run, str)], things)
    named = _with_other_files(named, options)
    log.info(
        "%s: %s, %s, %s%s%s", source.name, format, counted(len(named.sets), "set"),
        counted(len(named.elements), "element"), " with weights" * (named.weights is not None),
        "".join(f"; {remark}" for remark in remarks),
    )  # fmt: skip
    return named


def _parse(source: Source, options: SetOptions, remarks: list[str]) -> tuple[str, NamedSets]:
    format = options.format
    if format == "coverage" or coverage_data.is_database(source):
        if format not in (None, "coverage"):
            raise source.error(f"this is a database, and not {format}; leave --from out")
        return "coverage", coverage_data.read_coverage(source, remarks)
    if format == "json" or (format is None and json_map.is_json(source)):
        return "json", json_map.read_map(source)
    is_unsaid = (format, options.header, options.columns, options.separator) == (None,) * 4
    is_asked = format == "orlib"
    if (is_asked or is_unsaid) and (named := or_library.read_if_whole(source, is_asked=is_asked)):
        return "orlib", named
    head = Head(source, options.separator, options.header)
    if format not in ("lines", "rows"):
        head = without_titles(head)
    format = format or ("table" if options.columns else _recognise(head))
    if format == "matrix":
        return format, matrix.read_matrix(head, remarks)
    if format == "table":
        return format, pairs.read_pairs(head, options.columns, remarks)
    return format, lines.read_lines(head, by_cells=format == "rows", doubts=not options.format)


def _recognise(head: Head) -> str:
    source = head.source
    require_content(source)
    if not head.has_names and matrix.is_matrix(head):
        return "matrix"
    refuse_text(source.data, source.name)
    if re.match(rb"\s*(<[?!a-zA-Z]|(TN|SF):.*\n(SF|FN|DA):)", source.data):
        raise source.error(
            "this looks like markup or a report, which is not read; give lines such as 'name: a b c', "
            "or coverage.py's own data file",
            1,
        )
    widths = {len(cells) for cells in head.rows}
    if head.has_names or widths == {1}:
        return "lines"
    if head.separator == " ":
        if widths == {2} and head.header is None and len(head.rows) > 1:
            source.warn(
                "each line is read as a set's name and one element; "
                "say --from table, or if it is a set of two, --from lines",
                head.lines[0].number,
            )
        return "table" if widths == {2} and len(head.rows) > 1 else "lines"
    if 2 * sum(len(cells) == 2 for cells in head.rows) > len(head.rows):
        return "table"
    if len(widths) == 1 and len(head.rows) > 1:
        raise source.error(
            f"a table of {max(widths)} columns, and not of 0s and 1s{matrix.odd_cell(head)}; "
            "choose two with --columns SET,ELEMENT, or if each line is a set say --from lines, "
            "or with its name first, --from rows",
            head.lines[0].number,
        )
    return "lines"


def _require_taken(source: Source, options: SetOptions, format: str) -> None:
    for option in FORMATS["table"]:
        if getattr(options, option) is not None and option not in FORMATS[format]:
            raise source.error(f"--{option} is for tables, and this is {format}; leave it out")


def _with_other_files(named: NamedSets, options: SetOptions) -> NamedSets:
    def opened(file: str) -> Source:
        return Source.beside(file, options.text_encoding)

    if options.weights is not None:
        elements, weights = read_element_weights(opened(options.weights), named.elements)
        named = named._replace(elements=elements, weights=weights)
    sets = {at for file in options.existing for at in had.read_sets(opened(file), named.names)}
    covered = {
        e for file in options.covered for e in had.read_elements(opened(file), named.elements)
    }
    return named._replace(had_sets=sets, had_elements=covered.union(named.had_elements))
