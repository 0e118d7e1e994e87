"""Stated tuples, listed one by one. That suits those that are few, and not simply all of one size."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples import listing
from dtk_tools.instances.tuples.listing import Mask, Table
from dtk_tools.instances.tuples.spelling import bitmap_of
from dtk_tools.instances.tuples.validity import row_shape, settled
from dtk_tools.instances.tuples.wanted import Tuples, has_no_rules
from dtk_tools.native._core import Formula, ListCheck, Ragged
from dtk_tools.stopping import checkpoint
from dtk_tools.turns import finish, until


def listed_tuples(formula: Formula, stated: Tuples) -> tuple[Tuples, str | None, int]:
    """The valid ones that no existing row covers, their bitmap, and how many such rows do."""
    candidates = listing.candidate_tuples(stated.shown_levels, stated.strength, stated.groups)
    tables, levels = [_signed(table, stated) for table in candidates], stated.levels
    every = Tuples(levels, len(levels), 0, Ragged(), _joined(tables), Ragged())
    valid, rows = _valid(formula, every), as_lists(stated.covered)
    wanted = valid & _missed_by(rows, every.listed, sum(levels)) if rows else valid
    listed = every.listed if wanted.all() else _joined(listing.masked(tables, wanted))
    tuples = every._replace(listed=listed, required=stated.required)
    return tuples, bitmap_of(wanted), int(valid.sum()) - len(listed)


def _signed(table: Table, stated: Tuples) -> Table:
    """With negative values, each tuple ends with one more value: whether it has any."""
    if not stated.negative:
        return table
    is_negative = np.zeros(stated.positive, np.int32)
    is_negative[list(stated.negative)] = 1
    return np.column_stack([table, stated.positive + is_negative[table].max(axis=1, initial=0)])


def _joined(tables: Sequence[Table]) -> Ragged:
    joined = Ragged()
    for table in tables:
        joined.extend(listing.as_ragged(table))
        checkpoint(table.size // 100)
    return joined


def _valid(formula: Formula, every: Tuples) -> Mask:
    if has_no_rules(formula, every):
        return np.ones(len(every.listed), bool)
    return np.frombuffer(settled(row_shape(formula, every)).wanted_of(every.listed), bool)


def _missed_by(rows: list[list[int]], listed: Ragged, num_values: int) -> Mask:
    solutions = Solutions.with_true(([value + 1 for value in row] for row in rows), num_values)
    check = ListCheck(solutions.held, listed, num_values)
    check.begin(range(len(rows)))
    finish(until(check.run))
    return np.asarray(np.frombuffer(check.missed, np.uint8) == ord("1"))
