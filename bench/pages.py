"""Tables and plots for docs/results."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import mean, median

from bench.cases import Case
from bench.runner import Result, Results


def machine() -> str:
    name = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        name = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return f"{name}, {os.cpu_count()} cores, Python {platform.python_version()}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, rule, *rows))


def write_page(path: Path, title: str, command: str, *parts: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    made = f"Written by `{command}` on {machine()}. [Method](../benchmarks.md)."
    path.write_text("\n\n".join([f"# {title}", made, *filter(None, parts)]) + "\n")
    print(f"wrote {path}")


def cell(result: Result) -> str:
    if result.cost is None:
        return "-"
    return f"{result.cost:,}" + (f" ({result.seconds:.2g} s)" if result.proven else "")


def cost_table(cases: Sequence[Case], results: Sequence[Results]) -> str:
    solvers = list(results[0])
    rows: list[list[object]] = [
        [case.name, case.k, f"{max(r.bound for r in row.values()):,}", *map(cell, row.values())]
        for case, row in zip(cases, results, strict=True)
    ]
    costs = [[row[solver].cost for row in results] for solver in solvers]
    rows.append(
        ["**sum**", "", "", *("-" if None in c else f"{sum(filter(None, c)):,}" for c in costs)]
    )
    rows.append(
        ["**proofs**", "", "", *(sum(row[solver].proven for row in results) for solver in solvers)]
    )
    return table(["instance", "k", "bound", *solvers], rows)


def losses(cases: Sequence[Case], results: Sequence[Results], peers: Sequence[str]) -> str:
    lost = [
        f"{case.name} at k={case.k} to {peer} ({cell(row['dtk'])} against {cost:,})"
        for case, row in zip(cases, results, strict=True)
        for peer in peers
        if (cost := row[peer].cost) is not None and row["dtk"].time_to(cost) is None
    ]
    later = [
        f"{case.name} at k={case.k} ({peer})"
        for case, row in zip(cases, results, strict=True)
        for peer in peers
        if row[peer].proven and not (row["dtk"].proven and row["dtk"].seconds <= row[peer].seconds)
    ]
    sentence = f"On cost, one thread loses {'; '.join(lost) if lost else 'no case'}."
    return sentence + (f" A peer has its proof sooner for {'; '.join(later)}." if later else "")


def speed_up(cases: Sequence[Case], results: Sequence[Results], peer: str) -> str:
    """A case in which we never reach the peer's cost counts as 0."""
    ratios = [
        (
            theirs.seconds / ours,
            theirs.trace[-1][0] / ours,
            (theirs.trace[-1][0] - theirs.reading) / max(0.001, ours - row["dtk"].reading),
        )
        for case, row in zip(cases, results, strict=True)
        if case.k > 1 and (theirs := row[peer]).cost is not None
        for ours in [row["dtk"].time_to(theirs.cost) or float("inf")]
    ]
    if not ratios:
        return ""
    to_end, to_find, after_reading = (
        f"{round(median(r), 1):.3g}" for r in zip(*ratios, strict=True)
    )
    return (
        f"Speed-up of one thread in reaching the final cost of {peer}, as the median of the "
        f"{len(ratios)} cases with k of 2 or more that it answers: {to_end} against the time that "
        f"it runs, and {to_find} against the time that it takes to find that cost "
        f"({after_reading} if both clocks start after reading)."
    )


def plot_quality(path: Path, title: str, results: Sequence[Results], seconds: float) -> None:
    """The share of the cases in which each solver has, by then, the best cost that any reaches."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), dpi=100, layout="constrained")
    axes = figure.subplots()
    moments = [0.1 * (15 * seconds) ** (step / 100) for step in range(101)]
    best = [min((r.cost for r in row.values() if r.cost is not None), default=0) for row in results]
    for solver in results[0]:
        times = [row[solver].time_to(cost) for row, cost in zip(results, best, strict=True)]
        shares = [100 * mean(at is not None and at <= moment for at in times) for moment in moments]
        axes.step(
            moments, shares, where="post", label=solver, linewidth=2.5 if "dtk" in solver else 1.2
        )
    axes.set(
        xscale="log",
        xlabel="seconds since the process started",
        ylabel="cases at the best cost of any solver (%)",
        title=title,
        ylim=(-2, 102),
    )
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path)
