"""The paper's random graphs and formulas. A seed gives the same one on every Python."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, log, log1p
from random import Random

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formats.comments import FIRST_LINE, LAST_GRAPH_LINE
from dtk_tools.instances.instance import Instance


def random_edges(n: int, p: float, seed: int) -> list[tuple[int, int]]:
    """G(n, p) on 1 to n, by skipping ahead to each next edge (Batagelj and Brandes)."""
    limits.require_within(n, limits.MAX_VERTICES, "too many vertices", "lower -n")
    limits.require_within(
        int(p * comb(n, 2)), limits.MAX_CLAUSES, "too many edges", "lower -n or -p"
    )
    random, edges = Random(seed), list[tuple[int, int]]()
    low, high = 0, 2
    while p > 0 and high <= n:
        low += 1 + (int(min(log(1 - random.random()) / log1p(-p), n * n)) if p < 1 else 0)
        while low >= high and high <= n:
            low, high = low - high + 1, high + 1
        if high <= n:
            edges.append((low, high))
    return edges


def dimacs_lines(n: int, edges: list[tuple[int, int]], comment: str) -> Iterator[str]:
    """The first and the last line let graph2dtk tell if the graph was cut short."""
    yield FIRST_LINE.decode().strip()
    yield f"c {comment}"
    yield f"p edge {n} {len(edges)}"
    yield from (f"e {u} {v}" for u, v in edges)
    yield LAST_GRAPH_LINE.decode()


def random_formula(
    num_vars: int,
    hard: int,
    seed: int,
    *,
    length: int = 2,
    mixed: bool = False,
    max_weight: int = 1,
) -> Instance:
    """A soft unit clause for each variable, and distinct hard clauses of negative or mixed signs."""
    limits.require_within(
        num_vars + hard * length, limits.MAX_CLAUSES, "too many literals", "ask for fewer"
    )
    possible = comb(num_vars, length) * (2**length if mixed else 1)
    if hard > possible:
        raise InputError(
            f"{num_vars} variables give only {possible:,} such clauses of length {length}; lower --hard"
        )
    random = Random(seed)
    clauses: dict[tuple[int, ...], None] = {}
    while len(clauses) < hard:
        variables: set[int] = set()
        while len(variables) < length:
            variables.add(1 + int(random.random() * num_vars))
        clauses[tuple(x if mixed and random.random() < 0.5 else -x for x in sorted(variables))] = (
            None
        )
    weights = [1 + int(random.random() * 2**53) * max_weight // 2**53 for _ in range(num_vars)]
    return Instance.from_clauses(clauses, ([x] for x in range(1, num_vars + 1)), weights)
