"""run-maxsat: any WCNF to an answer, by any solver."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Sequence
from signal import SIGINT, SIGTERM

from dtk_tools.cli.checkpoints import with_checkpoints
from dtk_tools.cli.command import input_file, print_lines, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import progress_line
from dtk_tools.cli.signals import defer
from dtk_tools.formats.answers import write_answer
from dtk_tools.formats.wcnf import read_instance
from dtk_tools.instances.expanding import fold
from dtk_tools.solvers.maxsat import is_solver, list_solvers, require_solver, run_maxsat


class _Parser(Parser):
    def parse(self, words: Sequence[str]) -> Namespace:
        end = words.index("--") if "--" in words else len(words)
        options = self.parse_intermixed_args(words[:end])
        options.arguments = words[end + 1 :]
        word = options.solver
        if word is not None and options.file is None:
            like_path = word == "-" or "." in word or os.sep in word or os.path.exists(word)
            if options.command is not None or (like_path and not is_solver(word)):
                options.solver, options.file = None, word
        if options.command is not None and options.solver is not None:
            self.error("give a solver's name or --command, not both")
        return options


def make_parser() -> Parser:
    parser = _Parser(
        "run-maxsat",
        "Solve a WCNF formula, usually from ee-encode, and check the result.",
        "graph2dtk g.col | ee-encode -k 3 | run-maxsat openwbo | decode-solution",
        usage="run-maxsat [options] [SOLVER] [FILE] [-- solver arguments]",
    )
    add = parser.add_argument
    add("solver", nargs="?", metavar="SOLVER", help="see --list (default: dtk, our engine)")
    parser.add_input("the formula")
    parser.add_time_limit("10 for dtk and local, else 0")
    add("--list", action="store_true", help="show the solvers, and how to get the missing ones")
    add(
        "--command",
        metavar="'PROG {}'",
        help="run any other solver; {} stands for the formula's file",
    )
    add(
        "--dialect",
        choices=("classic", "2022"),
        help="of that file (default: the solver's, else classic)",
    )
    parser.add_engine()
    return parser.add_common()


def job(options: Namespace) -> None:
    if options.list:
        return print_lines(list_solvers(), options.output)
    solver = options.solver or "dtk"
    require_solver(solver)
    instance = read_instance(input_file(options.file))
    interrupted = defer(SIGINT, SIGTERM)
    # Tuples are left for run_maxsat to spell out, since that may take long.
    expansion = None if instance.is_concise else fold(instance)
    given = expansion or instance
    del instance  # k times the size of what is left
    with progress_line("run-maxsat", options.quiet) as watch:
        answer = run_maxsat(
            given,
            solver,
            command=options.command,
            arguments=options.arguments,
            dialect=options.dialect,
            time_limit=options.time_limit,
            seed=options.seed,
            threads=options.threads,
            max_steps=options.max_steps,
            watch=with_checkpoints(watch, options.output, expansion),
            interrupted=interrupted,
        )
    write_answer(answer, options.output, expansion=expansion)


def main() -> None:
    run(make_parser(), job)
