"""Implicit instances: their tuples as bits, and which of them are valid."""

from __future__ import annotations

from math import comb

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formula import Tuples
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Ragged, RowShape, Weights

_STEPS = 50_000  # between looks at the signals


def lattice_words(num_values: int, strength: int) -> int:
    return (
        comb(num_values, strength - 1) * (-(-num_values // 64) + strength // 2) if strength else 0
    )


def require_few_bits(num_values: int, strength: int) -> None:
    limits.require_within(strength, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
    limits.require_within(
        8 * lattice_words(num_values, strength), 8 * limits.MAX_IMPLICIT_WORDS,
        "the model has too many tuples; the bytes for them", "lower -t, or split the model",
    )  # fmt: skip


def required_weight(tuples: Tuples) -> int:
    """The search takes a required row for a tuple that outweighs all others together."""
    return comb(sum(tuples.levels[: tuples.shown]), tuples.strength) + len(tuples.listed) + 1


def row_shape(formula: Formula, tuples: Tuples) -> RowShape:
    require_few_bits(sum(tuples.levels[: tuples.shown]), tuples.strength)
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
    while not narrowing.run(Budget(_STEPS, None)):
        pass
    packer = _core.Packer(narrowing.shape(), [], Ragged(), 0)
    while not packer.run(2**31 - 1, Budget(_STEPS, None)):
        pass
    return packer.shape()
