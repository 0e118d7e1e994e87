"""The options of dtk-suite, and a help of one screen."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence

from dtk_tools.cli import pict_options
from dtk_tools.cli.model_options import add_model_options
from dtk_tools.cli.options import Parser
from dtk_tools.cli.showing import add_showing_options
from dtk_tools.formats.folders import SUFFIXES

_HELP = """\
usage: dtk-suite [options] [MODEL]

Print a small test suite that covers every valid combination, the same each run.
MODEL is PICT, ACTS, YAML, a sheet, a workflow or a feature model (or stdin).

  -t T                  values in a combination (default: the file's, or 2)
  -k K                  the most rows; with 0, list what --existing misses
  --keep OLD            change this earlier suite as little as the model needs
  --existing FILE       tests that will run anyway
  --require FILE        rows, whole or partial, that the suite must have
  --constraints FILE    further rules, in PICT's language
  --prefer VALUES       use these where that costs nothing, as 'OS=Linux'
  --why VALUES          the rules that forbid 'OS=Win, Browser=Safari', or a row
  --fail-under PERCENT  exit with 1 if less is covered
  --seed N              gives another suite
  --time-limit S        search so long for a smaller suite
  --format FORMAT       tsv, csv, json, text, github, featureide or config
  -o FILE               written whole or not at all (default: stdout)
  --help-all            every option, and PICT's; see also: man dtk-suite

example:
  dtk-suite browsers.pict --keep suite.tsv -o suite.tsv
"""


class _Parser(Parser):
    is_brief = True

    def format_help(self) -> str:
        return _HELP if self.is_brief else super().format_help()

    def parse(self, words: Sequence[str]) -> Namespace:
        others, given = pict_options.split(words)
        self.is_brief = "--help-all" not in others
        options = self.parse_args(others)
        pict_options.apply(given, options)
        if options.fill and not options.k:
            self.error("--fill needs -k")
        if options.keep is not None and options.k == 0:
            self.error("-k 0 prints no suite to keep; to see what one misses, use --existing")
        if options.k == 0 and options.format in SUFFIXES:
            self.error(f"-k 0 gives no rows for --format {options.format}")
        return options


def make_parser() -> Parser:
    parser = _Parser(
        "dtk-suite",
        "Print a small test suite that covers every valid combination, the same on every run.\n"
        "PICT's options work too: /o:N /o:max /d:C /a:C /n:C /e:FILE /r[:N] /c /s /f[:json]",
        "dtk-suite browsers.pict > suite.tsv",
    )
    add = parser.add_argument
    add("--help-all", action="help", help="show all options and exit")
    add_model_options(parser)
    parser.add_k_or_cover(0)
    add("--keep", metavar="OLD", help="change this earlier suite as little as the model needs")
    add("--why", metavar="VALUES", help="show the rules that forbid these, or a row with them")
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
    add_showing_options(parser, None)
    return parser.add_common()
