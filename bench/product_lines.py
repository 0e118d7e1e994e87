"""The largest feature models, on all cores, beside the samplers that need no licence."""

from __future__ import annotations

import json
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dtk_tools as dtk
from bench import pages, samplers
from bench.cases import Settings
from bench.complete import Entry, entries
from bench.pipelines import measure
from dtk_tools.solvers.engine.control import Progress


def _complete(entry: Entry, data: Path, seconds: float, folder: str) -> list[object]:
    use = measure(
        f"dtk-suite {entry.arguments(data)} --time-limit {seconds} -o /dev/null 2> summary || true",
        folder,
        1,
    )
    found = re.search(r"([\d,]+) rows cover .*100.0%", Path(folder, "summary").read_text())
    return [
        f"{entry.name}, complete at t={entry.strength}, {seconds:g} s",
        f"{found[1] if found else 'no'} rows; {use}",
        f"{entry.published:,} rows, the published {'optimum' if entry.strength == 2 else 'best'}",
    ]


def _ten_rows(entry: Entry, data: Path, seconds: float, folder: str) -> list[object]:
    use = measure(
        f"dtk-suite {data / entry.source} -k 10 --time-limit {seconds} --format json -o ten",
        folder,
        1,
    )
    result = json.loads(Path(folder, "ten").read_text())
    total = f"{'' if result.get('total_settled', True) else 'at most '}{result['total']:,}"
    peer = "not run"
    if samplers.has("ls-sampling"):
        started = time.monotonic()
        pairs = samplers.ls_sampling(data / entry.source, 10, 20 * seconds, Path(folder))
        peer = f"{pairs:,}" if pairs else "no answer"
        peer += f" after {time.monotonic() - started:.0f} s"
    return [
        f"{entry.name}, 10 rows, {seconds:g} s",
        f"{result['covered']:,} of {total} pairs; {use}",
        f"LS-Sampling: {peer}",
    ]


def _race(entry: Entry, data: Path, seconds: float) -> list[object]:
    """Both on one thread, at the same time. The peers get twice as long, and their own formula."""
    simplified = data / "dimacs" / "simplified" / f"{entry.name}.cnf"
    path = simplified if simplified.exists() else data / entry.source
    sizes: dict[int, float] = {}

    def watch(progress: Progress) -> None:
        if progress.size:
            sizes.setdefault(progress.size[0], time.monotonic() - started)

    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder, ThreadPoolExecutor(1) as pool:
        theirs, started = (
            pool.submit(samplers.campactor, path, 2 * seconds, Path(folder)),
            time.monotonic(),
        )
        dtk.solve(
            dtk.encode_model(entry.model(data), encoding="implicit"),
            time_limit=seconds,
            threads=1,
            watch=watch,
        )
        peer = theirs.result()
    ours, level = (
        f"{min(sizes, default='no')} rows",
        [at for size, at in sizes.items() if not peer or size <= peer[0]],
    )
    ours += f"; {peer[0] if peer else 'complete'} after {min(level):.1f} s" if level else ""
    return [
        f"{entry.name}, one thread, {seconds:g} s",
        ours,
        "SamplingCA and CAmpactor: "
        + (f"{peer[0]} rows after {peer[1]:.1f} s" if peer else "no suite in twice the time"),
    ]


def _rows(data: Path, seconds: float, folder: str) -> Iterator[list[object]]:
    present = [entry for entry in entries() if (data / entry.source).exists()]
    known = {entry.name: entry for entry in present if entry.strength == 2}
    if linux := known.get("linux_2_6_28_6"):
        yield _complete(linux, data, 12 * seconds, folder)
        yield _ten_rows(linux, data, 2 * seconds, folder)
    if cars := known.get("Automotive02_V1"):
        yield _complete(cars, data, 60 * seconds, folder)
    for entry in present:
        if entry.strength == 3 and entry.name in ("apache", "axtls", "toybox"):
            yield _complete(entry, data, 6 * seconds, folder)
    for name in ("ecos-icse11", "freebsd-icse11", "busybox_1_28_0"):
        if name in known and samplers.has("samplingca", "campactor"):
            yield _race(known[name], data, 6 * seconds)


def measure_product_lines(settings: Settings) -> None:
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        rows = list(_rows((settings.data or Path()).resolve() / "models", settings.seconds, folder))
    if not rows:
        return print("product-lines: left out, since it needs public instances in DATA/models")
    pages.write_page(
        settings.out / "product-lines.md",
        "Whole product lines",
        "make bench SUITE=product-lines",
        pages.table(["job", "dtk-suite", "beside"], rows),
    )
