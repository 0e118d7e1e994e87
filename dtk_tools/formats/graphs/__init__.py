"""Graph files of every format, recognised from content and name."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module

from dtk_tools.arguments import require, require_choice
from dtk_tools.errors import counted, log
from dtk_tools.formats.comments import FIRST_LINE, LAST_GRAPH_LINE, cut_short
from dtk_tools.formats.graphs import blanks, numbered, scores
from dtk_tools.formats.graphs.choices import checked_choices
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.graphs.recognition import recognise
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.source import Input, Source
from dtk_tools.formats.unread import refuse_text
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import NamedGraph
from dtk_tools.native._core import EdgeList

_TABLE = ("header", "separator", "comments")
_BOUNDS = ("threshold", "at_most")
_SCORES = (*_BOUNDS, "score")
# The module and function of each reader, and the choices that it takes.
_READERS = {
    "edges": ("edge_list", "read_edge_list", (*_TABLE, *_SCORES, "columns")),
    "matrix": ("matrix", "read_matrix", (*_TABLE, *_BOUNDS)),
    "adjlist": ("lists", "read_adjacency_list", _TABLE),
    "sif": ("lists", "read_sif", _TABLE),
    "lgl": ("lists", "read_lgl", ()),
    "dimacs": ("numbered", "read_dimacs", ()),
    "mtx": ("numbered", "read_matrix_market", _BOUNDS),
    "metis": ("numbered", "read_metis", ()),
    "gml": ("gml", "read_gml", ("label", *_SCORES)),
    "graphml": ("labelled", "read_graphml", ("label", *_SCORES)),
    "gexf": ("labelled", "read_gexf", ("label", *_SCORES)),
    "json": ("json_graph", "read_node_link", ("label", "columns", *_SCORES)),
    "jsonl": ("json_records", "read_json_lines", ("columns", *_SCORES)),
    "pajek": ("pajek", "read_pajek", _BOUNDS),
    "tgf": ("tgf", "read_tgf", ("label", *_BOUNDS)),
    "graph6": ("graph6", "read_graph6", ()),
}
_ANY_TABLE = ("edge_list", "read_table", (*_TABLE, *_SCORES, "columns"))
# What the options are for that are not just for edge lists.
_HOMES = {
    "label": "GML, GraphML, GEXF, TGF and JSON",
    "score": "edge lists, GML, GraphML, GEXF and JSON",
    **dict.fromkeys(_BOUNDS, "matrices, edge lists and formats with attributes"),
}
_OF_NUMBERS = ("dimacs", "mtx", "metis")
_OF_BARE_NAMES = (None, "edges", "matrix", "adjlist", "sif", "lgl")
FORMATS = tuple(_READERS)
ALIASES = {
    **dict.fromkeys(("edgelist", "edge-list", "snap", "csv", "tsv", "konect"), "edges"),
    **dict.fromkeys(("matrix-market", "matrixmarket"), "mtx"),
    **dict.fromkeys(("col", "clq", "dimacs-binary", "pace"), "dimacs"),
    **dict.fromkeys(("g6", "s6", "sparse6"), "graph6"),
    "net": "pajek",
    "node-link": "json",
    "ndjson": "jsonl",
}


def read_graph(
    file: Input = None,
    *,
    format: str | None = None,
    header: bool | None = None,
    weights: Input = None,
    columns: str | Sequence[str | int] | None = None,
    label: str | None = None,
    separator: str | None = None,
    comments: bool | None = None,
    text_encoding: str | None = None,
    threshold: float | None = None,
    at_most: float | None = None,
    score: str | int | None = None,
) -> NamedGraph:
    """The arguments are graph2dtk's options. `weights` names a file."""
    require("format", format, str, None)
    choices = checked_choices(
        header, columns, separator, comments, label, threshold, at_most, score
    )
    source = Source.open(file, text_encoding)
    parsed = _parse(source, ALIASES.get(format or "", format), choices)
    edges, failed, sifting = parsed.edges, 0, list[str]()
    if choices.bound:
        edges, failed, sifting = scores.sift(source, edges, choices)
    graph = edges.graph()
    if parsed.unused_scores:
        scores.check_listed_pairs(source, len(graph), graph.num_edges)
    if weights is not None:
        from dtk_tools.formats.weights import read_weights

        graph.reweigh(
            read_weights(Source.beside(weights, text_encoding), parsed.names, graph.weights)
        )
    elif parsed.edges.weights:
        make_weights(graph.weights.tolist())  # their sum may be too large with the defaults
    _check_count(source, parsed.edges, graph.num_edges + failed)
    remarks = [*parsed.remarks, *sifting, *_dropped(edges, graph.num_edges, parsed.both_ways)]
    log.info(
        "%s: %s, %s%s, %s%s",
        source.name, parsed.format, counted(len(graph), "vertex", "vertices"),
        " with weights" if weights is not None or parsed.edges.weights else "",
        counted(graph.num_edges, "edge"), "".join(f"; {remark}" for remark in remarks),
    )  # fmt: skip
    return NamedGraph(graph, parsed.names)


