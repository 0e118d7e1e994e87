"""dtk-gen: the paper's random graphs and formulas."""

from __future__ import annotations

from argparse import SUPPRESS, Namespace

from dtk_tools.cli.command import print_lines, run
from dtk_tools.cli.options import Parser, number, whole
from dtk_tools.formats.wcnf import write_instance
from dtk_tools.problems.generators import dimacs_lines, random_edges, random_formula

_GRAPH_EXAMPLE = "dtk-gen graph -n 60 -p 0.3 | graph2dtk | dtk-solve -k 4 | decode-solution"
_FORMULA_EXAMPLE = "dtk-gen formula --vars 40 --hard 160 | memkc -k 3 | decode-solution"
_SEED_HELP = "of the random numbers (default: 0)"


def make_parser() -> Parser:
    parser = Parser(
        "dtk-gen", "Make a random graph or formula.", f"{_GRAPH_EXAMPLE}\n  {_FORMULA_EXAMPLE}"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=_SEED_HELP)
    kinds = parser.add_subparsers(dest="kind", required=True, prog="dtk-gen")
    graph = kinds.add_parser("graph", help="G(n, p) in DIMACS", example=_GRAPH_EXAMPLE)
    graph.add_argument("-n", type=whole(0), required=True, help="vertices")
    graph.add_argument(
        "-p",
        type=number(1, "a probability from 0 to 1"),
        required=True,
        help="the probability of an edge",
    )
    formula = kinds.add_parser(
        "formula", help="an instance with a soft clause for each variable", example=_FORMULA_EXAMPLE
    )
    add = formula.add_argument
    add("--vars", type=whole(0), required=True, metavar="N", help="variables")
    add("--hard", type=whole(0), required=True, metavar="M", help="hard clauses")
    add(
        "--length",
        type=whole(1, 64),
        default=2,
        metavar="L",
        help="literals in a hard clause (default: 2)",
    )
    add(
        "--mixed",
        action="store_true",
        help="give hard literals random signs (default: all negative)",
    )
    add(
        "--max-weight",
        type=whole(1),
        default=1,
        metavar="W",
        help="draw weights from 1 to W (default: 1)",
    )
    formula.add_dialect()
    for kind in (graph, formula):
        kind.add_argument("--seed", type=int, default=SUPPRESS, metavar="N", help=_SEED_HELP)
        kind.add_common(nested=True)
    return parser.add_common()


def job(options: Namespace) -> None:
    if options.kind == "graph":
        source = f"dtk-gen graph -n {options.n} -p {options.p} --seed {options.seed}"
        print_lines(
            dimacs_lines(options.n, random_edges(options.n, options.p, options.seed), source),
            options.output,
        )
        return
    instance = random_formula(
        options.vars,
        options.hard,
        options.seed,
        length=options.length,
        mixed=options.mixed,
        max_weight=options.max_weight,
    )
    source = (
        f"dtk-gen formula --vars {options.vars} --hard {options.hard} --length {options.length}"
    )
    source += (
        f"{' --mixed' * options.mixed} --max-weight {options.max_weight} --seed {options.seed}"
    )
    write_instance(instance.with_source(source), options.output, dialect=options.dialect)


def main() -> None:
    run(make_parser(), job)
