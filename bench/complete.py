"""Complete suites from dtk-suite, beside the published sizes and the peers of the same run."""

from __future__ import annotations

import json
import os
import shlex
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import dtk_tools as dtk
from bench import pages, samplers
from bench.cases import Settings
from bench.pipelines import Use, measure
from dtk_tools.instances.model import Model
from dtk_tools.instances.tuples.wanted import count_tuples

_HUGE = ("linux_", "Automotive02")
# Tuples past which PICT and TCA are not started, and python-sat takes too long to check a record.
_PEER_TUPLES, _CHECKED_TUPLES = 20_000_000, 300_000_000


class Entry(NamedTuple):
    source: str
    strength: int
    published: int
    yasa: int | None = None

    @property
    def name(self) -> str:
        return self.source.rpartition("/")[2].removeprefix("levels ").split(".")[0]

    def model(self, data: Path) -> Model:
        if self.source.startswith("levels"):
            read = dtk.read_model(levels=self.name)
        else:
            read = dtk.read_model(
                data / self.source,
                features="concrete" if self.source.startswith("features") else None,
            )
        read.strength = self.strength
        return read

    def num_tuples(self, data: Path) -> int:
        return count_tuples(self.model(data).levels, self.strength)

    def arguments(self, data: Path) -> str:
        source = (
            ["--levels", self.name]
            if self.source.startswith("levels")
            else [str(data / self.source)]
        )
        return shlex.join(
            [
                *source,
                "-t",
                str(self.strength),
                *["--features", "concrete"] * self.source.startswith("features"),
            ]
        )


class Found(NamedTuple):
    rows: list[list[int]]  # none unless they are complete
    least: int
    use: Use
    peers: dict[str, int | None]


# The title, which entries it has, its limit in units of LIMIT, and its peers.
SUITES = {
    "pairs": ("Complete pairwise suites (the CASA set, IBM)", ("casa/",), (2,), 1, ("pict", "tca")),
    "triples": (
        "Complete suites at strength 3",
        ("casa/", "dimacs/axtls", "dimacs/toybox"),
        (3,),
        3,
        (),
    ),
    "quadruples": ("Complete suites at strength 4", ("casa/",), (4,), 12, ("pict", "tca")),
    "strengths": ("Complete suites at strengths 5 and 6", ("casa/",), (5, 6), 30, ("pict", "tca")),
    "systems": ("Operating systems at strength 3", ("dimacs/ecos", "dimacs/freebsd"), (3,), 60, ()),
    "arrays": ("Covering arrays without constraints", ("levels",), (2, 3), 1, ("pict",)),
    "features": ("Feature models (Sammy's and SampLNS's set)", ("features/",), (2,), 6, ()),
}


def entries() -> list[Entry]:
    lines = Path(__file__).with_name("published.tsv").read_text().splitlines()
    return [
        Entry(source, *map(int, rest))
        for source, *rest in (line.split("\t") for line in lines if line[0] != "#")
    ]


def run(
    entry: Entry, data: Path, options: str, peers: tuple[str, ...] = (), seconds: float = 0
) -> Found:
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as name:
        folder = Path(name)
        use = measure(
            f"dtk-suite -q {entry.arguments(data)} {options} --format json -o rows || true", name, 1
        )
        result = json.loads((folder / "rows").read_text()) if (folder / "rows").exists() else {}
        rows = (
            [list(map(int, s["row"].values())) for s in result["solutions"]]
            if result.get("reached")
            else []
        )
        sizes = {
            peer: samplers.pict(entry.model(data), seconds / 3, folder)
            if peer == "pict"
            else samplers.tca(
                data / entry.source, entry.strength, result.get("k_bound", 0), seconds, folder
            )
            for peer in peers
            if entry.num_tuples(data) <= _PEER_TUPLES
        }
    return Found(rows, result.get("k_bound", 0), use, sizes)


def keep_if_record(entry: Entry, found: Found, data: Path, out: Path) -> str:
    """A suite below the published size is checked and saved. Returns a link to it."""
    if not 0 < len(found.rows) < entry.published or entry.num_tuples(data) > _CHECKED_TUPLES:
        return ""
    model = entry.model(data)
    if not samplers.is_complete(model, entry.strength, found.rows):
        raise SystemExit(f"{entry.name}: the suite is not legal and complete")
    names = [p.name for at, p in enumerate(model.parameters) if at not in model.hidden]
    path = out / "records" / f"{entry.name}-t{entry.strength}.tsv"
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [names, *(list(map(str, row)) for row in found.rows)]
    path.write_text("".join("\t".join(line) + "\n" for line in lines))
    return f"[{entry.name}](records/{path.name})"


def measure_suites(name: str, settings: Settings) -> None:
    title, starts, strengths, scale, peers = SUITES[name]
    data, seconds, peers = (
        (settings.data or Path()).resolve() / "models",
        scale * settings.seconds,
        tuple(filter(samplers.has, peers)),
    )
    chosen = [
        entry for entry in entries()
        if entry.source.startswith(starts) and entry.strength in strengths and not entry.name.startswith(_HUGE)
        and (entry.source.startswith("levels") or (data / entry.source).exists())
    ][:: settings.stride]  # fmt: skip
    if not chosen:
        return print(f"{name}: left out, since it needs public instances in DATA/models")
    threads = max(1, (os.cpu_count() or 1) // settings.jobs)
    options = f"--time-limit {seconds} --threads {threads} --seed {settings.seed}"
    with ThreadPoolExecutor(settings.jobs) as pool:
        results = list(pool.map(lambda entry: run(entry, data, options, peers, seconds), chosen))
    pairs = list(zip(chosen, results, strict=True))
    ratios = [len(found.rows) / entry.published for entry, found in pairs if found.rows]
    records = [
        link for entry, found in pairs if (link := keep_if_record(entry, found, data, settings.out))
    ]
    peers += ("YASA, published",) * any(entry.yasa for entry in chosen)
    rows = [
        [
            entry.name,
            entry.strength,
            entry.published,
            len(found.rows) or "-",
            found.least,
            found.use,
            *(found.peers.get(peer, entry.yasa) or "-" for peer in peers),
        ]
        for entry, found in pairs
    ]
    summary = (
        f"Rows after at most {seconds:g} s on {threads} of the cores. Of {len(chosen)} suites, "
        f"{sum(r <= 1 for r in ratios)} are at or below the published size, and "
        f"{sum(len(f.rows) == f.least for f in results)} proven smallest. Against the published sizes "
        f"the geometric mean is {geometric_mean(ratios):.3f}, and the worst {max(ratios):.2f}."
    )
    pages.write_page(
        settings.out / f"{name}.md", title, f"make bench SUITE={name}", summary,
        f"Below the published size, and checked with python-sat: {', '.join(records)}." if records else "",
        pages.table(["model", "t", "published", "dtk-suite", "proven least", "takes", *peers], rows),
    )  # fmt: skip
