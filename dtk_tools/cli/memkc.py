"""memkc: an instance to its exact answer, by model enumeration and max-k-cover."""

from __future__ import annotations

from argparse import Namespace
from signal import SIGINT, SIGTERM

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser, whole
from dtk_tools.cli.progress import progress_line
from dtk_tools.cli.signals import defer
from dtk_tools.formats.answers import write_answer
from dtk_tools.formats.wcnf import read_instance
from dtk_tools.solvers.exact import memkc


def make_parser() -> Parser:
    parser = Parser(
        "memkc",
        "Solve an instance exactly: list its maximal solutions, then choose the best k.",
        "ca2dtk --levels 2^5 -t 3 | memkc -k 4 | decode-solution",
    )
    parser.add_input("the instance")
    parser.add_k()
    parser.add_time_limit("0")
    add = parser.add_argument
    add(
        "--max-models",
        type=whole(1, 10**9),
        metavar="N",
        help="give up past so many (default: a few seconds' worth)",
    )
    add("--plain", action="store_true", help="run the paper's ME and MKC as its figures have them")
    parser.add_certify()
    return parser.add_common()


def job(options: Namespace) -> None:
    instance = read_instance(input_file(options.file))
    with progress_line("memkc", options.quiet) as watch:
        answer = memkc(
            instance, options.k, time_limit=options.time_limit, max_models=options.max_models,
            plain=options.plain, certify=options.certify, watch=watch,
            interrupted=defer(SIGINT, SIGTERM),
        )  # fmt: skip
    write_answer(answer, options.output)


def main() -> None:
    run(make_parser(), job)
