"""How decode-solution and dtk-suite show an answer."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable

from dtk_tools.cli.command import print_lines
from dtk_tools.cli.options import Parser
from dtk_tools.errors import EXIT_NO_SOLUTION, InputError, NoAnswer, log
from dtk_tools.formats import reports
from dtk_tools.formats.sink import Printed, require_writable
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.answer import Answer


def add_showing_options(parser: Parser, default: str) -> None:
    add = parser.add_argument
    add(
        "--format",
        choices=("text", "json", "csv", "tsv", "dot", "github"),
        default=default,
        help=f"default: {default}",
    )
    add("--whole", action="store_true", help="also show the features that do not count")
    add("--uncovered", action="store_true", help="list what no solution covers")
    add(
        "--plot", metavar="FILE", help="also draw coverage against solutions, as .png, .svg or .pdf"
    )


def require_showable(options: Namespace) -> None:
    """Before the work, and not after it."""
    if options.plot is not None:
        from dtk_tools.formats import plot

        plot.picture_type(options.plot)
        require_writable(options.plot)
    if options.uncovered and options.format in ("dot", "github"):
        raise InputError(
            f"--format {options.format} shows only what is covered; leave --uncovered out"
        )


def show(decoded: Decoded, answer: Answer, options: Namespace) -> int:
    """Returns the exit code."""
    lines, found = list(_lines(decoded, answer, options)), answer.status in ("optimal", "feasible")
    if options.plot is not None and found:
        from dtk_tools.formats import plot

        title = answer.notes.source or ""
        plot.plot_coverage(decoded, options.plot, weighted=answer.weighted, title=title)
    if found or options.output is None:
        print_lines(lines, options.output)
    if found:
        return 0
    if options.output is not None or options.format not in ("text", "json"):
        log.error("no solution to show: %s", reports.NO_SOLUTION[answer.status])
    return EXIT_NO_SOLUTION


def _lines(decoded: Decoded, answer: Answer, options: Namespace) -> Iterable[Printed]:
    terminal = options.output in (None, "-") and os.isatty(1)
    if options.format == "text":
        width = os.get_terminal_size(1).columns if terminal else None
        return reports.as_text(decoded, weighted=answer.weighted, width=width)
    if options.format == "json":
        return [reports.as_json(decoded)]
    if options.format == "pict-json":
        return [reports.as_pict_json(decoded)]
    if options.format == "github":
        from dtk_tools.formats.github import as_matrix

        return [as_matrix(decoded, answer.notes)]
    if options.format == "dot":
        from dtk_tools.formats.dot import as_dot

        return as_dot(decoded)
    if options.uncovered and "missing" not in decoded:
        raise NoAnswer("no list of uncovered tuples to show")
    return reports.as_delimited(
        decoded, csv=options.format == "csv", missing=options.uncovered, terminal=terminal
    )
