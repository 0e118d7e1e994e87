"""The tuples of a model with groups or negative values, which are not simply all of one size."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dtk_tools import tuples
from dtk_tools.formula import Notes, Tuples, as_lists
from dtk_tools.implicit import row_shape, settled
from dtk_tools.model import Group
from dtk_tools.native._core import Formula, Ragged
from dtk_tools.problems.constraints import RowClauses
from dtk_tools.spelling import note_of_masks, wanted_mask
from dtk_tools.tuples import Mask, Table


def listed_tuples(
    formula: Formula, clauses: RowClauses, tuples_of: Tuples, strength: int, groups: Sequence[Group]
) -> tuple[Ragged, Notes, int]:
    """The valid ones that no existing row covers, the note on them, and how many such rows do.

    With negative values each tuple ends with the sign of the rows in which it counts."""
    tables = tuples.candidate_tuples(tuples_of.levels[: tuples_of.shown], strength, groups)
    negative = [np.asarray(np.isin(table, clauses.negative).any(axis=1)) for table in tables]
    signed = tables
    if clauses.negative:
        signs = [np.where(has, clauses.one_negative, clauses.all_positive) - 1 for has in negative]
        signed = [
            np.column_stack(parts).astype(np.int32) for parts in zip(tables, signs, strict=True)
        ]
    everything = tuples_of._replace(
        shown=len(tuples_of.levels), listed=_joined(signed), required=Ragged()
    )
    shape = settled(row_shape(formula, everything))
    valid = [wanted_mask(shape, table) for table in signed]
    rows = as_lists(tuples_of.covered)
    wanted = [
        mask & ~_covered(table, has, rows, clauses)
        for table, has, mask in zip(tables, negative, valid, strict=True)
    ]
    listed = _joined([table[mask] for table, mask in zip(signed, wanted, strict=True)])
    return listed, note_of_masks(wanted), sum(int(mask.sum()) for mask in valid) - len(listed)


def _joined(tables: Sequence[Table]) -> Ragged:
    joined = Ragged()
    for table in tables:
        joined.extend(tuples.as_ragged(table))
    return joined


def _covered(table: Table, negative: Mask, rows: list[list[int]], clauses: RowClauses) -> Mask:
    """A row with a negative value covers only the tuples with that value."""
    covered = np.zeros(len(table), bool)
    for values in rows:
        counts = negative if set(values).intersection(clauses.negative) else True
        covered |= tuples.within(table, values, clauses.first[-1]) & counts
    return covered