def _check_count(source: Source, edges: EdgeList, pairs: int) -> None:
    listed = len(edges)
    if edges.declared_edges not in (-1, listed, listed / 2, 2 * listed, pairs):
        declared = counted(edges.declared_edges, "edge")
        source.warn(f"the header says {declared}, but there are {pairs:,}; was it cut short?")


def _dropped(edges: EdgeList, pairs: int, both_ways: bool) -> list[str]:
    loops = edges.loops()
    repeats = (len(edges) // 2 if both_ways else len(edges)) - loops - pairs
    counts = ((loops, "loop"), (repeats, "repeated edge"))
    dropped = [counted(n, what) for n, what in counts if n > 0]
    return ["dropped " + " and ".join(dropped)] if dropped else []


def _parse(source: Source, format: str | None, choices: Choices) -> Parsed:
    require_choice("graph format", format or "edges", FORMATS)
    if format in (None, "dimacs") and (binary := numbered.read_binary_dimacs(source)):
        _require_taken(source, choices, "dimacs", (*_TABLE, "columns", "label"))
        return binary
    if format is None:
        refuse_text(source.data, source.name)
        require_content(source, "graph")
        format = recognise(source)
    odd_blanks = blanks.has_odd_blanks(source)
    if odd_blanks and format is None:
        format = recognise(blanks.all_plain(source))
    if odd_blanks and format in _OF_NUMBERS:
        source = blanks.all_plain(source)
    elif odd_blanks and format in _OF_BARE_NAMES:
        source = blanks.plain_between_names(source, choices)
    if source.data.startswith(FIRST_LINE) and LAST_GRAPH_LINE not in source.data:
        raise cut_short(source, source.data.count(b"\n") + 1)
    unsaid = choices._replace(threshold=None, at_most=None) == Choices()
    if format is None and unsaid and (metis := numbered.read_if_metis(source)):
        _require_taken(source, choices, "metis", ())
        return metis
    module, function, takes = _READERS[format] if format else _ANY_TABLE
    _require_taken(source, choices, format or "a table", takes)
    read: Callable[[Source, Choices], Parsed] = getattr(
        import_module(f"{__name__}.{module}"), function
    )
    parsed = read(source, choices)
    if odd_blanks and format in _OF_BARE_NAMES:
        blanks.check_joined(source, parsed.names)
    return parsed


def _require_taken(source: Source, choices: Choices, format: str, takes: Sequence[str]) -> None:
    for option, choice in choices._asdict().items():
        if choice is not None and option not in takes:
            raise source.error(
                f"--{option.replace('_', '-')} is for {_HOMES.get(option, 'edge lists')}, "
                f"and this is {format}; leave it out"
            )
