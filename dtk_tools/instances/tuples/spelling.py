"""Spells an implicit instance out: a variable and a soft clause for each valid tuple."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from dtk_tools.errors import InputError
from dtk_tools.instances.bitmaps import pack_bits
from dtk_tools.instances.formula import batches
from dtk_tools.instances.instance import ClauseInstance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.tuples.listing import Mask, Table, as_ragged, candidate_tuples, require_few
from dtk_tools.instances.tuples.validity import row_shape, settled
from dtk_tools.instances.tuples.wanted import Group, Tuples
from dtk_tools.native._core import Formula, Ragged, RowShape, Weights
from dtk_tools.stopping import checkpoint


def spell_out(formula: Formula, tuples: Tuples, notes: Notes) -> ClauseInstance:
    """The value variables, helpers, and then a variable for each tuple, which implies its values."""
    tables, notes = wanted_tables(formula, tuples, notes)
    hard = Ragged()
    hard.extend(formula.hard)
    variable = first = formula.num_vars + 1
    for table in tables:
        own = np.repeat(np.arange(variable, variable + len(table), dtype=np.int32), table.shape[1])
        hard.extend(as_ragged(np.column_stack([-own, table.ravel() + 1])))
        variable += len(table)
        checkpoint(table.size // 20)
    spelled = with_soft_tuples(hard, first, variable - first)
    return ClauseInstance(spelled, notes._replace(encoding="compact"))


def wanted_tables(formula: Formula, tuples: Tuples, notes: Notes) -> tuple[list[Table], Notes]:
    """Also the notes, with the bitmap that says which candidates those are."""
    if tuples.required:
        raise InputError("plain WCNF cannot hold required rows; solve this with dtk-solve")
    if not tuples.strength:
        return list(_tables_of(tuples.listed)), notes
    levels = tuples.shown_levels
    try:
        require_few(levels, [Group(tuple(range(len(levels))), tuples.strength)])
    except InputError as error:
        cause = str(error).partition(";")[0]
        raise InputError(f"{cause}; use dtk-solve, which need not list them, or lower -t") from None
    shape, tables, masks = settled(row_shape(formula, tuples)), [], []
    for table in candidate_tuples(levels, tuples.strength, []):
        masks.append(wanted_mask(shape, table))
        tables.append(table[masks[-1]])
    return tables, notes._replace(tuples=bitmap_of(np.concatenate(masks)))


def _tables_of(listed: Ragged) -> Iterator[Table]:
    for some in batches(listed):
        checkpoint(len(some))
        yield from (np.array(list(same), np.int32) for _, same in groupby(some, len))


def wanted_mask(shape: RowShape, table: Table) -> Mask:
    return np.frombuffer(shape.wanted_of(as_ragged(table)), bool)


def bitmap_of(mask: Mask) -> str | None:
    return None if mask.all() else pack_bits((mask.astype(np.uint8) + ord("0")).tobytes())


def with_soft_tuples(hard: Ragged, first: int, count: int) -> Formula:
    soft = as_ragged(np.arange(first, first + count, dtype=np.int32).reshape(-1, 1))
    return Formula(first + count - 1, hard, soft, Weights([1] * count))
