"""ca2dtk: a test model to an instance."""

from __future__ import annotations

from argparse import Namespace

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser, whole
from dtk_tools.formats.models import FORMATS, read_model
from dtk_tools.formats.wcnf import write_instance
from dtk_tools.formula import with_source


def make_parser() -> Parser:
    parser = Parser(
        "ca2dtk",
        "Turn a test model into an instance whose solutions are test rows.",
        "ca2dtk browsers.pict | dtk-solve -k 10 | decode-solution --format tsv",
    )
    parser.add_input("the model")
    add = parser.add_argument
    add(
        "-t",
        "--strength",
        type=whole(1),
        metavar="T",
        help="values in a combination (default: the file's, or 2)",
    )
    add(
        "--levels",
        metavar="LIST",
        help="a model without a file: values per parameter, as 2,2,3 or 3^13,2^4",
    )
    add("--from", dest="format", type=str.lower, choices=FORMATS, help="default: recognised")
    add(
        "--constraints",
        metavar="FILE",
        help="in CASA's format (default: the file beside a CASA model)",
    )
    add("--existing", metavar="FILE", help="tests that will run anyway: CSV or TSV with a header")
    add("--case-sensitive", action="store_true", help="tell names apart by case, as PICT's /c does")
    parser.add_text_encoding()
    add("--encoding", choices=("compact", "paper"), default="compact", help="default: compact")
    parser.add_dialect()
    return parser.add_common()


def job(options: Namespace) -> None:
    model = read_model(
        options.file if options.levels is not None else input_file(options.file),
        levels=options.levels, format=options.format, constraints=options.constraints,
        existing=options.existing, case_sensitive=options.case_sensitive,
        text_encoding=options.text_encoding,
    )  # fmt: skip
    from dtk_tools.problems.covering import encode_model

    instance = encode_model(model, options.strength, encoding=options.encoding)
    write_instance(
        with_source(instance, options.levels or options.file),
        options.output,
        dialect=options.dialect,
    )


def main() -> None:
    run(make_parser(), job)
