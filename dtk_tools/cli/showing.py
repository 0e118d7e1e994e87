"""How decode-solution and dtk-suite show an answer."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Iterable

from dtk_tools.cli.command import print_lines
from dtk_tools.cli.options import Parser, percentage
from dtk_tools.errors import EXIT_NO_SOLUTION, InputError, NoAnswer, log
from dtk_tools.formats import folders, reports
from dtk_tools.formats.sink import Printed, require_writable
from dtk_tools.formats.verdicts import Decoded, shortfall
from dtk_tools.instances.answer import Answer

FORMATS = ("text", "json", "csv", "tsv", "dot", "github", *folders.SUFFIXES)
Writer = Callable[[Decoded, Answer, Namespace], None]


def add_showing_options(parser: Parser, default: str | None) -> None:
    add, parser.may_write_folder = parser.add_argument, True
    add(
        "--format",
        choices=FORMATS,
        default=default,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: {default or 'tsv'})",
    )
    add("--whole", action="store_true", help="also show the features that do not count")
    add("--uncovered", action="store_true", help="list what no solution covers")
    add(
        "--plot", metavar="FILE", help="also draw coverage against solutions, as .png, .svg or .pdf"
    )
    add("--fail-under", type=percentage, metavar="PERCENT", help="exit with 1 if less is covered")


def require_showable(options: Namespace) -> None:
    """Before the work, and not after it."""
    if options.format in folders.SUFFIXES:
        folders.require_folder(options.output, options.format)
        options.whole = True
    elif options.output is not None:
        require_writable(options.output)
    if options.plot is not None:
        from dtk_tools.formats import plot

        plot.picture_type(options.plot)
        require_writable(options.plot)
    if options.uncovered and options.format in ("dot", "github", *folders.SUFFIXES):
        raise InputError(
            f"--format {options.format} shows only what is covered; leave --uncovered out"
        )


def write(decoded: Decoded, answer: Answer, options: Namespace) -> None:
    if options.format not in folders.SUFFIXES:
        return print_lines(lines(decoded, answer, options), options.output)
    if decoded["kind"] != "ca":
        raise InputError(f"--format {options.format} is for test rows, and this answer has none")
    rows = [dict(solution["row"].items()) for solution in decoded["solutions"]]
    contents = [folders.as_configuration(row, options.format) for row in rows]
    names = folders.file_names([], len(rows), options.format)
    folders.write_folder(options.output, dict(zip(names, contents, strict=True)))


def show(decoded: Decoded, answer: Answer, options: Namespace, writer: Writer = write) -> int:
    """Returns the exit code."""
    found = answer.status in ("optimal", "feasible")
    if found or options.output is None:
        writer(decoded, answer, options)
    if options.plot is not None and found:
        from dtk_tools.formats import plot

        title = answer.notes.source or ""
        plot.plot_coverage(decoded, options.plot, weighted=answer.weighted, title=title)
    if found:
        return 0
    if options.output is not None or options.format not in ("text", "json"):
        log.error("no solution to show: %s", reports.NO_SOLUTION[answer.status])
    return EXIT_NO_SOLUTION


def gate(decoded: Decoded, options: Namespace) -> int:
    """Returns the exit code."""
    if options.fail_under is None or not (message := shortfall(decoded, options.fail_under)):
        return 0
    log.error("%s", message)
    return EXIT_NO_SOLUTION


def lines(decoded: Decoded, answer: Answer, options: Namespace) -> Iterable[Printed]:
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
        if options.fail_under is not None and options.output is None:
            return []
        raise NoAnswer("no list of uncovered tuples to show")
    return reports.as_delimited(
        decoded, csv=options.format == "csv", missing=options.uncovered, terminal=terminal
    )
