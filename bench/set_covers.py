"""The fewest listed sets and the best k, beside greedy, HiGHS and CP-SAT; and a million sets."""

from __future__ import annotations

import json
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np

from bench import pages
from bench.cases import Settings
from bench.large import as_lines
from bench.pipelines import Use, measure

_PEERS = ("greedy", "HiGHS", "CP-SAT")
_MILLION, _MEMBERS = 1_000_000, 20


class Found(NamedTuple):
    value: int  # the sets, or for a given k what they cover
    bound: int
    use: Use

    def __str__(self) -> str:
        return (
            f"{self.value:,} ({self.use.seconds:.2g} s)"
            if self.value == self.bound
            else f"{self.value:,}"
        )


def _ours(path: Path, solving: str, runs: int = 1) -> Found:
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        stages = f"sets2dtk {shlex.quote(str(path))} | dtk-solve {solving}"
        use = measure(f"{stages} | decode-solution --format json -o out", folder, runs)
        result = json.loads(Path(folder, "out").read_text())
    if "k_bound" not in result:
        return Found(result["covered"], result["total"] - result["bound"], use)
    assert result["reached"], path
    return Found(len(result["solutions"]), result["k_bound"], use)


def _peer(name: str, path: Path, k: int, seconds: float) -> Any:
    """In a process of its own, since OR-Tools and highspy each bring a HiGHS."""
    command = [sys.executable, "-m", "bench.set_peers", name, str(path), str(k), str(seconds)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def _cases(data: Path) -> Iterator[tuple[str, Path, int]]:
    for line in Path(__file__).with_name("sets.tsv").read_text().splitlines()[1:]:
        name, best = line.split()
        yield from ((name, path, int(best)) for path in data.glob(f"{name}.*"))


def _compared(path: Path, k: int, settings: Settings) -> tuple[Found, list[str], bool]:
    """With the peers' cells, and whether one of them is better. k is 0 for the fewest."""
    effort = f"--time-limit {settings.seconds} --seed {settings.seed}"
    found, sign = _ours(path, f"-k {k} {effort}" if k else effort), 1 if k else -1
    results = [_peer(peer, path, k, settings.seconds) for peer in _PEERS]
    values = [sign * value for value, _ in results if value is not None]
    assert max(values) <= sign * found.bound, f"{path}: a peer refutes our bound"
    cells = ["-" if v is None else f"{v:,}" + f" ({s:.2g} s)" * (s > 0) for v, s in results]
    return found, cells, max(values) > sign * found.value


def _fewest(cases: list[tuple[str, Path, int]], settings: Settings) -> Iterator[str]:
    rows, ratios, lost = [], [], []
    for name, path, best in cases:
        found, cells, is_lost = _compared(path, 0, settings)
        ratios.append(found.value / best)
        lost += [name] * is_lost
        rows.append([name, best, found.bound, found, *cells])
    yield "## The fewest"
    yield (
        f"Of {len(rows)}, {sum(r <= 1 for r in ratios)} are at the best known number. Against that, the "
        f"geometric mean is {geometric_mean(ratios):.3f}. A peer needs fewer for {', '.join(lost) or 'none'}."
    )
    yield pages.table(["instance", "best known", "our bound", "dtk", *_PEERS], rows)


def _best(cases: list[tuple[str, Path, int]], settings: Settings) -> Iterator[str]:
    rows, lost, weaker = [], [], []
    for name, path, best in cases:
        for k in (best // 4, best // 2):
            found, cells, is_lost = _compared(path, k, settings)
            relaxed = _peer("LP", path, k, 0)
            lost += [f"{name} at k={k}"] * is_lost
            weaker += [f"{name} at k={k}"] * (found.bound > relaxed + 1e-6)
            rows.append([name, k, f"{relaxed:,.1f}", f"{found.bound:,}", found, *cells])
    yield "## The best k"
    yield (
        f"Elements covered, at a quarter and a half of the best known number. A peer covers more for "
        f"{', '.join(lost) or 'none'}. Our bound is weaker than the LP's for {', '.join(weaker) or 'none'}."
    )
    yield pages.table(["instance", "k", "LP", "our bound", "dtk", *_PEERS], rows)


def write_million(elements: int, path: Path) -> None:
    """The low numbers are the common elements."""
    random = np.random.default_rng(1)
    with path.open("wb") as file:
        for first in range(0, _MILLION, batch := 50_000):
            lines = as_lines(random.random((batch, _MEMBERS)) ** 2 * elements).splitlines()
            file.writelines(b"s%d: %s\n" % named for named in enumerate(lines, first))


def _million(settings: Settings) -> Iterator[str]:
    rows = []
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        for elements in (100_000, 1_000_000):
            write_million(elements, path := Path(folder, "sets"))
            counting = measure("wc -w sets", folder, 3).seconds
            for label, goal in (("1,000", "-k 1000"), ("the fewest", "")):
                first = _ours(path, f"{goal} --max-steps 0", 3)
                later = _ours(path, f"{goal} --time-limit {settings.seconds}")
                ratio = f"{first.use.seconds / counting:.1f}"
                rows.append(
                    [
                        f"{elements:,}",
                        label,
                        f"{first.value:,}",
                        first.use,
                        ratio,
                        f"{later.value:,}",
                        f"{later.bound:,}",
                        later.use,
                    ]
                )
    yield (
        f"Each has {_MEMBERS} random members. The first answer is that of `--max-steps 0`. Memory is that "
        "of the largest stage."
    )
    yield pages.table(
        [
            "elements",
            "k",
            "first answer",
            "takes",
            "times `wc -w`",
            "at the limit",
            "bound",
            "takes",
        ],
        rows,
    )


def measure_sets(settings: Settings) -> None:
    cases = list(_cases((settings.data or Path()).resolve() / "sets"))[:: settings.stride]
    if not cases:
        return print("sets: left out, since it needs DATA/sets")
    pages.write_page(
        settings.out / "sets.md", "Listed sets", "make bench SUITE=sets",
        f"Set covering instances of OR-Library, with every cost taken as 1, after at most {settings.seconds:g} s "
        "on all cores. A time stands where a solver proved its own: ours is that of the whole pipeline, and "
        "a peer's starts once its model is built. The best known numbers are those that "
        "github.com/pinam45/USCP lists.",
        *_fewest(cases, settings), *_best(cases, settings),
    )  # fmt: skip


def measure_million(settings: Settings) -> None:
    pages.write_page(
        settings.out / "million.md",
        "A million sets",
        "make bench SUITE=million",
        *_million(settings),
    )
