"""Implicit instances: their tuples as bits, and which of them are valid."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import comb

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.instances.formula import Tuples
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged, RowShape, Weights
from dtk_tools.stopping import checkpoint, run_out


def count_tuples(levels: Sequence[int], strength: int) -> int:
    """Valid or not.

    >>> count_tuples([2, 3, 4], 2)
    26
    """
    counts = [1] + [0] * strength  # of each size, among the columns so far
    for level in levels:
        for size in range(strength, 0, -1):
            counts[size] += counts[size - 1] * level
    return counts[strength]


def has_no_rules(formula: Formula, tuples: Tuples) -> bool:
    """Whether it has no clause but those that give each column one value."""
    return len(formula.hard) == sum(1 + comb(level, 2) for level in tuples.levels)


def lattice_words(num_values: int, strength: int) -> int:
    return (
        comb(num_values, strength - 1) * (-(-num_values // 64) + strength // 2) if strength else 0
    )


def require_few_bits(num_values: int, strength: int) -> None:
    limits.require_within(strength, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
    limits.require_amount(
        -(-8 * lattice_words(num_values, strength) // 10**6), 8 * limits.MAX_IMPLICIT_WORDS // 10**6,
        f"the tuples of strength {strength} would take", "MB", "lower -t, or split the model",
    )  # fmt: skip


def required_weight(tuples: Tuples) -> int:
    """The search takes a required row for a tuple that outweighs all others together."""
    return comb(sum(tuples.levels[: tuples.shown]), tuples.strength) + len(tuples.listed) + 1


def row_shape(formula: Formula, tuples: Tuples) -> RowShape:
    require_few_bits(sum(tuples.levels[: tuples.shown]), tuples.strength)
    words = lattice_words(sum(tuples.levels[: tuples.shown]), tuples.strength)
    checkpoint((words + 2 * tuples.listed.num_items + 4 * formula.hard.num_items) // 100)
    listed = Ragged()
    listed.extend(tuples.listed)
    listed.extend(tuples.required)
    weights = [1] * len(tuples.listed) + [required_weight(tuples)] * len(tuples.required)
    try:
        shape = _core.state_rows(
            formula,
            tuples.levels,
            tuples.shown,
            tuples.strength,
            tuples.covered,
            listed,
            Weights(weights),
        )
    except (ValueError, TypeError):
        shape = None
    if shape is None:
        raise InputError("the stated columns do not fit the clauses; rerun ca2dtk")
    return shape


def settled(shape: RowShape) -> RowShape:
    """The same with only the valid tuples, here and now."""
    if not shape.rules:
        return shape
    narrowing = _core.Narrowing(shape)
    run_out(narrowing.run)
    packer = _core.Packer(narrowing.shape(), [], Ragged(), 0)
    run_out(partial(packer.run, 2**31 - 1))
    return packer.shape()
