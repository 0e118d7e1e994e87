"""The tuples of a model with groups or negative values, which are not simply all of one size."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.model import Model
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples import listing
from dtk_tools.instances.tuples.listing import Mask, Table
from dtk_tools.instances.tuples.spelling import bitmap_of
from dtk_tools.instances.tuples.validity import row_shape, settled
from dtk_tools.instances.tuples.wanted import Group, Tuples, has_no_rules
from dtk_tools.native._core import Formula, ListCheck, Ragged
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.stopping import checkpoint
from dtk_tools.turns import finish, until


class Signs:
    """With negative values, each tuple and row ends with one more value: whether it has any."""

    def __init__(self, model: Model, clauses: RowClauses) -> None:
        self._signs = np.array([clauses.all_positive, clauses.one_negative], np.int32) - 1
        self._negative = np.zeros(clauses.first[-1], np.int8)
        for first, parameter in zip(clauses.first, model.parameters, strict=False):
            for value in parameter.negative | parameter.implies_negative:
                self._negative[first + value] = 1

    def added_to(self, table: Table) -> Table:
        if not self._negative.any():
            return table
        return np.column_stack([table, self._signs[self._negative[table].max(axis=1, initial=0)]])


def listed_tuples(
    formula: Formula, signs: Signs, given: Tuples, groups: Sequence[Group]
) -> tuple[Ragged, str | None, int]:
    """The valid ones that no existing row covers, their bitmap, and how many such rows do."""
    candidates = listing.candidate_tuples(given.shown_levels, given.strength, groups)
    tables = list(map(signs.added_to, candidates))
    every = _joined(tables)
    valid = _valid(formula, Tuples(given.levels, len(given.levels), 0, Ragged(), every, Ragged()))
    rows = [signs.added_to(np.array([row], np.int32))[0] for row in as_lists(given.covered)]
    wanted = valid & _missed_by(rows, every, sum(given.levels)) if rows else valid
    if not wanted.all():
        every = _joined(listing.masked(tables, wanted))
    return every, bitmap_of(wanted), int(valid.sum()) - len(every)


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


def _missed_by(rows: list[Table], listed: Ragged, num_values: int) -> Mask:
    solutions = Solutions.with_true(((row + 1).tolist() for row in rows), num_values)
    check = ListCheck(solutions.held, listed, num_values)
    check.begin(range(len(rows)))
    finish(until(check.run))
    return np.asarray(np.frombuffer(check.missed, np.uint8) == ord("1"))
