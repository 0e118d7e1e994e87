"""Whether a model's rows are built a column at a time, or packed with all tuples in memory."""

from __future__ import annotations

from math import comb, inf, log
from typing import NamedTuple

from dtk_tools.errors import InputError
from dtk_tools.instances.tuples.families import require_few_for_columns
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import (
    Tuples,
    count_tuples,
    fits_in_bits,
    has_no_rules,
    is_sparse,
    largest_table,
    lattice_words,
)
from dtk_tools.solvers.columns import tunables


class Allowance(NamedTuple):
    """Of a run."""

    steps: float
    k: int | None  # the most rows


AMPLE = Allowance(inf, None)


def suits_columns(instance: TupleInstance, allowance: Allowance) -> bool:
    tuples = instance.tuples
    levels, strength = tuples.shown_levels, tuples.strength
    if not tuples.is_plain or not fits_in_bits(levels, strength):
        return True
    if strength < 3:
        return False
    return (is_sparse(levels, strength) or _packs_slowly(instance, allowance)) and _fits(tuples)


def _packs_slowly(instance: TupleInstance, allowance: Allowance) -> bool:
    tuples = instance.tuples
    levels, strength = tuples.shown_levels, tuples.strength
    tables = comb(len(levels), strength)
    rows = max(
        largest_table(levels, strength), count_tuples(levels, strength) / tables * log(tables)
    )
    if allowance.k is not None and has_no_rules(instance.formula, tuples):
        rows = min(rows, allowance.k)  # under rules, only a complete suite settles the total
    steps = rows * lattice_words(sum(levels), strength) / tunables.PACKED_WORDS_PER_STEP
    return steps > max(tunables.QUICK_PACKING, tunables.PACKING_SHARE * allowance.steps)


def _fits(tuples: Tuples) -> bool:
    try:
        require_few_for_columns(tuples)
    except InputError:
        return False
    return True
