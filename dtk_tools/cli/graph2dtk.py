"""graph2dtk: a graph to an instance."""

from __future__ import annotations

import math
from argparse import ArgumentTypeError, Namespace

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line, is_stored
from dtk_tools.formats.graphs import FORMATS, read_graph
from dtk_tools.formats.graphs.scores import THOUSANDS, score_of
from dtk_tools.formats.wcnf import write_instance
from dtk_tools.problems.graphs.cliques import encode_graph


def bound(text: str) -> float:
    value = score_of(text)
    if value is None or not math.isfinite(value) or THOUSANDS.fullmatch(text):
        raise ArgumentTypeError(f"expected a number such as 0.8 or 1500, found '{text}'")
    return value


def make_parser() -> Parser:
    parser = Parser(
        "graph2dtk",
        "Turn a graph into an instance whose solutions are its cliques.",
        "graph2dtk trees.csv | dtk-solve -k 3 | decode-solution",
    )
    parser.add_input("the graph")
    add = parser.add_argument
    add(
        "--from",
        dest="format",
        type=str.lower,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: recognised)",
    )
    add(
        "--header",
        choices=("yes", "no"),
        help="whether an edge list starts with a line that is no edge",
    )
    add(
        "--columns", metavar="A,B", help="the two ends in an edge list, by heading or number from 1"
    )
    add("--separator", metavar="CHAR", help="between the cells of a table, or blank or tab")
    add("--comments", choices=("yes", "no"), help="whether a line like '#a b' is a comment")
    add(
        "--label",
        metavar="ATTRIBUTE",
        help="that names the vertices in GML, GraphML, GEXF, TGF and JSON",
    )
    add("--threshold", type=bound, metavar="X", help="keep the pairs whose score is at least X")
    add("--at-most", type=bound, metavar="X", help="keep those whose score is at most X")
    add("--score", metavar="NAME", help="the column or edge attribute with the scores")
    parser.add_text_encoding()
    add("--weights", metavar="FILE", help="a vertex name and a weight a line")
    add("--complement", action="store_true", help="find independent sets instead of cliques")
    add(
        "--encoding",
        choices=("auto", "paper", "linear", "implicit"),
        default="auto",
        help="default: auto",
    )
    parser.add_dialect()
    return parser.add_common()


def job(options: Namespace) -> None:
    answers = {"yes": True, "no": False}
    with busy_line("graph2dtk", "reading", options.quiet or not is_stored(options.file)):
        graph = read_graph(
            input_file(options.file),
            format=options.format,
            header=answers.get(options.header),
            weights=options.weights,
            columns=options.columns,
            label=options.label,
            separator=options.separator,
            comments=answers.get(options.comments),
            text_encoding=options.text_encoding,
            threshold=options.threshold,
            at_most=options.at_most,
            score=options.score,
        )
    with busy_line("graph2dtk", "encoding", options.quiet):
        instance = encode_graph(graph, encoding=options.encoding, complement=options.complement)
    write_instance(instance.with_source(options.file), options.output, dialect=options.dialect)


def main() -> None:
    run(make_parser(), job)
