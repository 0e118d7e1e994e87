"""ca2dtk: a test model to an instance."""

from __future__ import annotations

from argparse import Namespace

from dtk_tools.cli.command import run
from dtk_tools.cli.model_options import add_model_options, model_of
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line
from dtk_tools.formats.wcnf import write_instance


def make_parser() -> Parser:
    parser = Parser(
        "ca2dtk",
        "Turn a test model into an instance whose solutions are test rows.",
        "ca2dtk browsers.pict | dtk-solve -k 10 | decode-solution --format tsv",
    )
    add_model_options(parser)
    add = parser.add_argument
    add(
        "--encoding",
        choices=("auto", "compact", "implicit", "paper"),
        default="auto",
        help="default: compact where that fits the limits, else implicit",
    )
    parser.add_dialect()
    return parser.add_common()


def job(options: Namespace) -> None:
    model = model_of(options)
    from dtk_tools.problems.models.covering import encode_model

    with busy_line("ca2dtk", "encoding", options.quiet):
        instance = encode_model(model, options.strength, encoding=options.encoding)
    write_instance(
        instance.with_source(options.levels or options.file),
        options.output,
        dialect=options.dialect,
    )


def main() -> None:
    run(make_parser(), job)
