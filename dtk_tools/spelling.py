"""Spells an implicit instance out: a variable and a soft clause for each valid tuple."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from dtk_tools.bitmaps import pack_bits
from dtk_tools.errors import InputError
from dtk_tools.formula import Instance, Notes, Tuples, as_lists
from dtk_tools.implicit import row_shape, settled
from dtk_tools.native._core import Formula, Ragged, RowShape, Weights
from dtk_tools.tuples import Mask, Table, as_ragged, candidate_tuples


def spell_out(instance: Instance, tuples: Tuples) -> Instance:
    """The value variables, helpers, and then a variable for each tuple, which implies its values."""
    tables, notes = wanted_tables(instance, tuples)
    hard = Ragged()
    hard.extend(instance.formula.hard)
    variable = first = instance.formula.num_vars + 1
    for table in tables:
        own = np.repeat(np.arange(variable, variable + len(table), dtype=np.int32), table.shape[1])
        hard.extend(as_ragged(np.column_stack([-own, table.ravel() + 1])))
        variable += len(table)
    return Instance(
        with_soft_tuples(hard, first, variable - first), notes | {"encoding": "compact"}
    )


def wanted_tables(instance: Instance, tuples: Tuples) -> tuple[list[Table], Notes]:
    """Also the instance's notes, with the bitmap that says which candidates those are."""
    if tuples.required:
        raise InputError("plain WCNF cannot hold required rows; solve this with dtk-solve")
    notes = dict(instance.notes)
    if not tuples.strength:
        listed = as_lists(tuples.listed)
        return [np.array(list(same), np.int32) for _, same in groupby(listed, len)], notes
    try:
        (table,) = candidate_tuples(tuples.levels[: tuples.shown], tuples.strength, [])
    except InputError as error:
        cause = str(error).partition(";")[0]
        raise InputError(
            f"to be spelled out, {cause}; solve it with dtk-solve, or lower -t"
        ) from None
    mask = wanted_mask(settled(row_shape(instance.formula, tuples)), table)
    late = {key: notes.pop(key) for key in ("existing", "source") if key in notes}
    return [table[mask]], notes | note_of_masks([mask]) | late


def wanted_mask(shape: RowShape, table: Table) -> Mask:
    return np.frombuffer(shape.wanted(table.astype(np.int32).tobytes(), table.shape[1]), bool)


def note_of_masks(masks: Sequence[Mask]) -> Notes:
    bits = np.concatenate(masks)
    return {} if bits.all() else {"tuples": pack_bits((bits.astype(np.uint8) + ord("0")).tobytes())}


def with_soft_tuples(hard: Ragged, first: int, count: int) -> Formula:
    soft = as_ragged(np.arange(first, first + count, dtype=np.int32).reshape(-1, 1))
    return Formula(first + count - 1, hard, soft, Weights([1] * count))
