"""The wanted tuples as bits, and which of them some row can have."""

from __future__ import annotations

from functools import partial

from dtk_tools.errors import InputError
from dtk_tools.instances.tuples.families import required_weight
from dtk_tools.instances.tuples.wanted import Tuples, lattice_words, require_few_bits
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged, RowShape, Weights
from dtk_tools.stopping import checkpoint
from dtk_tools.turns import finish, until


def row_shape(formula: Formula, tuples: Tuples, *, with_tuples: bool = True) -> RowShape:
    """Unless `with_tuples`, only the listed ones and the required rows are wanted."""
    strength = tuples.strength if with_tuples else 0
    require_few_bits(sum(tuples.shown_levels), strength)
    words = lattice_words(sum(tuples.shown_levels), strength)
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
            strength if with_tuples else 1,
            tuples.covered if with_tuples else Ragged(),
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
    finish(until(narrowing.run))
    packer = _core.Packer(narrowing.shape(), [], Ragged(), 0)
    finish(until(partial(packer.run, 2**31 - 1)))
    return packer.shape()
