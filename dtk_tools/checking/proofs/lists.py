"""The sets that a formula lists, if its hard clauses allow just one of them as ours do."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, pairwise
from math import isqrt
from typing import Any

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.doubts import Array, Wrong, distinct, flat, insist
from dtk_tools.checking.proofs.prices import Family
from dtk_tools.native._core import Formula

_MOST_PAIRED = 32


class Grid:
    """Each of many variables implies its row and its column, and so on until few are left, which
    conflict in pairs. So no two are true, and any one can be."""

    def __init__(self, size: int) -> None:
        self.num_vars, self.clauses = size, [np.zeros((2, 0), int)]
        self._lay_out(1, size)

    def _lay_out(self, first: int, size: int) -> None:
        own = np.arange(size)
        if size <= _MOST_PAIRED:
            self.clauses.append(-first - np.array([*combinations(own, 2)], int).reshape(-1, 2).T)
            return
        width = isqrt(size - 1) + 1
        height, rows = -(-size // width), self.num_vars + 1
        self.num_vars += height + width
        for implied in (rows + own // width, rows + height + own % width):
            self.clauses.append(np.array([-first - own, implied]))
        self._lay_out(rows, height)
        self._lay_out(rows + height, width)


class SetList:
    def __init__(self, formula: Formula, effort: Effort, size: int, clauses: Array) -> None:
        """`clauses` are in the order of their first literals, which are negative."""
        self._formula, self._effort, self._size, self._clauses = formula, effort, size, clauses

    @classmethod
    def of(cls, formula: Formula, effort: Effort) -> SetList | None:
        (literals, owners), soft = flat(formula.hard), flat(formula.soft)[0]
        if (np.bincount(owners, minlength=len(formula.hard)) != 2).any():
            return None
        size = int(literals[literals > 0].min(initial=formula.num_vars + 1)) - 1
        if not size or (grid := Grid(size)).num_vars != formula.num_vars:
            return None
        given, wanted = _in_order(literals.reshape(-1, 2).T), _in_order(np.hstack(grid.clauses))
        is_like = np.array_equal(given, wanted) and ((soft > 0) & (soft <= size)).all()
        return cls(formula, effort, size, given) if is_like else None

    def first_holders(self, solutions: Sequence[list[int]]) -> Array:
        """For each soft clause the first solution that has it, or -1. All must be legal."""
        (causes, effects), none = self._clauses, len(solutions)
        starts = np.searchsorted(causes, -np.arange(self._formula.num_vars + 2), "right")
        first_with = np.full(self._formula.num_vars + 1, none)
        for at, true in reversed([*enumerate(solutions)]):
            self._effort.go_on()
            due = (x for v in true for x in effects[starts[v + 1] : starts[v]].tolist())
            if own := {*true}:
                if any((abs(x) in own) != (x > 0) for x in due):
                    raise Wrong(f"solution {at + 1:,} breaks a hard clause")
                first_with[true] = at
        (variables, elements), first = (
            flat(self._formula.soft),
            np.full(len(self._formula.soft), none),
        )
        np.minimum.at(first, elements, first_with[variables])
        return np.where(first < none, first, -1)

    @cached_property
    def family(self) -> Family:
        """An element of no set weighs nothing there."""
        (variables, elements), size = flat(self._formula.soft), len(self._formula.soft)
        pairs = np.unique(variables.astype(np.int64) * size + elements)
        ends = np.searchsorted(pairs, np.arange(1, self._size + 2) * size).tolist()
        members, is_held = (
            (pairs % max(1, size)).tolist(),
            np.bincount(elements, minlength=size) > 0,
        )
        weights = [
            w * held
            for w, held in zip(self._formula.weights.tolist(), is_held.tolist(), strict=True)
        ]
        return Family(self._effort, weights, [members[a:b] for a, b in pairwise(ends)])


def _in_order(clauses: Array) -> Array:
    low, high = np.sort(clauses.astype(np.int64), 0)
    keys = np.unique((low << 32) + (high + 2**31))
    return np.array([keys >> 32, (keys & 0xFFFFFFFF) - 2**31])


def restricted(family: Family, reason: Any) -> tuple[int, Family]:
    """How many sets the elements that are alone take, and the family on the other elements."""
    alone, elements = reason["alone"], reason["elements"]
    both = distinct([*alone, *elements], len(family.weights))
    insist(all(family.weights[e] for e in both), "its reason has an element without weight")
    place, sets = {e: at - len(alone) for at, e in enumerate(both)}, []
    for members in family.sets:
        family.effort.go_on()
        own = sorted(place[e] for e in members if e in place)
        insist(len(own) < 2 or own[0] >= 0, "a set has an element that is alone, and another")
        sets.append(own if own and own[0] >= 0 else [])
    return len(alone), Family(family.effort, [1] * len(elements), sets)
