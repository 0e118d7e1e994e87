"""Our own renderings of the paper's two baselines, whose code is not public.

They follow the methods as the paper describes them, without their authors' speed-ups.
"""

from __future__ import annotations

import time
from collections import Counter
from itertools import count

import dtk_tools as dtk
from dtk_tools.native._core import Graph, rank_greedily


def enum_k_opt(graph: Graph, k: int, seconds: float) -> list[list[int]]:
    """After Yuan et al. (2015): go through the maximal cliques, keep k, and swap out the one
    that covers least alone whenever that gains."""
    import networkx

    end = time.monotonic() + seconds
    kept: list[list[int]] = []
    holders: Counter[int] = Counter()
    for clique in networkx.find_cliques(
        networkx.Graph({v: graph.neighbours[v] for v in range(len(graph))})
    ):
        kept.append(clique)
        holders.update(clique)
        if len(kept) > k:
            weakest = min(
                reversed(kept),
                key=lambda one: sum(graph.weights[v] for v in one if holders[v] == 1),
            )
            kept.remove(weakest)
            holders.subtract(weakest)
        if time.monotonic() > end:
            break
    return kept


def k_ca(instance: dtk.Instance, k: int) -> list[bytes]:
    """Greedy choice of k rows from a full covering array. Ours stands in for TCA's."""
    arrays = (dtk.solve(instance, rows, threads=1, max_steps=100_000) for rows in count(1))
    rows = next(array.solutions for array in arrays if array.cost == 0)
    order, _, _ = rank_greedily(instance.covers(rows), instance.formula.weights, k)
    return [rows[at] for at in order]
