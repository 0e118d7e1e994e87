"""The suites: which instances, at which k, against which peers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import dtk_tools as dtk
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import NamedGraph, Names
from dtk_tools.instances.model import Model
from dtk_tools.native._core import EdgeList
from dtk_tools.problems.generators import random_edges, random_formula

Problem = NamedGraph | Model | dtk.Instance


class Case(NamedTuple):
    name: str
    k: int
    make: Callable[[], Problem]


class Settings(NamedTuple):
    data: Path | None
    out: Path
    seconds: float
    seed: int
    jobs: int
    stride: int  # one in so many cases is run


class Suite(NamedTuple):
    title: str
    cases: Callable[[Path], Iterator[Case]]
    peers: tuple[str, ...]  # the first that is installed is the one that times are compared with
    folder: str = ""  # under DATA, if it needs public instances
    remark: str = ""


def as_instance(problem: Problem) -> dtk.Instance:
    if isinstance(problem, NamedGraph):
        return dtk.encode_graph(problem)
    return dtk.encode_model(problem) if isinstance(problem, Model) else problem


def from_edges(n: int, edges: list[tuple[int, int]]) -> NamedGraph:
    return NamedGraph(
        EdgeList(n, [end - 1 for edge in edges for end in edge]).graph(), Names.counting(n)
    )


def gnp(n: int, p: float, seed: int = 1) -> NamedGraph:
    return from_edges(n, random_edges(n, p, seed))


def clustered_edges(n: int, per_vertex: int = 5, seed: int = 1) -> list[tuple[int, int]]:
    """Holme and Kim's power-law graph: preferential attachment, and often a triangle."""
    random, edges = Random(seed), list[tuple[int, int]]()
    around: list[list[int]] = [[] for _ in range(n + 1)]
    ends = list(range(1, per_vertex + 1))
    for vertex in range(per_vertex + 1, n + 1):
        targets = {last := random.choice(ends)}
        while len(targets) < per_vertex:
            last = random.choice(around[last] if around[last] and random.random() < 0.6 else ends)
            targets.add(last)
        for target in sorted(targets):
            around[target].append(vertex)
            around[vertex].append(target)
            ends += (target, vertex)
            edges.append((target, vertex))
    return edges


def mod200(named: NamedGraph) -> NamedGraph:
    """The usual weights of the weighted clique literature."""
    named.graph.reweigh(make_weights(int(name) % 200 + 1 for name in named.names))
    return named


def model(source: str | Path, strength: int) -> Model:
    read = dtk.read_model(source) if isinstance(source, Path) else dtk.read_model(levels=source)
    read.strength = strength
    return read


def _dense(data: Path) -> Iterator[Case]:
    yield Case("G(500, 0.9)", 4, partial(gnp, 500, 0.9))
    yield Case("G(500, 0.5)", 10, partial(gnp, 500, 0.5))
    yield Case("G(400, 0.8) mod200", 5, lambda: mod200(gnp(400, 0.8)))


def _sparse(data: Path) -> Iterator[Case]:
    yield Case("power law 50,000", 50, lambda: from_edges(50_000, clustered_edges(50_000, 12)))
    yield Case("G(3000, 0.1)", 50, partial(gnp, 3000, 0.1))
    yield Case("G(5000, 0.02) mod200", 30, lambda: mod200(gnp(5000, 0.02)))


def _rows(data: Path) -> Iterator[Case]:
    yield Case("3^20,2^30 t=2", 10, partial(model, "3^20,2^30", 2))
    yield Case("4^6,2^10 t=3", 20, partial(model, "4^6,2^10", 3))


def _general(data: Path) -> Iterator[Case]:
    yield Case(
        "400 variables, mixed signs", 2, partial(random_formula, 400, 1300, 1, length=3, mixed=True)
    )
    yield Case("500 variables, equal weights", 4, partial(random_formula, 500, 12_000, 1, length=3))
    yield Case(
        "3,000 variables, weighted",
        2,
        partial(random_formula, 3000, 20_000, 1, length=3, max_weight=9),
    )
    yield Case(
        "300 variables, weighted", 2, partial(random_formula, 300, 2500, 1, length=3, max_weight=50)
    )


def _proofs(data: Path) -> Iterator[Case]:
    yield Case("G(40, 0.1)", 3, partial(gnp, 40, 0.1))
    yield Case("G(40, 0.4)", 3, partial(gnp, 40, 0.4))
    yield Case("G(40, 0.8)", 3, partial(gnp, 40, 0.8))
    yield Case("2^4 t=3", 5, partial(model, "2^4", 3))
    yield Case("2^5 t=2", 5, partial(model, "2^5", 2))


def _bhoslib(data: Path) -> Iterator[Case]:
    for path in sorted(data.glob("frb*")):
        yield from (
            Case(path.name.split(".")[0], k, partial(dtk.read_graph, path)) for k in range(1, 7)
        )


def best_colourings(data: Path) -> list[tuple[str, Path, int]]:
    """Each DIMACS graph's name, its file, and the fewest colours known."""
    lines = Path(__file__).with_name("colourings.tsv").read_text().splitlines()[1:]
    return [
        (name, next(data.glob(f"{name}.col*")), int(best)) for name, best in map(str.split, lines)
    ]


