"""The cases of the CT-Competition 2023: a first suite soon, and a small one a little later."""

from __future__ import annotations

import re
import shlex
import tempfile
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import dtk_tools as dtk
from bench import pages, samplers
from bench.cases import Settings
from bench.pipelines import measure

_SAMPLED = 5  # one case in so many is also given more time


class Entry(NamedTuple):
    name: str
    strength: int
    best: int
    seconds: float  # of the quickest tool

    @property
    def soon(self) -> float:
        return 2 * self.seconds + 0.3

    @property
    def later(self) -> float:
        return 2 * self.seconds + 2


class Found(NamedTuple):
    entry: Entry
    rows: int  # 0 unless they are complete
    seconds: float


def entries() -> list[Entry]:
    lines = Path(__file__).with_name("competition.tsv").read_text().splitlines()
    cells = (line.split("\t") for line in lines if line[0] != "#")
    return [Entry(name, int(t), int(best), float(seconds)) for name, t, best, seconds in cells]


def run(entry: Entry, data: Path, options: str) -> Found:
    model = shlex.quote(str(data / f"{entry.name}.txt"))
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        line = f"timeout -k 2 100 dtk-suite {model} -t {entry.strength} {options} 2> said || true"
        use, said = measure(line, folder, 1), Path(folder, "said").read_text()
    complete = re.search(r"([\d,]+) rows? covers? .*\(100.0%\)", said)
    return Found(entry, int(complete[1].replace(",", "")) if complete else 0, use.seconds)


def by_pict(entry: Entry, data: Path) -> int | str:
    model = dtk.read_model(data / f"{entry.name}.txt")
    model.strength = entry.strength
    if model.num_constraints or not samplers.has("pict"):
        return ""
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        return samplers.pict(model, entry.later, Path(folder)) or "-"


def measure_competition(settings: Settings) -> None:
    data = (settings.data or Path()).resolve() / "models" / "competition"
    if not data.is_dir():
        return print("competition: left out, since it needs DATA/models/competition")
    chosen, seed = entries()[:: settings.stride], f"--seed {settings.seed}"
    first = [run(entry, data, f"{seed} --max-steps 0") for entry in chosen]
    later = [run(e, data, f"{seed} --time-limit {e.later:g}") for e in chosen[::_SAMPLED]]
    late = [found for found in first if not found.rows or found.seconds > found.entry.soon]
    slow = [found.seconds / found.entry.seconds for found in first if found.entry.seconds > 1]
    ratios = [found.rows / found.entry.best for found in later if found.rows]
    pages.write_page(
        settings.out / "competition.md", "The CT-Competition 2023", "make bench SUITE=competition",
        "Whole commands on all cores. The other tools' figures are the competition's, from 16 cores.",
        f"**A first suite** (`--max-steps 0`). Of {len(first)} cases, {sum(f.rows > 0 for f in first)} "
        f"are complete, and {len(first) - len(late)} within twice the quickest tool's time plus 0.3 s. "
        f"Where that tool took over 1 s ({len(slow)} cases), we take {median(slow):.2f} of its time in "
        f"the median, and at most {max(slow):.2f}.",
        f"**A smaller one.** Every fifth case got twice that time plus 2 s. Of {len(later)}, "
        f"{sum(ratio <= 1 for ratio in ratios)} are at or below the best size of all tools, and "
        f"{sum(ratio < 1 for ratio in ratios)} below. The geometric mean is {geometric_mean(ratios):.3f}, "
        f"and the worst {max(ratios):.3f}. PICT got the same time, on the models without constraints.",
        pages.table(
            ["model", "t", "quickest, s", "best size", "dtk-suite", "takes, s", "pict"],
            ([*entry[:2], entry.seconds, entry.best, rows or "-", f"{seconds:.2f}", by_pict(entry, data)]
             for entry, rows, seconds in later),
        ),
        "First suites that came late:" if late else "",
        pages.table(
            ["model", "t", "quickest, s", "dtk-suite, s"],
            ([*entry[:2], entry.seconds, f"{seconds:.2f}"] for entry, _, seconds in late),
        ) if late else "",
    )  # fmt: skip
