"""dtk-check: an answer to the same answer, if all that it claims holds."""

from __future__ import annotations

from argparse import Namespace
from signal import SIGINT

from dtk_tools.checking.verdicts import Verdict, check
from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line
from dtk_tools.cli.signals import outlasting
from dtk_tools.errors import EXIT_NO_SOLUTION, InputError, log
from dtk_tools.formats.answers import Contradiction, parse_answer
from dtk_tools.formats.sink import open_sink
from dtk_tools.formats.source import Source
from dtk_tools.formats.wcnf import read_instance


def make_parser() -> Parser:
    parser = Parser(
        "dtk-check",
        "Verify an answer's solutions, counts and bounds, and pass it on if all hold.",
        "dtk-solve --certify f.wcnf | dtk-check f.wcnf | decode-solution",
    )
    parser.add_argument("instance", metavar="INSTANCE", help="the file that was solved")
    parser.add_input("the answer", "ANSWER")
    parser.add_time_limit("0")
    parser.add_argument(
        "--proofs", metavar="FOLDER", help="write each SAT question there, with a DRAT proof"
    )
    return parser.add_common()


def job(options: Namespace) -> int:
    if options.instance == "-" and options.file in (None, "-"):
        raise InputError("the instance and the answer cannot both be on stdin; name a file")
    with outlasting(SIGINT, options.file):
        instance, source = read_instance(options.instance), Source.open(input_file(options.file))
    try:
        answer = parse_answer(source, strict=True)
    except Contradiction as error:
        verdict = Verdict("false", error.claim, error.detail)
    else:
        with busy_line("dtk-check", "checking", options.quiet):
            verdict = check(instance, answer, time_limit=options.time_limit, proofs=options.proofs)
    if not verdict:
        log.error("%s", verdict)
        return EXIT_NO_SOLUTION
    log.info("%s", verdict)
    with open_sink(options.output) as stream:
        stream.write(source.data)
    return 0


def main() -> None:
    run(make_parser(), job)
