"""Edge lists: SNAP, CSV and TSV. The work is in telling the first edge from what precedes it."""

from __future__ import annotations

import re

from dtk_tools import limits
from dtk_tools.formats import tables
from dtk_tools.formats.graphs import doubts, score_column, scores
from dtk_tools.formats.graphs.edge_table import EdgeTable
from dtk_tools.formats.graphs.matrix import read_if_matrix
from dtk_tools.formats.graphs.node_table import warn_if_nodes
from dtk_tools.formats.graphs.parsed import Choices, Parsed, from_lists
from dtk_tools.formats.graphs.sample import Line
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.source import Source
from dtk_tools.formats.twins import check_twins
from dtk_tools.instances.graphs.names import WHOLE, Names, Numbers
from dtk_tools.native._core import EdgeList


def read_table(source: Source, choices: Choices) -> Parsed:
    """An edge list, unless it is plainly a matrix."""
    if choices.header is None and source.suffix not in ("csv", "tsv"):
        require_content(source, "graph", unsure=True)
    table = EdgeTable(source, choices)
    matrix = read_if_matrix(table, choices) if table.lines and choices.columns is None else None
    return matrix or _read_edges(table, choices)


def read_edge_list(source: Source, choices: Choices) -> Parsed:
    return _read_edges(EdgeTable(source, choices), choices)


def _read_edges(table: EdgeTable, choices: Choices) -> Parsed:
    source, header = table.source, choices.header
    if not table.lines:
        raise source.error(
            "only comments, and no edge; if names start with # or % use --comments no", 1
        )
    named = table.named_header() if header is not False else None
    if choices.columns is not None and (headed := table.choose(choices.columns)) is not None:
        named = headed
    top = named if named is not None else table.titles() if header is not False else 0
    remarks = [f"skipped the title in line {table.lines[0].number}"] if top else []
    header = (
        header or named is not None or (header is None and _is_pandas_header(table, top)) or header
    )
    guessing = choices.columns is None and named is None
    if guessing:
        doubts.require_two_names(table, table.lines[top + bool(header) :])
        first, *below = (line.cells for line in table.lines[top:])
        of_nodes = header is not False and warn_if_nodes(source, first, below)
        header, guessing = _guess_columns(table, top, of_nodes or header), not of_nodes
    if choices.bound:
        header = score_column.choose(table, choices, top, header)
    edges, names, count, skipped = _read_below(table, top, header, counts=named is None)
    if skipped:
        remarks.append(
            f"line {table.lines[top].number} read as {'a header' if count is None else 'counts'}"
        )
    if not edges and count is None:
        raise source.error(
            "a header, but no edge; check the command that wrote it", table.lines[top].number
        )
    _check(
        table, choices, top + skipped, names, headed=skipped and count is None, guessing=guessing
    )
    if isinstance(names, list):
        check_twins(source, names)
    if table.columns != (0, 1):
        remarks.append(f"the ends are columns {table.columns[0] + 1} and {table.columns[1] + 1}")
    elif not choices.bound and any(any(line.cells[2:]) for line in table.lines[top + 1 :]):
        remarks.append("further columns ignored")
    if choices.bound:
        scores.check_commas(source, table.comma_scores)
        remarks.append(score_column.described(table, top, headed=skipped and count is None))
    if re.match(rb"\s*%\s*bip\b", source.data):
        return _two_modes(edges, list(names), scored=bool(choices.bound))
    return Parsed(
        "edge list",
        edges,
        _with_isolated(edges, names, count) if isinstance(names, Numbers) else Names(list(names)),
        remarks,
        unused_scores=not choices.bound
        and score_column.has_scores(table, table.lines[top + skipped :]),
    )


def _guess_columns(table: EdgeTable, top: int, header: bool | None) -> bool | None:
    """Sets the table's columns. Returns `header`, which that may have settled."""
    first, below = table.lines[top].cells, table.lines[top + 1 :]
    if (header is not False and (first[:1] == [""] or table.row_labels(top))) and (
        ends := doubts.Columns(table, below).guess(first)
    ):
        table.columns = ends
        return True
    if not header and (ends := doubts.Columns(table, table.lines[top:]).guess([])):
        table.columns = ends
        return header
    apart = set(first).isdisjoint(cell for line in below for cell in line.cells)
    if (header or (header is None and apart)) and (
        ends := doubts.Columns(table, below).guess(first)
    ):
        table.columns = ends
        return True
    return header


def _read_below(
    table: EdgeTable, top: int, header: bool | None, *, counts: bool
) -> tuple[EdgeList, list[str] | Numbers, int | None, bool]:
    """The edges and names, a count of vertices, and whether line `top` is no edge."""
    cells = table.lines[top].cells
    doubtful = header or (header is None and not table.surely_an_edge(top))
    if (
        doubtful
        and not header
        and not table.whole
        and len(cells) == 2
        and all(map(WHOLE.fullmatch, cells))
    ):
        edges, names = table.read_from(top)  # a long file is read only once if these are no counts
        below_top = isinstance(names, Numbers) and max(map(int, cells)) < names.top
        if below_top and int(cells[1]) != len(edges) - 1:
            return edges, names, None, False
        del edges
    if doubtful:
        edges, names = table.read_from(top + 1)
        count = None
        if counts and table.columns == (0, 1):
            highest = names.top if isinstance(names, Numbers) else 0
            count = _vertex_count(table, table.lines[top], edges, highest, certain=bool(header))
        if header or count is not None or _is_header(table, top, names):
            return edges, names, count, True
    return *table.read_from(top), None, False


