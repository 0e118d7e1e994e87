"""sets2dtk: listed sets to an instance."""

from __future__ import annotations

from argparse import Namespace

from dtk_tools.cli.command import input_file, run
from dtk_tools.cli.options import Parser
from dtk_tools.cli.progress import busy_line, is_stored
from dtk_tools.formats.sets.reading import FORMATS, SetOptions, read_sets
from dtk_tools.formats.wcnf import write_instance


def make_parser() -> Parser:
    parser = Parser(
        "sets2dtk",
        "Turn a list of sets into an instance whose solutions are those sets.",
        "sets2dtk stations.txt | dtk-solve -k 3 | decode-solution",
    )
    parser.add_input("the sets")
    add = parser.add_argument
    add(
        "--from",
        dest="format",
        type=str.lower,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: recognised)",
    )
    add("--header", choices=("yes", "no"), help="whether the first line has headings")
    add("--columns", metavar="SET,ELEMENT", help="of a table, by heading or number from 1")
    add("--separator", metavar="CHAR", help="between elements or cells, or blank or tab")
    add("--transpose", action="store_true", help="take the sets for elements, and those for sets")
    parser.add_text_encoding()
    add("--weights", metavar="FILE", help="an element and its weight a line")
    for name, what in (("existing", "sets"), ("covered", "elements")):
        add(
            f"--{name}",
            action="append",
            default=[],
            metavar="FILE",
            help=f"{what} that are had already, one a line; repeatable",
        )
    parser.add_dialect()
    return parser.add_common()


def job(options: Namespace) -> None:
    given = SetOptions(*(getattr(options, name) for name in SetOptions._fields))
    header = {"yes": True, "no": False}.get(options.header)
    with busy_line("sets2dtk", "reading", options.quiet or not is_stored(options.file)):
        instance = read_sets(input_file(options.file), given._replace(header=header)).encoded()
    write_instance(instance.with_source(options.file), options.output, dialect=options.dialect)


def main() -> None:
    run(make_parser(), job)
