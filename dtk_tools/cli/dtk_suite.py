"""dtk-suite: a test model to its rows, in one process."""

from __future__ import annotations

import time
from argparse import Namespace
from collections.abc import Sequence
from signal import SIGINT, SIGTERM

from dtk_tools.cli import pict_options
from dtk_tools.cli.command import on_stderr, print_lines, run
from dtk_tools.cli.model_options import add_model_options, model_of
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line, progress_line
from dtk_tools.cli.showing import add_showing_options, require_showable, show
from dtk_tools.cli.signals import defer, raise_on_signals
from dtk_tools.errors import EXIT_NO_SOLUTION, log
from dtk_tools.formats import reports
from dtk_tools.formats.sink import require_writable
from dtk_tools.formats.verdicts import verdict
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.problems.decoding import decode_lazily
from dtk_tools.problems.models import pict_meanings
from dtk_tools.problems.models.covering import checked_strength
from dtk_tools.problems.models.suites import Wishes, make_suite
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request

_SAVED = (".wcnf", ".answer")


class _Parser(Parser):
    def parse(self, words: Sequence[str]) -> Namespace:
        others, given = pict_options.split(words)
        options = self.parse_args(others)
        pict_options.apply(given, options)
        if options.fill and not options.k:
            self.error("--fill needs -k")
        return options


def make_parser() -> Parser:
    parser = _Parser(
        "dtk-suite",
        "Print a small test suite that covers every valid combination, the same on every run.\n"
        "PICT's options work too: /o:N /o:max /d:C /a:C /n:C /e:FILE /r[:N] /c /s /f[:json]",
        "dtk-suite browsers.pict > suite.tsv",
    )
    add_model_options(parser)
    parser.add_k_or_cover(0)
    add = parser.add_argument
    add(
        "--fill", action="store_true", help="give exactly k distinct rows, even once all is covered"
    )
    add(
        "--sub-models",
        choices=("set-ups", "tuples"),
        default="set-ups",
        help="few set-ups of the group, as in PICT (default), or its tuples, as in ca2dtk",
    )
    parser.add_time_limit("none, but a counted effort")
    parser.add_engine()
    parser.add_carrying_on()
    parser.add_certify("verify the rows, counts and bounds as dtk-check does")
    add("--save", metavar="NAME", help="also write the instance NAME.wcnf and its NAME.answer")
    add_showing_options(parser, "tsv")
    return parser.add_common()


def job(options: Namespace) -> int:
    started = time.monotonic()
    require_showable(options)
    for ending in _SAVED if options.save is not None else ():
        require_writable(options.save + ending)
    read = model_of(options, options.dialect)
    if options.random:
        on_stderr(f"Used seed: {options.seed}\n")
    highest = len(read.parameters) - len(read.hidden) if options.highest else None
    strength = checked_strength(read, highest or options.strength)
    set_ups, is_read_on = options.sub_models == "set-ups", options.uncovered or bool(options.save)
    wishes = Wishes(strength, options.fill, set_ups, options.start, is_read_on)
    request = Request(*(getattr(options, name) for name in Request._fields))
    with progress_line("dtk-suite", options.quiet) as watch:
        control = Control(options.time_limit, watch, defer(SIGINT, SIGTERM))
        instance, answer = make_suite(read, wishes, request, control)
    if options.save is not None:
        _save(instance, answer, options.save)
    if options.certify and not _is_verified(instance, answer, options.quiet):
        return EXIT_NO_SOLUTION
    options.uncovered |= options.k == 0
    results = pict_meanings.has_results(read)
    whole = options.whole or results or read.order is not None or bool(answer.notes.set_ups)
    decoded = decode_lazily(answer, uncovered=options.uncovered, whole=whole)
    if not whole and answer.notes.required and answer.notes.hidden and 0 in answer.gains[1:]:
        log.info("some required rows may differ only in features that do not count; see --whole")
    if results:
        pict_meanings.mark_undetermined(instance, answer, decoded)
    if options.statistics:
        print_lines(reports.as_pict_statistics(decoded, time.monotonic() - started), options.output)
        return 0
    code = show(decoded, answer, options)
    if code == 0 and options.format != "text":
        log.info("%s", " ".join(verdict(decoded, weighted=False)))
    return code


def _save(instance: Instance, answer: Answer, name: str) -> None:
    from dtk_tools.formats.answers import write_answer
    from dtk_tools.formats.wcnf import write_instance

    write_instance(instance, name + _SAVED[0])
    write_answer(answer, name + _SAVED[1])


def _is_verified(instance: Instance, answer: Answer, quiet: bool) -> bool:
    from dtk_tools.checking.verdicts import check

    raise_on_signals()
    with busy_line("dtk-suite", "checking", quiet):
        found = check(instance, answer)
    (log.info if found else log.error)("%s", found)
    return bool(found)


def main() -> None:
    run(make_parser(), job)
