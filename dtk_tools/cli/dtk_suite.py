"""dtk-suite: a test model to its rows, in one process."""

from __future__ import annotations

import time
from argparse import Namespace
from functools import partial
from signal import SIGINT, SIGTERM

from dtk_tools.cli import rewriting, showing
from dtk_tools.cli.command import on_stderr, print_lines, run
from dtk_tools.cli.model_options import model_of
from dtk_tools.cli.progress import busy_line, progress_line
from dtk_tools.cli.signals import defer, raise_on_signals
from dtk_tools.cli.suite_options import make_parser
from dtk_tools.errors import EXIT_NO_SOLUTION, log, printable
from dtk_tools.formats import reports
from dtk_tools.formats.models.combinations import read_combination
from dtk_tools.formats.models.old_suite import OldSuite, read_old_suite
from dtk_tools.formats.sink import require_writable
from dtk_tools.formats.verdicts import verdict
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.model import Model
from dtk_tools.problems.models.covering import checked_strength
from dtk_tools.problems.models.explaining import explain
from dtk_tools.problems.models.presenting import presented
from dtk_tools.problems.models.suites import Suite, Wishes, make_suite
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request

_SAVED = (".wcnf", ".answer")


def job(options: Namespace) -> int:
    started = time.monotonic()
    model = model_of(options, options.dialect)
    old = options.keep and read_old_suite(options.keep, model, options.text_encoding)
    options.format = options.format or (old.format if old else "tsv")
    rewriting.require_no_loss(options)
    showing.require_showable(options)
    options.uncovered |= options.k == 0
    if options.why is not None:
        is_possible, lines = explain(model, read_combination(options.why, model, "--why"))
        print_lines(map(printable, lines), options.output)
        return 0 if is_possible else EXIT_NO_SOLUTION
    suite = _made(model, old or None, options)
    if options.save is not None:
        _save(suite.instance, suite.answer, options.save)
    if options.certify and not _is_verified(suite.instance, suite.answer, options.quiet):
        return EXIT_NO_SOLUTION
    decoded, update = presented(suite, model, uncovered=options.uncovered, whole=options.whole)
    if options.statistics:
        print_lines(reports.as_pict_statistics(decoded, time.monotonic() - started), options.output)
        return showing.gate(decoded, options)
    writer = partial(rewriting.rewrite, update) if update else showing.write
    code = showing.show(decoded, suite.answer, options, writer)
    if code == 0 and options.format != "text":
        log.info("%s", " ".join(verdict(decoded, weighted=False)))
    return code or showing.gate(decoded, options)


def _made(model: Model, old: OldSuite | None, options: Namespace) -> Suite:
    for ending in _SAVED if options.save is not None else ():
        require_writable(options.save + ending)
    if options.random:
        on_stderr(f"Used seed: {options.seed}\n")
    highest = len(model.parameters) - len(model.hidden) if options.highest else None
    strength = checked_strength(model, highest or options.strength)
    set_ups, is_read_on = options.sub_models == "set-ups", options.uncovered or bool(options.save)
    wishes = Wishes(strength, options.fill, set_ups, options.start, is_read_on, old)
    request = Request(*(getattr(options, name) for name in Request._fields))
    with progress_line("dtk-suite", options.quiet) as watch:
        control = Control(options.time_limit, watch, defer(SIGINT, SIGTERM))
        return make_suite(model, wishes, request, control)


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
