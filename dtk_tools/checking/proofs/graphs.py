"""A graph, and a plain search among its cliques."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.doubts import Array, as_masks, bits, insist
from dtk_tools.checking.proofs.prices import Family, Prices


class Graph:
    def __init__(self, effort: Effort, weights: list[int], tails: Array, heads: Array) -> None:
        """Each edge is given once, in either direction."""
        insist(sum(weights) < 2**64, "its weights are too large")
        self.effort, self.weights, self.tails, self.heads = effort, weights, tails, heads

    def possible(self) -> int:
        return sum(self.weights)

    def edges_within(self, sets: Sequence[Sequence[int]]) -> int:
        """Of disjoint sets."""
        label = -1 - np.arange(len(self.weights))
        label[list(chain(*sets))] = np.arange(len(sets)).repeat(list(map(len, sets)))
        return int((label[self.tails] == label[self.heads]).sum())

    def non_clique(self, sets: Sequence[Sequence[int]]) -> int | None:
        """The place of a set that is no clique. Each must ascend."""
        size, ends = len(self.weights), np.sort([self.tails, self.heads], 0).astype(np.int64)
        edges = np.append(np.sort(ends[0] * size + ends[1]), size * size)
        for at, members in enumerate(sets):
            self.effort.go_on()
            pairs = [u * size + v for u, v in combinations(members, 2)]
            if pairs and edges[edges.searchsorted(pairs)].tolist() != pairs:
                return at
        return None

    def peeled(self, prices: Sequence[int], least: int) -> tuple[Array, Array, Array]:
        """Which vertices may be in a clique whose prices add up to `least`, and their edges."""
        own, tails, heads = np.array(prices, np.uint64), self.tails, self.heads
        kept = np.ones(len(own), bool)
        while True:
            self.effort.go_on()
            reach = own.copy()
            np.add.at(reach, tails, own[heads])
            np.add.at(reach, heads, own[tails])
            if not (light := kept & (reach < least)).any():
                return kept, tails, heads
            kept &= ~light
            inside = kept[tails] & kept[heads]
            tails, heads = tails[inside], heads[inside]

    def part(self, vertices: list[int], spare: list[int], k: int) -> Graph:
        """Each clique that is not among the vertices is no heavier than one of k added ones."""
        number = np.full(len(self.weights), -1)
        number[vertices] = range(len(vertices))
        heavy, _, _ = self.peeled(self.weights, sum(spare) + 1)
        insist((number[heavy] >= 0).all(), "a vertex was peeled that may be in a heavy clique")
        ends = number[np.array([self.tails, self.heads])]
        added = np.array(np.triu_indices(len(spare), 1)) + len(vertices)
        ends = np.hstack([ends[:, ends.min(0) >= 0], *(added + at * len(spare) for at in range(k))])
        return Graph(self.effort, [self.weights[v] for v in vertices] + spare * k, *ends)

    def require_within(self, sets: list[list[int]], prices: Prices, threshold: int) -> None:
        """Each clique that costs `threshold` or more lies within one of the sets."""
        family = Family(self.effort, self.weights, sets)
        insist(threshold > 0 or sets, "its reason lists no solution")
        kept, tails, heads = self.peeled(prices.of, threshold)
        kept &= np.array(self.weights if sets else prices.of, np.uint64) > 0
        inside = kept[tails] & kept[heads]
        for first, others, joined in self._neighbourhoods(
            kept, tails[inside], heads[inside], prices
        ):
            if prices.of[first] + sum(map(prices.of.__getitem__, others)) >= threshold:
                for clique in self._dear_cliques(first, others, joined(), prices, threshold):
                    insist(family.has(clique), "a clique is dearer than its reason allows")

    def _neighbourhoods(
        self, kept: Array, tails: Array, heads: Array, prices: Prices
    ) -> Iterator[tuple[int, list[int], Callable[[], list[int]]]]:
        """Each vertex, its neighbours of higher degree with the dearest first, and their edges."""
        size, own = len(kept), np.array(prices.of, np.uint64)
        rank = np.bincount(np.append(tails, heads), minlength=size) * size + np.arange(size)
        rises = rank[tails] < rank[heads]
        tails, heads = np.where(rises, tails, heads), np.where(rises, heads, tails)
        heads = heads[np.lexsort((-rank[heads], ~own[heads], tails))]
        starts = np.append(0, np.bincount(tails, minlength=size).cumsum())
        place = np.full(size, -1)

        def joined() -> list[int]:
            counts = starts[others + 1] - starts[others]
            edges = (starts[others] - counts.cumsum() + counts).repeat(counts) + np.arange(
                counts.sum()
            )
            table = np.zeros((len(others), len(others) + 1), bool)  # the last is for outsiders
            place[others] = range(len(others))
            table[np.arange(len(others)).repeat(counts), place[heads[edges]]] = True
            place[others] = -1
            return as_masks(table[:, :-1] | table[:, :-1].T)

        for first in np.flatnonzero(kept).tolist():
            others = heads[starts[first] : starts[first + 1]]
            yield first, others.tolist(), joined

    def _dear_cliques(
        self, first: int, others: list[int], joined: list[int], prices: Prices, threshold: int
    ) -> Iterator[list[int]]:
        """Each clique of `first` and some `others` that is dear enough lies within one of these."""
        price = [prices.of[vertex] for vertex in others]
        nodes = [([first], (1 << len(others)) - 1)]
        while nodes:
            self.effort.go_on()
            clique, candidates = nodes.pop()
            degrees = {at: (joined[at] & candidates).bit_count() for at in bits(candidates)}
            for at in [at for at, degree in degrees.items() if degree == len(degrees) - 1]:
                clique, candidates = [*clique, others[at]], candidates ^ 1 << at
            lack = threshold - prices.cost(clique)
            if not candidates:
                if lack <= 0:
                    yield clique
                continue
            # A maximal clique has the pivot or a vertex that is not joined to it.
            branches = candidates & ~joined[max(bits(candidates), key=degrees.__getitem__)]
            if lack > 0:
                branches = min(
                    branches, _uncoloured(candidates, joined, price, lack), key=int.bit_count
                )
            for at in bits(branches):
                nodes.append(([*clique, others[at]], candidates & joined[at]))
                candidates ^= 1 << at


def _uncoloured(candidates: int, joined: list[int], price: list[int], lack: int) -> int:
    """A clique with none of these costs less than `lack`: it has one vertex at most of each
    colour, and the colours that a vertex has are worth its price."""
    unpaid = {at: price[at] for at in bits(candidates)}
    while candidates:
        members, free = [], candidates
        while free:
            members.append(at := (free & -free).bit_length() - 1)
            free &= ~joined[at] & free - 1
        worth = min(lack - 1, max(1, min(unpaid[at] for at in members)))
        for at in members:
            unpaid[at] -= worth
            if unpaid[at] <= 0:
                candidates ^= 1 << at
        if not (lack := lack - worth) > 1:
            break
    return sum(1 << at for at in bits(candidates) if unpaid[at] > 0)