def _check(
    table: EdgeTable,
    choices: Choices,
    first: int,
    names: list[str] | Numbers,
    *,
    headed: bool,
    guessing: bool,
) -> None:
    lines, headings = table.lines[first:], table.lines[first - 1].cells if headed else []
    if choices.comments is None:
        doubts.check_comments(table, table.comments, names)
    if not guessing or not lines:
        return
    doubts.check_brackets(table, lines)
    if choices.separator is None:
        doubts.check_separator(table, lines)
    if table.columns == (0, 2) and (table.ragged[0] or len(lines[0].cells) > 3) and not headed:
        table.source.warn(
            "further columns are ignored; if they are neighbours use --from sif, and if not, --columns 1,3",
            lines[0].number,
        )
    elif table.ragged[0]:
        doubts.check_widths(table, table.ragged, names, len(headings))
    elif table.columns == (0, 1) and (doubt := doubts.Columns(table, lines).doubt(headings)):
        table.source.warn(doubt, lines[0].number)


def _is_pandas_header(table: EdgeTable, top: int) -> bool:
    """pandas heads columns without names 0, 1 and so on. Warns if that could be an edge too."""
    first, below = table.lines[top], [line.cells for line in table.lines[top + 1 :]]
    by_blanks = table.separator == " " and "\t" not in first.text
    if not below or len(first.cells) < 2 or first.cells != list(map(str, range(len(first.cells)))):
        return False
    ends = {cell for cells in below for cell in cells[:2]}
    if not any(map(tables.is_number, ends)):
        return True
    is_path = all(cells[:2] == [str(at), str(at + 1)] for at, cells in enumerate(below, 1))
    apart = table.whole and (
        "0" not in ends and not is_path if not by_blanks else not ends & {"0", "1"}
    )
    if (not by_blanks and (apart or len(first.cells) > 2)) or (
        apart and table.source.suffix == "csv"
    ):
        table.source.warn(
            f"'{first.text.strip()}' is read as an edge, but is also what pandas writes as a header; "
            "say which with --header yes or --header no",
            first.number,
        )
    return False


def _two_modes(edges: EdgeList, names: list[str], *, scored: bool) -> Parsed:
    """KONECT numbers each side of a two-mode network from 1."""
    ends = edges.ends
    pairs = zip(ends[::2], ends[1::2], strict=True)
    parsed = from_lists("KONECT", ([f"left {names[a]}", f"right {names[b]}"] for a, b in pairs))
    if scored:
        parsed.edges.scores = edges.scores
    return parsed._replace(remarks=["two modes, kept apart as left and right"], both_ways=False)


def _vertex_count(
    table: EdgeTable, line: Line, edges: EdgeList, top: int, *, certain: bool
) -> int | None:
    """If the line is `n`, `n m` or `n n m`, the number of vertices that it promises."""
    cells = list(filter(None, line.cells))
    if not 1 <= len(cells) <= 3 or not all(map(WHOLE.fullmatch, cells)):
        return None
    n, m = int(cells[0]), int(cells[-1])
    if len(cells) == 1:
        if n < edges.size and n != len(edges) and not certain:
            raise table.source.error(
                f"{n} is neither an edge nor the number of vertices; to skip it use --header yes",
                line.number,
            )
        return edges.size if n == len(edges) and n not in (top, top + 1) else n
    if n < edges.size or not edges.size or (len(cells) == 3 and cells[0] != cells[1]):
        return None
    fits_exactly = n in (edges.size, top, top + 1)
    if m == len(edges) and (certain or len(cells) == 3 or n == m or (fits_exactly and m > top)):
        return n
    if fits_exactly and m > top + 1 and len(edges) in (2 * m, m / 2):
        return n
    if m == len(edges) or (fits_exactly and m > 2 * top + 2 and not certain):
        raise table.source.error(
            f"'{' '.join(cells)}' could be an edge, or the numbers of vertices and edges; "
            "say which with --header no or --header yes",
            line.number,
        )
    return None


def _is_header(table: EdgeTable, top: int, names: list[str] | Numbers) -> bool:
    first, below = table.lines[top], [line.cells for line in table.lines[top + 1 :]]
    ends = table.ends(top)
    numbered = isinstance(names, Numbers) and not any(map(tables.is_number, ends))
    if not below or (any(end in names for end in ends) and not numbered):
        return False
    for column, cell in enumerate(first.cells):
        entries = [cells[column] for cells in below if column < len(cells)]
        numbers = [entry for entry in entries if tables.is_number(entry.replace(",", "."))]
        gaps = column not in table.columns and None not in map(scores.score_of, entries)
        numeric = len(numbers) == len(below) or (numbers and gaps and len(entries) == len(below))
        if numeric and scores.score_of(cell) is None:
            return True
    if isinstance(names, list) and len(ends) > 1 and not table.has_attributes:
        table.source.warn(
            f"'{ends[0]}' and '{ends[1]}' occur only here, and are read as an edge; "
            "if they are a header use --header yes, and if not, --header no",
            first.number,
        )
    return False


def _with_isolated(edges: EdgeList, names: Numbers, count: int | None) -> Names:
    """Adds the vertices that a count implies."""
    first = 0 if "0" in names else 1
    if count is None or 1 < count == len(names) or names.top >= count + first:
        return names
    limits.require_within(count, limits.MAX_VERTICES, "too many vertices", "check the count")
    edges.renumber([int(name) - first for name in names], count)
    return Names.counting(count, first)
