"""dtk-solve: an instance to an answer, by our engine."""

from __future__ import annotations

from argparse import Namespace
from signal import SIGINT, SIGTERM

from dtk_tools.cli.checkpoints import with_checkpoints
from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line, is_stored, progress_line
from dtk_tools.cli.signals import defer
from dtk_tools.formats.answers import write_answer
from dtk_tools.formats.wcnf import read_instance
from dtk_tools.solvers.solving import solve


def make_parser() -> Parser:
    parser = Parser(
        "dtk-solve",
        "Find the k solutions that together cover the most, or the fewest that cover all, with a proven bound.",
        "graph2dtk g.col | dtk-solve -k 3 --time-limit 60 | decode-solution",
    )
    parser.add_input("the instance")
    parser.add_k_or_cover()
    parser.add_time_limit("10, or until a full answer")
    parser.add_engine()
    parser.add_carrying_on()
    parser.add_certify()
    return parser.add_common()


def job(options: Namespace) -> None:
    with busy_line("dtk-solve", "reading", options.quiet or not is_stored(options.file)):
        instance = read_instance(input_file(options.file))
    with progress_line("dtk-solve", options.quiet) as watch:
        answer = solve(
            instance,
            options.k,
            cover=options.cover,
            time_limit=options.time_limit,
            seed=options.seed,
            threads=options.threads,
            max_steps=options.max_steps,
            start=options.start,
            cluster=options.cluster,
            certify=options.certify,
            watch=with_checkpoints(watch, options.output),
            interrupted=defer(SIGINT, SIGTERM),
        )
    write_answer(answer, options.output)


def main() -> None:
    run(make_parser(), job)
