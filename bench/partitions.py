"""Colourings beside HEAD and networkx, and clique covers and independent sets beside ReduVCC."""

from __future__ import annotations

import json
import re
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import networkx

import dtk_tools as dtk
from bench import pages, samplers
from bench.cases import Settings, best_colourings
from bench.large import write_graph
from bench.pipelines import Use, measure
from dtk_tools.instances.formula import as_lists

Lists = list[list[int]]
_HEAD, _REDUVCC = "head-colouring", "reduvcc"
# networkx's DSATUR takes quadratic time, and its graphs much memory.
_MOST_SATURATED, _MOST_ORDERED = 3_000, 100_000


class Found(NamedTuple):
    size: int
    bound: int
    use: Use

    def __str__(self) -> str:
        return f"{self.size:,}" + (
            " proven" if self.size == self.bound else f" (bound {self.bound:,})"
        )


def ours(path: Path, encoding: str, solving: str, settings: Settings, scale: int = 1) -> Found:
    effort = f"--time-limit {scale * settings.seconds} --seed {settings.seed}"
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        stages = f"graph2dtk {shlex.quote(str(path))} {encoding} | dtk-solve {solving} {effort}"
        use = measure(f"{stages} | decode-solution --disjoint --format json -o out", folder, 1)
        result = json.loads(Path(folder, "out").read_text())
    if "k_bound" not in result:
        return Found(result["covered"], result["total"] - result["bound"], use)
    assert result["reached"], path
    return Found(len(result["solutions"]), result["k_bound"], use)


def neighbours_in(path: Path) -> Lists:
    return as_lists(dtk.read_graph(path).graph.neighbours)


def head_finds(lists: Lists, colours: int, seconds: float) -> bool:
    edges = [f"e {u + 1} {v + 1}" for u, own in enumerate(lists) for v in own if u < v]
    with tempfile.NamedTemporaryFile("w", suffix=".col") as file:
        print(f"p edge {len(lists)} {len(edges)}", *edges, sep="\n", file=file, flush=True)
        lines = samplers.timed_lines([_HEAD, file.name, str(colours)], seconds)
        return any("nb conflicted edges: 0" in line for _, line in lines)


def by_reduvcc(lists: Lists, least: int, seconds: float) -> int | None:
    """It is told our bound, at which it stops."""
    lines = (" ".join(str(vertex + 1) for vertex in own) for own in lists)
    with tempfile.NamedTemporaryFile("w", suffix=".graph") as file:
        print(f"{len(lists)} {sum(map(len, lists)) // 2}", *lines, sep="\n", file=file, flush=True)
        options = ["--run_type=ReduVCC", f"--mis={least}", f"--solver_time_limit={round(seconds)}"]
        for _, line in samplers.timed_lines([_REDUVCC, *options, file.name], 2 * seconds + 20):
            if found := re.match(r"clique_cover_size=(\d+)", line):
                return int(found[1])
    return None


def by_networkx(lists: Lists) -> int:
    graph = networkx.Graph(dict(enumerate(lists)))
    orders = ["largest_first", *["smallest_last"] * (len(lists) <= _MOST_ORDERED)]
    orders += ["DSATUR"] * (len(lists) <= _MOST_SATURATED)
    return min(len(set(networkx.greedy_color(graph, order).values())) for order in orders)


def least_degree_first(lists: Lists) -> int:
    is_barred, size = bytearray(len(lists)), 0
    for vertex in sorted(range(len(lists)), key=lambda at: len(lists[at])):
        if not is_barred[vertex]:
            size += 1
            for other in lists[vertex]:
                is_barred[other] = True
    return size


def measure_colourings(settings: Settings) -> None:
    data = (settings.data or Path()).resolve() / "colouring"
    if not data.is_dir():
        return print("colourings: left out, since it needs DATA/colouring")
    rows, ratios, proven, beaten = [], [], 0, 0
    for name, path, best in best_colourings(data)[:: settings.stride]:
        found = ours(path, "--complement", "", settings)
        head = ""
        if found.size > found.bound and samplers.has(_HEAD):
            head = (
                "yes" if head_finds(neighbours_in(path), found.size - 1, settings.seconds) else "no"
            )
        ratios.append(found.size / best)
        proven, beaten = proven + (found.size == found.bound), beaten + (head == "yes")
        rows.append([name, best, found, found.use, head])
    pages.write_page(
        settings.out / "colourings.md", "Colourings of the DIMACS graphs", "make bench SUITE=colourings",
        f"Colours after at most {settings.seconds:g} s on all cores. Of {len(rows)}, "
        f"{sum(r <= 1 for r in ratios)} are at the best known number and {proven} proven fewest. Against "
        f"the best known, the geometric mean is {geometric_mean(ratios):.3f}.",
        f"Where we have no proof, HEAD was told our number less one, with the same time and its two "
        f"threads. It succeeds on {beaten}." * samplers.has(_HEAD),
        pages.table(["graph", "best known", "dtk", "takes", "HEAD finds fewer"], rows),
    )  # fmt: skip


def _networks(settings: Settings, folder: Path) -> Iterator[tuple[Path, int]]:
    """Each with the multiple of the limit that its clique cover gets."""
    real = sorted(((settings.data or Path()).resolve() / "networks").glob("*"))
    yield from ((path, 1) for path in real[:: settings.stride])
    write_graph(1_000_000, path := folder / "5-million-edges")
    yield path, 6


def measure_partitions(settings: Settings) -> None:
    rows = []
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        for path, scale in _networks(settings, Path(folder)):
            colours = ours(path, "--complement", "", settings)
            cover = ours(path, "--encoding implicit", "", settings, scale)
            apart = ours(path, "--complement", "-k 1", settings)
            lists, peer = neighbours_in(path), None
            if samplers.has(_REDUVCC):
                peer = by_reduvcc(lists, cover.bound, scale * settings.seconds)
            rows.append([
                path.name.partition(".")[0], colours, by_networkx(lists), cover, f"{peer:,}" if peer else "-",
                apart, f"{least_degree_first(lists):,}",
                ", ".join(f"{found.use.seconds:.1f}" for found in (colours, cover, apart)),
            ])  # fmt: skip
    pages.write_page(
        settings.out / "partitions.md", "Partitions of sparse graphs", "make bench SUITE=partitions",
        f"Whole pipelines with a limit of {settings.seconds:g} s on all cores, and six times that for the "
        "clique cover of the last graph, which is that of [large](large.md). networkx has the best of its "
        f"orders largest first, smallest last (up to {_MOST_ORDERED:,} vertices) and DSATUR (up to "
        f"{_MOST_SATURATED:,}). The greedy independent set takes the least degree first.",
        pages.table(
            ["graph", "colours", "networkx", "clique cover", "ReduVCC", "independent set", "greedy", "our times, s"],
            rows,
        ),
    )  # fmt: skip
