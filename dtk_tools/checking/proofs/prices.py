"""Prices, and branch and bound with them. No sum of weights here can pass 64 bits."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from operator import and_
from typing import Any

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.doubts import Array, distinct, insist, whole, wholes

UNDISCOUNTED = {"scale": 1, "elements": [], "prices": [], "triples": [], "rebates": []}


class Prices:
    """Any k solutions cover at most (slack + the sum of their costs) / scale."""

    def __init__(self, given: Any, weights: Sequence[int]) -> None:
        self.scale = whole(given["scale"])
        insist(
            self.scale and self.scale * sum(weights) < 2**64, "its prices have too large a scale"
        )
        self.full = [weight * self.scale for weight in weights]
        self.of = self.full.copy()
        for at, price in zip(wholes(given["elements"], len(weights)), given["prices"], strict=True):
            self.of[at] = whole(price, self.full[at] + 1)
        self.rebates = wholes(given["rebates"])
        self.triples_with: dict[int, list[int]] = defaultdict(list)
        for at, (triple, _) in enumerate(zip(given["triples"], self.rebates, strict=True)):
            insist(len(distinct(triple, len(weights))) == 3, "a triple has not three elements")
            for element in triple:
                self.triples_with[element].append(at)
        for element, triples in self.triples_with.items():
            granted = sum(self.rebates[at] for at in triples)
            insist(granted <= self.of[element], "an element's rebates exceed its price")
        self.slack = sum(self.full) - sum(self.of) + sum(self.rebates)

    def cost(self, members: Sequence[int]) -> int:
        met = Counter(
            chain(*(self.triples_with.get(e, ()) for e in members)) if self.rebates else ()
        )
        rebate = sum(self.rebates[at] for at, count in met.items() if count > 1)
        return sum(map(self.of.__getitem__, members)) - rebate


class Family:
    """Sets of elements. As the solutions of a problem, they are all that there are."""

    def __init__(self, effort: Effort, weights: Sequence[int], sets: list[list[int]]) -> None:
        self.effort, self.weights, self.sets = effort, weights, sets
        self._holders: dict[int, set[int]] = defaultdict(set)

    def possible(self) -> int:
        return sum(self.weights)

    def has(self, members: Iterable[int]) -> bool:
        """Whether one set has all of those that have weight."""
        if not self._holders:
            for at, own in enumerate(self.sets):
                for element in own:
                    self._holders[element].add(at)
        holders = sorted((self._holders[e] for e in members if self.weights[e]), key=len)
        return bool(reduce(and_, holders) if holders else self.sets)

    def require_within(self, sets: list[list[int]], prices: Prices, threshold: int) -> None:
        same, family = set(map(tuple, sets)), Family(self.effort, self.weights, sets)
        for members in self.sets:
            self.effort.go_on()
            if tuple(members) not in same and prices.cost(members) >= threshold:
                insist(family.has(members), "a solution is dearer than its reason allows")


def require_tree(
    steps: Any, sets: list[list[int]], full: list[int], k: int, target: int, effort: Effort
) -> None:
    """No k of the sets have elements whose `full` prices add up to `target`."""
    insist(steps is not None, "its tree was too large to record")
    elements = sorted({*chain(*sets)})
    place = np.full(len(full), len(elements))  # the last place is for no element
    place[elements] = range(len(elements))
    weights = np.array([*(full[element] for element in elements), 0], np.uint64)
    table = np.full((len(sets), max(map(len, sets), default=0)), len(elements), np.int32)
    for line, own in zip(table, sets, strict=True):
        line[: len(own)] = place[own]
    # What is still to be shown: of each node, the sets that are left and those that are taken.
    nodes: list[tuple[Array, list[int]]] = [(np.arange(len(sets)), [])]
    for kind, *lists in steps:
        effort.go_on()
        left, taken = nodes.pop()
        if kind == "take":
            (one,) = wholes(lists[0], len(sets))
            nodes += [(left := left[left != one], taken), (left, [*taken, one])]
            continue
        members, room = table[left], max(0, k - len(taken))
        prices = np.zeros_like(weights)
        prices[members] = weights[members]
        covered = np.unique(table[taken])
        prices[covered] = 0
        bound = int(weights[covered].sum()) + int(prices.sum())
        np.minimum.at(
            prices, place[wholes(lists[0], len(full))], np.array(wholes(lists[1]), np.uint64)
        )
        costs = prices[members].sum(1)
        dearest = [*np.sort(costs)[::-1][: room + 1].tolist(), *[0] * (room + 1 - len(left))]
        excess = bound - int(prices.sum()) + sum(dearest[:room]) - target
        if kind == "leaf":
            insist(excess < 0, "a leaf of its tree is not closed")
            continue
        dropped, needed = (np.isin(left, wholes(some, len(sets))) for some in lists[2:])
        if excess >= 0:
            is_cheap = all(c + excess < dearest[room - 1] for c in costs[dropped].tolist())
            is_dear = all(c - excess > dearest[room] for c in costs[needed].tolist())
            insist(is_cheap and is_dear, "its tree fixes a set without cause")
        nodes.append((left[~dropped & ~needed], taken + left[needed].tolist()))
    insist(not nodes, "its tree is not whole")
