"""A graph that is given by its conflicts, and the proofs for colourings and independent sets."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from dtk_tools.checking.proofs.asking import Asker, Effort
from dtk_tools.checking.proofs.doubts import Array, distinct, insist, whole
from dtk_tools.checking.proofs.graphs import Graph


class Conflicts:
    """Any two vertices go together, but for the ends of an edge of `graph`."""

    def __init__(self, effort: Effort, weights: list[int], pairs: Array) -> None:
        """The pairs may repeat."""
        ends = np.sort(pairs, 0).astype(np.int64)
        keys = np.sort((ends[0] * len(weights) + ends[1])[ends[0] < ends[1]])
        edges = np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(1, len(weights)))
        self.effort, self.weights, self.graph = effort, weights, Graph(effort, weights, *edges)

    def possible(self) -> int:
        return self.graph.possible()

    def edges_within(self, sets: Sequence[Sequence[int]]) -> int:
        """The pairs that go together."""
        return sum(comb(len(members), 2) for members in sets) - self.graph.edges_within(sets)


def most_after_reducing(space: Conflicts, steps: Any) -> int:
    """The weight of an independent set."""
    around: dict[int, set[int]] = {at: set() for at, weight in enumerate(space.weights) if weight}
    for u, v in zip(space.graph.tails.tolist(), space.graph.heads.tolist(), strict=True):
        if u in around and v in around:
            around[u].add(v)
            around[v].add(u)
    folds = 0
    for step in steps:
        space.effort.go_on()
        vertex, *gone = distinct(step, len(space.weights))
        insist(vertex in around and len(gone) < 2, "a step names a vertex that is gone")
        own, is_fold = around[vertex], not gone
        if is_fold:
            gone, folds = list(own), folds + 1
            insist(len(gone) == 2 and gone[0] not in around[gone[1]], "a vertex cannot be folded")
        else:
            insist(gone[0] in own and own - around[gone[0]] == {gone[0]}, "no neighbour dominates")
        for one in gone:
            for other in around.pop(one):
                around[other].remove(one)
                if is_fold and other != vertex:
                    around[other].add(vertex)
                    own.add(other)
    return (folds + len(around)) * max(space.weights, default=0)


def require_uncolourable(space: Graph | Conflicts, reason: Any, k: int) -> None:
    """Solutions may change places, so the pinned vertices can be in the first ones."""
    colours, vertices = whole(reason["colours"]), distinct(reason["vertices"], len(space.weights))
    pinned, conflicts = distinct(reason["pinned"], len(vertices)), _conflicts(space, vertices)
    insist(k <= colours < len(vertices) and len(pinned) <= colours, "its reason is for another k")
    insist(all(space.weights[vertex] for vertex in vertices), "a vertex need not be covered")
    insist(conflicts.issuperset(combinations(sorted(pinned), 2)), "two pinned vertices go together")
    has = np.arange(1, 1 + len(vertices) * colours).reshape(-1, colours).tolist()
    asker = Asker(space.effort, "colours", len(vertices) * colours)
    asker.add([*has, *([has[at][colour]] for colour, at in enumerate(pinned))])
    asker.add([-x, -y] for u, v in sorted(conflicts) for x, y in zip(has[u], has[v], strict=True))
    asker.refute([], f"{colours} solutions can have its vertices")


def _conflicts(space: Graph | Conflicts, vertices: list[int]) -> set[tuple[int, int]]:
    """As places among the vertices, the lower first."""
    graph = space if isinstance(space, Graph) else space.graph
    place = np.full(len(graph.weights), -1)
    place[vertices] = range(len(vertices))
    ends = np.sort(place[np.array([graph.tails, graph.heads])], 0)
    ends = ends[:, ends[0] >= 0]
    if graph is space:
        apart = np.triu(np.ones((len(vertices), len(vertices)), bool), 1)
        apart[ends[0], ends[1]] = False
        ends = np.array(apart.nonzero())
    return set(zip(*ends.tolist(), strict=True))
