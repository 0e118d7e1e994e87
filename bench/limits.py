"""How far past its time limit a run ends, and what a million steps take, for each shape."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial

import dtk_tools as dtk
from bench import pages
from bench.cases import Settings, clustered_edges, from_edges, gnp, model
from dtk_tools.problems.generators import random_formula

_Make = Callable[[], dtk.Instance]


def _cases() -> Iterator[tuple[str, int, _Make]]:
    def rows(levels: str, encoding: str) -> dtk.Instance:
        return dtk.encode_model(model(levels, 2), encoding=encoding)  # type: ignore[arg-type]

    yield "cliques, G(300, 0.9)", 5, lambda: dtk.encode_graph(gnp(300, 0.9))
    yield (
        "cliques, 100,000 vertices",
        2000,
        lambda: dtk.encode_graph(from_edges(100_000, clustered_edges(100_000, 8))),
    )
    yield "rows, 4^20", 20, partial(rows, "4^20", "compact")
    yield "rows, 10^200", 200, partial(rows, "10^200", "compact")
    yield "formula, 400 variables", 2, partial(random_formula, 400, 1300, 1, length=3, mixed=True)
    yield (
        "formula, 100,000 variables",
        3,
        partial(random_formula, 100_000, 330_000, 1, length=3, mixed=True),
    )


def _seconds(instance: dtk.Instance, k: int, steps: int) -> float:
    """Up to the end of the search."""
    moments: list[float] = []
    dtk.solve(instance, k, threads=1, max_steps=steps, watch=lambda at: moments.append(at.seconds))
    return moments[-1]


def measure_limits(settings: Settings) -> None:
    limits, rows = (0.01, 0.1, 1, settings.seconds), []
    for name, k, make in _cases():
        instance, cells = make(), []
        for limit in limits:
            started = time.monotonic()
            answer = dtk.solve(instance, k, time_limit=limit)
            cells.append(f"{time.monotonic() - started - limit:+.2f} s, {len(answer.solutions)}")
        first, more = (_seconds(instance, k, steps) for steps in (500_000, 2_000_000))
        rows.append([name, k, *cells, f"{(more - first) / 1.5:.1f} s"])
    pages.write_page(
        settings.out / "limits.md", "Time limits", "make bench SUITE=limits",
        "How long after each limit `solve` returns, and with how many solutions. The answers of the two "
        "cases with a large k stand for 400 MB of digits each. Time is kept back for checking such "
        "an answer, so a run can also end early.",
        pages.table(["case", "k", *(f"{limit:g} s" for limit in limits), "a million steps"], rows),
    )  # fmt: skip
