"""The options with which ca2dtk and dtk-suite read a model."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from dtk_tools.cli.command import input_file
from dtk_tools.cli.options import Parser, whole
from dtk_tools.formats.models import FEATURES, FORMATS, ModelOptions, read_with
from dtk_tools.formats.models.pict import Dialect
from dtk_tools.instances.model import Model


def add_model_options(parser: Parser) -> None:
    parser.add_input("the model")
    add = parser.add_argument
    add_files = partial(add, action="append", default=[], metavar="FILE")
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
    add(
        "--from",
        dest="model_format",
        metavar="FORMAT",
        type=str.lower,
        choices=FORMATS,
        help=f"{', '.join(FORMATS)} (default: recognised)",
    )
    add_files(
        "--constraints",
        help="further rules, in PICT's language or for a CASA model in CASA's",
    )
    add_files("--existing", help="tests that will run anyway: a table, or configurations")
    add("--case-sensitive", action="store_true", help="tell names apart by case, as PICT's /c does")
    parser.add_text_encoding()
    add_files("--require", help="rows, whole or partial, that the suite must have")
    add(
        "--stale",
        choices=("error", "warn"),
        default="error",
        help="what an unknown value in those two is",
    )
    add(
        "--features",
        choices=FEATURES,
        help="whose combinations count (default: concrete, in DIMACS its 'c ind' or all)",
    )
    add("--job", metavar="ID", help="whose matrix to read, in a workflow with several")
    add(
        "--prefer",
        action="append",
        metavar="VALUES",
        help="use these where that costs nothing, as 'OS=Linux, DB=pg (5)'",
    )


def model_of(options: Namespace, dialect: Dialect | None = None) -> Model:
    settings = ModelOptions(
        options.levels, options.model_format, options.constraints, options.existing, options.case_sensitive,
        options.text_encoding, options.require, options.stale, options.features, options.job,
        options.prefer and ",".join(options.prefer), dialect or Dialect(),
    )  # fmt: skip
    return read_with(
        options.file if options.levels is not None else input_file(options.file), settings
    )
