"""Solutions against clauses, 64 at a time."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.doubts import Array, Wrong, flat
from dtk_tools.native._core import Formula, Ragged


def truths(solution: bytes) -> Array:
    """By variable, so the first is unused."""
    return np.frombuffer(b"0" + solution, np.uint8) > ord("0")


def first_holders(
    formula: Formula,
    solutions: Iterable[Array],
    effort: Effort,
    defined: dict[int, tuple[int, ...]],
) -> Array:
    """For each soft clause the first solution that satisfies it, or -1. All must be legal.
    A `defined` variable is true just if all of its own are."""
    first, done, remaining = np.full(len(formula.soft), -1), 0, iter(solutions)
    pairs = [(variable, x) for variable, cube in defined.items() for x in cube]
    outputs, inputs = np.array(list(defined), int), np.array(pairs, int).reshape(-1, 2).T
    while batch := list(islice(remaining, 64)):
        effort.go_on()
        words, everyone = np.zeros(formula.num_vars + 1, np.uint64), np.uint64(2 ** len(batch) - 1)
        for at, truth in enumerate(batch):
            words[truth] |= np.uint64(1 << at)
        words[outputs] = everyone
        np.bitwise_and.at(words, inputs[0], words[inputs[1]])
        breakers = _holders(formula.hard, words, everyone) ^ everyone
        for clause in np.flatnonzero(breakers)[:1]:
            number = done + int(breakers[clause]).bit_length()
            raise Wrong(f"solution {number:,} breaks hard clause {clause + 1:,}")
        held = _holders(formula.soft, words, everyone)
        fresh = np.flatnonzero((first < 0) & (held > 0))
        lowest = held[fresh] & (~held[fresh] + np.uint64(1))
        first[fresh] = done + np.frexp(lowest.astype(float))[1] - 1
        done += len(batch)
    return first


def _holders(clauses: Ragged, words: Array, everyone: np.uint64) -> Array:
    literals, owners = flat(clauses)
    values, held = words[np.abs(literals)], np.zeros(len(clauses), np.uint64)
    values[literals < 0] ^= everyone
    np.bitwise_or.at(held, owners, values)
    return held
