"""`python -m bench [SUITE ...]`, which `make bench` and `make paper` call."""

from __future__ import annotations

import argparse
import logging
from pathlib import Path

from bench import complete, pages
from bench.cases import SUITES, Settings
from bench.checks import measure_checks
from bench.clusters import measure_cluster
from bench.competition import measure_competition
from bench.contestant import OURS
from bench.large import measure_large_graphs
from bench.limits import measure_limits
from bench.paper import reproduce
from bench.partitions import measure_colourings, measure_partitions
from bench.pipelines import measure_pipelines
from bench.product_lines import measure_product_lines
from bench.runner import Runner, is_installed
from bench.sat_solvers import measure_sat_solvers
from bench.set_covers import measure_million, measure_sets

_WHOLE_COMMANDS = {
    "product-lines": measure_product_lines,
    "competition": measure_competition,
    "colourings": measure_colourings,
    "partitions": measure_partitions,
    "sets": measure_sets,
    "million": measure_million,
    "large": measure_large_graphs,
    "limits": measure_limits,
    "checks": measure_checks,
    "sat": measure_sat_solvers,
}
_QUICK = (
    "dense",
    "sparse",
    "rows",
    "general",
    "networks",
    "industrial",
    "pairs",
    "arrays",
    "features",
    "large",
    "limits",
)


def compare(name: str, runner: Runner, settings: Settings, without: list[str]) -> None:
    suite, data, out = SUITES[name], settings.data, settings.out
    folder = (data or Path()) / suite.folder
    cases = list(suite.cases(folder)) if not suite.folder or (data and folder.is_dir()) else []
    cases = cases[:: settings.stride]
    if not cases:
        print(f"{name}: left out, since it needs public instances in DATA/{suite.folder}")
        return
    peers = [peer for peer in suite.peers if is_installed(peer) and peer not in without]
    absent = ", ".join(peer for peer in suite.peers if peer not in peers)
    results = runner.run(cases, [*(["dtk"] if "cores" in without else OURS), *peers])
    remarks = [
        f"Costs after at most {runner.seconds:g} s, with the time where a solver proved its own.",
        "Lower is better.",
        suite.remark,
        absent and f"Not run: {absent}.",
    ]
    pages.write_page(
        out / f"{name}.md",
        suite.title,
        f"make bench SUITE={name}",
        " ".join(filter(None, remarks)),
        pages.losses(cases, results, peers),
        pages.speed_up(cases, results, peers[0]) if peers and suite.peers[0] != "pict" else "",
        f"![Quality against time]({name}.png)",
        pages.cost_table(cases, results),
    )
    pages.plot_quality(out / f"{name}.png", suite.title.split(" (")[0], results, runner.seconds)


def main() -> None:
    names = [*SUITES, *complete.SUITES, *_WHOLE_COMMANDS, "pipelines", "cluster"]
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument(
        "suites",
        nargs="*",
        metavar="SUITE",
        help=f"{', '.join(names)} (default: all these), or paper",
    )
    parser.add_argument("--data", type=Path, help="a folder of public instances")
    parser.add_argument("--out", type=Path, default=Path("docs/results"))
    parser.add_argument(
        "--log",
        type=Path,
        default=Path("build/bench.jsonl"),
        help="runs found here are not repeated",
    )
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="one-thread runs at a time")
    parser.add_argument(
        "--repeats",
        type=int,
        default=3,
        help="formulas for each row of the paper's Table 1, which has 30",
    )
    parser.add_argument(
        "--without",
        default="",
        help="peers to leave out, with commas; `cores` is our run on all cores",
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="a quarter of the cases of the main suites, for 2 s each",
    )
    options = parser.parse_args()
    if options.quick:
        options.seconds, options.out, options.without = 2, Path("build/results"), "cores"
    settings = Settings(
        options.data,
        options.out,
        options.seconds,
        options.seed,
        options.jobs,
        4 if options.quick else 1,
    )
    if unknown := set(options.suites) - {*names, "paper"}:
        parser.error(f"unknown suite {unknown.pop()}")
    logging.getLogger("dtk_tools").addHandler(logging.NullHandler())
    runner = Runner(options.log, options.seconds, options.seed, options.jobs)
    for name in options.suites or (_QUICK if options.quick else names):
        if name == "paper":
            reproduce(runner, options.data, options.out, options.repeats)
        elif name == "pipelines":
            measure_pipelines(options.data, options.out)
        elif name == "cluster":
            measure_cluster(options.data, options.out, options.jobs)
        elif name in _WHOLE_COMMANDS:
            _WHOLE_COMMANDS[name](settings)
        elif name in complete.SUITES:
            complete.measure_suites(name, settings)
        else:
            compare(name, runner, settings, options.without.split(","))


if __name__ == "__main__":
    main()
