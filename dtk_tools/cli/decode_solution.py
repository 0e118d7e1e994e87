"""decode-solution: an answer to cliques, test rows, sets or assignments."""

from __future__ import annotations

from argparse import Namespace
from signal import SIGINT

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.showing import add_showing_options, gate, require_showable, show
from dtk_tools.cli.signals import defer_in_pipe
from dtk_tools.formats.answers import parse_answer
from dtk_tools.formats.source import Source
from dtk_tools.instances.answer import Answer
from dtk_tools.problems.decoding import decode_lazily


def make_parser() -> Parser:
    parser = Parser(
        "decode-solution",
        "Show an answer as cliques, test rows, sets or assignments.",
        "ca2dtk browsers.pict | dtk-solve -k 10 | decode-solution --format json",
    )
    parser.add_input("the answer")
    add = parser.add_argument
    add_showing_options(parser, "text")
    add(
        "--disjoint",
        action="store_true",
        help="give each vertex to one solution, as in a colouring",
    )
    add("--instance", metavar="FILE", help="the WCNF on which a solver was run by hand")
    return parser.add_common()


def job(options: Namespace) -> int:
    require_showable(options)
    answer = _read(options)
    decoded = decode_lazily(
        answer, uncovered=options.uncovered, whole=options.whole, disjoint=options.disjoint
    )
    return show(decoded, answer, options) or gate(decoded, options)


def _read(options: Namespace) -> Answer:
    defer_in_pipe(SIGINT, options.file)
    source = Source.open(input_file(options.file))
    if options.instance is None:
        return parse_answer(source)
    from dtk_tools.formats.wcnf import read_instance
    from dtk_tools.solvers.outside.by_hand import check_output

    return check_output(read_instance(options.instance), source)


def main() -> None:
    run(make_parser(), job)
