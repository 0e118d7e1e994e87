"""How many of our proofs dtk-check verifies, and what that costs."""

from __future__ import annotations

import io
import os
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import dtk_tools as dtk
from bench import complete, pages
from bench.cases import SUITES, Settings, as_instance
from bench.pipelines import measure

FILES = Path("build", "checks")  # each instance, and its certified answer
_PUBLISHED = Path(__file__).parent.parent / "docs" / "results"
_LEAST_SECONDS, _TIMES = 10, 10  # that a check may take, and as a multiple of its run
_COUNTED_STEPS = 500_000


class Job(NamedTuple):
    page: str
    name: str
    command: str  # that writes STEM.wcnf, unless that is there, and STEM.answer

    @property
    def stem(self) -> str:
        return re.sub(r"\W+", "-", f"{self.page} {self.name}")


class Checked(NamedTuple):
    kind: str
    solving: float
    checking: float
    kilobytes: int
    failure: str


def _proven_on(page: str) -> set[str]:
    lines = (line.split(" | ") for line in (_PUBLISHED / f"{page}.md").read_text().splitlines())
    return {cells[0][2:] for cells in lines if len(cells) > 5 and cells[3] == cells[4]}


def _suites(settings: Settings) -> Iterator[Job]:
    data = (settings.data or Path()).resolve() / "models"
    for page in ("pairs", "triples", "features"):
        _, starts, strengths, scale, _ = complete.SUITES[page]
        for entry in complete.entries():
            is_there = entry.source.startswith(starts) and (data / entry.source).exists()
            if is_there and entry.strength in strengths and entry.name in _proven_on(page):
                features = entry.arguments(data) + " --encoding implicit"
                limit = 2 * scale * settings.seconds
                yield Job(
                    page, entry.name,
                    f"ca2dtk -q {features} | tee STEM.wcnf | dtk-solve --time-limit {limit}",
                )  # fmt: skip


def _fixed(settings: Settings, slowdown: list[float]) -> Iterator[Job]:
    """Adds to `slowdown` the seconds for the same counted search without and with reasons."""
    for page in ("networks", "proofs", "formulas"):
        folder = (settings.data or Path()) / SUITES[page].folder
        for case in list(SUITES[page].cases(folder))[:: settings.stride] if folder.is_dir() else ():
            command = f"dtk-solve STEM.wcnf -k {case.k} --time-limit {settings.seconds}"
            yield (job := Job(page, f"{case.name}, k={case.k}", command))
            dtk.write_instance(instance := as_instance(case.make()), FILES / f"{job.stem}.wcnf")
            for certify in (False, True) if case.k % 4 else (True, False):
                start = time.process_time()
                found = dtk.solve(
                    instance, case.k, threads=1, max_steps=_COUNTED_STEPS, certify=certify
                )
                dtk.write_answer(found, io.BytesIO())
                slowdown[certify] += time.process_time() - start


def _kinds(reason: Any) -> str:
    return str(reason["kind"]) + (f", {_kinds(reason['reason'])}" if "reason" in reason else "")


def _run(job: Job, threads: int) -> Checked | None:
    """None unless the run ends with a proof."""
    solve = f"{job.command} --threads {threads} --certify -o STEM.answer"
    solving = measure(solve.replace("STEM", job.stem), str(FILES), 1).seconds
    answer = dtk.read_answer(path := FILES / f"{job.stem}.answer")
    if answer.status != "optimal" or answer.k_bound not in (None, len(answer.solutions)):
        return None
    limit = 3 * max(_LEAST_SECONDS, _TIMES * solving)
    check = f"dtk-check -q STEM.wcnf STEM.answer --time-limit {limit} 2> STEM.said || true"
    checking = measure(check.replace("STEM", job.stem), str(FILES), 1).seconds
    reasons = answer.notes.reasons or {}
    return Checked(
        _kinds(reasons.get("k_bound") or reasons["bound"]), solving, checking,
        -(-path.stat().st_size // 1000), path.with_suffix(".said").read_text().strip(),
    )  # fmt: skip


def measure_checks(settings: Settings) -> None:
    FILES.mkdir(parents=True, exist_ok=True)
    slowdown = [0.0, 0.0]
    jobs = [*list(_suites(settings))[:: settings.stride], *_fixed(settings, slowdown)]
    threads = max(1, (os.cpu_count() or 1) // settings.jobs)
    with ThreadPoolExecutor(settings.jobs) as pool:
        results = pool.map(partial(_run, threads=threads), jobs)
        proofs = [(job, found) for job, found in zip(jobs, results, strict=True) if found]
    summary = []
    for page in dict.fromkeys(job.page for job, _ in proofs):
        own = [found for job, found in proofs if job.page == page]
        verified = [found for found in own if not found.failure]
        quick = sum(f.checking <= max(_LEAST_SECONDS, _TIMES * f.solving) for f in verified)
        ratio = median(found.checking / found.solving for found in own)
        summary.append([page, len(own), len(verified), quick, f"{ratio:.1f}"])
    rows = [
        [f"{job.page}: {job.name}", f.kind, f"{f.solving:.1f}", f"{f.checking:.1f}", f"{f.kilobytes:,}",
         f.failure.removeprefix("dtk-check: ") or "verified"]
        for job, f in proofs
    ]  # fmt: skip
    pages.write_page(
        settings.out / "checks.md", "Proofs under dtk-check", "make bench SUITE=checks",
        f"Each case of these pages that ends with a proof, on {threads} of the cores. A check is in time "
        f"within {_TIMES} times its run, or {_LEAST_SECONDS} s, and is given up after three times that.",
        pages.table(["page", "proofs", "verified", "in time", "check / run, median"], summary),
        f"With `--certify`, up to {_COUNTED_STEPS:,} steps on each case with a fixed k, and writing its "
        f"answer, take {slowdown[1] / slowdown[0]:.3f} times as long in all.",
        pages.table(["case", "reason", "run, s", "check, s", "answer, kB", "verdict"], rows),
    )  # fmt: skip