def _complement(path: Path) -> dtk.Instance:
    return dtk.encode_graph(dtk.read_graph(path), complement=True)


def _classes(data: Path) -> Iterator[Case]:
    for name, path, best in best_colourings(data):
        for k in (best // 2, 9 * best // 10):
            yield Case(name, k, partial(_complement, path))


def _weighted_graph(path: Path) -> NamedGraph:
    return mod200(dtk.read_graph(path))


def _networks(data: Path) -> Iterator[Case]:
    """HEA-D's authors weigh the Matrix Market files; the other large graphs count vertices."""
    for path in sorted(data.iterdir(), key=lambda path: path.name.lower()):
        name = path.name.split(".")[0]
        if path.suffix == ".mtx":
            yield from (
                Case(f"{name} mod200", k, partial(_weighted_graph, path)) for k in range(10, 51, 10)
            )
        elif path.stat().st_size > 100_000:
            yield from (Case(name, k, partial(dtk.read_graph, path)) for k in (10, 30, 50))


def _models(data: Path) -> Iterator[Case]:
    paths = {path.stem: path for path in [*data.glob("casa/*.model"), *data.glob("acts/*.txt")]}
    pairs = (
        "spins",
        "spinv",
        "bugzilla",
        "apache",
        "gcc",
        "Banking1",
        "Healthcare4",
        "Storage3",
        "Insurance",
        "tcas",
    )
    for strength, names in ((2, pairs), (3, ("spins", "bugzilla", "tcas", "Healthcare1"))):
        for name in filter(paths.__contains__, names):
            yield from (
                Case(f"{name} t={strength}", k, partial(model, paths[name], strength))
                for k in (5, 10, 15, 20)
            )


_INDUSTRIAL = (
    "3ebx",
    "7f80",
    "AES1",
    "GenHyper",
    "atcoss",
    "cnf",
    "drmx-am12-outof-40-esortn",
    "g5",
    "p15",
    "rev66-8",
    "vga",
)


def _formulas(data: Path, industrial: bool = False) -> Iterator[Case]:
    for path in sorted(data.glob("*.wcnf*")):
        if path.name.startswith(_INDUSTRIAL) == industrial:
            name = path.name.split(".wcnf")[0][:28].rstrip("-._")
            yield from (
                Case(name, k, partial(dtk.read_instance, path))
                for k in ((3,) if industrial else (2, 5))
            )


def _random(data: Path) -> Iterator[Case]:
    for seed in range(100, 120):
        random = Random(seed)
        n, k, mixed = random.choice([200, 500, 1000, 3000]), random.randint(2, 10), seed % 4 == 0
        hard = n * (random.randint(32, 38) if mixed else random.randint(40, 150) * k) // 10
        weight = random.choice([1, 10, 1000])
        name = f"{n} variables, {hard} {'mixed ' * mixed}clauses, weights to {weight}"
        yield Case(
            name,
            2 if mixed else k,
            partial(random_formula, n, hard, seed, length=3, mixed=mixed, max_weight=weight),
        )


_LOCAL = ("spb-maxsat", "nuwls-c", "ccls")
_EXACT = ("openwbo", "rc2", "clasp", "cp-sat")
SUITES = {
    "dense": Suite("Generated dense graphs", _dense, (*_LOCAL, "hea-d", *_EXACT)),
    "sparse": Suite("Generated sparse graphs", _sparse, ("hea-d",)),
    "rows": Suite("Generated test models", _rows, ("pict", "coverwise", *_LOCAL, "cp-sat")),
    "general": Suite("Generated formulas", _general, (*_LOCAL, *_EXACT)),
    "proofs": Suite(
        "Small instances, for the time to a proof",
        _proofs,
        ("openwbo", "openwbo ordered", "rc2", "rc2 ordered", "clasp", "cp-sat"),
        remark="`ordered` is `ee-encode --break-symmetry`.",
    ),
    "bhoslib": Suite("BHOSLIB (Ke Xu)", _bhoslib, _LOCAL, "bhoslib"),
    "networks": Suite(
        "Real networks (SNAP, Network Repository, M. Newman, MUSAE)",
        _networks,
        ("hea-d",),
        "networks",
    ),
    "classes": Suite(
        "Many independent sets of the DIMACS graphs",
        _classes,
        ("spb-maxsat",),
        "colouring",
        "k is half, and nine tenths, of the fewest colours known.",
    ),
    "models": Suite(
        "Real test models (the CASA set, IBM, NIST)", _models, ("pict", "coverwise"), "models"
    ),
    "random": Suite("Random formulas", _random, ("spb-maxsat", "nuwls-c")),
    "industrial": Suite(
        "Hard formulas of the Evaluation's top-k track",
        partial(_formulas, industrial=True),
        ("spb-maxsat", "nuwls-c", "clasp"),
        "formulas",
    ),
    "formulas": Suite("MaxSAT Evaluation formulas", _formulas, (*_LOCAL, "openwbo"), "formulas"),
}
