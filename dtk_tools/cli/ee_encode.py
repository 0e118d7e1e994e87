"""ee-encode: an instance to ordinary WCNF, by the Expanding Encoding."""

from __future__ import annotations

from argparse import Namespace

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.formats.wcnf import read_instance, write_instance
from dtk_tools.instances.expanding import expand


def make_parser() -> Parser:
    parser = Parser(
        "ee-encode",
        "Expand an instance to k copies: ordinary WCNF whose optimum is the best k solutions.",
        "graph2dtk g.col | ee-encode -k 3 | run-maxsat openwbo | decode-solution",
    )
    parser.add_input("the instance")
    parser.add_k()
    parser.add_argument(
        "--break-symmetry", action="store_true", help="order the copies; the optimum stays the same"
    )
    parser.add_dialect()
    return parser.add_common()


def job(options: Namespace) -> None:
    expansion = expand(
        read_instance(input_file(options.file)), options.k, break_symmetry=options.break_symmetry
    )
    write_instance(expansion, options.output, dialect=options.dialect)


def main() -> None:
    run(make_parser(), job)
