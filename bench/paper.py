"""The paper's Figure 4 and Tables 1 to 5."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import mean

from bench import pages
from bench.cases import SUITES, Case, gnp, model
from bench.runner import Results, Runner, is_installed
from dtk_tools.problems.generators import random_formula

_KS = range(1, 7)
_SECONDS = 1.0  # for all but Table 4
_NOT_THE_SAME = "The paper's instances are not published, so its figures cannot stand beside these."


def reproduce(runner: Runner, data: Path | None, out: Path, repeats: int) -> None:
    pages.write_page(
        out / "paper.md",
        "The paper's experiments",
        "make paper",
        f"Each run has {_SECONDS:g} s, or in Table 4 {runner.seconds:g} s. "
        "A cell is a cost, with the time if it is proven. "
        "`local` is our local search, in the place of Dist and CCLS. "
        "EnumKOpt\\* and k-CA\\* are our renderings of the paper's baselines.",
        *_figure_4(runner, out),
        *_table_1(runner, repeats),
        *_tables_2_and_3(runner),
        *_table_4(runner, data),
        *_table_5(runner),
    )


def _run(runner: Runner, cases: Sequence[Case], *solvers: str) -> list[Results]:
    return runner.run(cases, list(filter(is_installed, solvers)), _SECONDS)


def _figure_4(runner: Runner, out: Path) -> list[str]:
    from matplotlib.figure import Figure

    sizes = {f"v{n}c{n + m}": (n, m) for n, m in ((10, 20), (15, 50), (20, 90))}
    cases = [
        Case(name, k, partial(random_formula, *size, 1))
        for name, size in sizes.items()
        for k in _KS
    ]
    results = _run(runner, cases, "memkc", "openwbo", "local")
    figure = Figure(figsize=(8, 2.8), dpi=100, layout="constrained")
    for at, (name, axes) in enumerate(zip(sizes, figure.subplots(1, len(sizes)), strict=True)):
        rows = results[at * len(_KS) : (at + 1) * len(_KS)]
        for solver, marker in zip(rows[0], "o+x", strict=False):
            costs = [float("nan") if row[solver].cost is None else row[solver].cost for row in rows]
            axes.plot(
                _KS,
                costs,
                marker=marker,
                markersize=9,
                fillstyle="none",
                linewidth=0.7,
                label=solver,
            )
        axes.set(title=name, xlabel="k", ylabel="cost", xticks=_KS)
    axes.legend(frameon=False)
    out.mkdir(parents=True, exist_ok=True)
    figure.savefig(out / "figure-4.png")
    agreeing = sum(len({result.cost for result in row.values()}) == 1 for row in results)
    return [
        "## Figure 4",
        f"All solvers give the same cost in {agreeing} of {len(cases)} cases. {_NOT_THE_SAME}",
        "![Cost against k](figure-4.png)",
    ]


def _table_1(runner: Runner, repeats: int) -> list[str]:
    rows: list[list[object]] = []
    for n in range(40, 101, 10):
        for k in _KS:
            hard = round(0.21 * n * (n - 1) / 2)
            cases = [
                Case(f"var{n}#{seed}", k, partial(random_formula, n, hard, seed))
                for seed in range(repeats)
            ]
            results = _run(runner, cases, "dtk", "local")
            means = (
                f"{mean(row[solver].cost or 0 for row in results):.2f}"
                for solver in ("dtk", "local")
            )
            rows.append([f"var{n}", k, *means, sum(row["dtk"].proven for row in results)])
    about = f"The mean cost of {repeats} formulas, each the independent sets of a random graph of density 0.21."
    return [
        "## Table 1",
        f"{about} {_NOT_THE_SAME}",
        pages.table(["instance", "k", "dtk", "local", "proofs"], rows),
    ]


def _tables_2_and_3(runner: Runner) -> list[str]:
    graphs = {
        "## Table 2": [(n, 0.1) for n in range(40, 101, 10)],
        "## Table 3": [(60, tenths / 10) for tenths in range(1, 8)],
    }
    parts = []
    for title, sizes in graphs.items():
        cases = [Case(f"G({n}, {p})", k, partial(gnp, n, p)) for n, p in sizes for k in _KS]
        parts += [
            title,
            _NOT_THE_SAME,
            pages.cost_table(cases, _run(runner, cases, "dtk", "memkc", "EnumKOpt*", "openwbo")),
        ]
    return [
        *parts,
        "The paper's rows P60 and P70 have cliques of 15 and 23 vertices, which G(60, p) cannot have.",
    ]


def _table_4(runner: Runner, data: Path | None) -> list[str]:
    cases = list(SUITES["bhoslib"].cases(data / "bhoslib")) if data else []
    if not cases:
        return ["## Table 4", "Left out: it needs the BHOSLIB graphs in `DATA/bhoslib`."]
    about = "The same graphs as the paper's, whose solvers had 300 s."
    return [
        "## Table 4",
        about,
        _beside_published("4", cases, runner.run(cases, ["dtk, all cores"])),
    ]


def _table_5(runner: Runner) -> list[str]:
    models = (("2^3", 2), ("2^4", 2), ("2^4", 3), ("2^5", 2), ("2^5", 3))
    cases = [
        Case(f"{levels} t={t}", k, partial(model, levels, t)) for levels, t in models for k in _KS
    ]
    results = _run(runner, cases, "dtk", "memkc", "k-CA*")
    return ["## Table 5", "The same models as the paper's.", _beside_published("5", cases, results)]


def _beside_published(table: str, cases: Sequence[Case], results: Sequence[Results]) -> str:
    lines = Path(__file__).with_name("paper.tsv").read_text().splitlines()
    entries = [
        e
        for e in csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t")
        if e["table"] == table
    ]
    cost = {(e["instance"], int(e["k"]), e["solver"]): e["cost"] for e in entries}
    theirs = list(dict.fromkeys(e["solver"] for e in entries))
    rows = (
        [
            case.name,
            case.k,
            *(cost.get((case.name, case.k, s), "-") for s in theirs),
            *map(pages.cell, row.values()),
        ]
        for case, row in zip(cases, results, strict=True)
    )
    return pages.table(
        ["instance", "k", *(f"{solver}, published" for solver in theirs), *results[0]], rows
    )
