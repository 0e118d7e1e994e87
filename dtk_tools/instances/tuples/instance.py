"""A test model as it is: hard clauses that make a legal row, and a statement of its tuples."""

from __future__ import annotations

import zlib
from functools import cached_property
from math import comb

from dtk_tools import limits
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.families import families, scope_of
from dtk_tools.instances.tuples.wanted import (
    Tuples,
    count_tuples,
    fits_in_bits,
    largest_table,
    lattice_words,
)
from dtk_tools.native._core import Formula, ListCheck, Ragged, Scope, TableCheck, TupleCheck
from dtk_tools.turns import finish, until

# Combinations of t - 1 columns, in the mean from which tuples are best counted by tables.
WIDE_TABLE = 100


class TupleInstance(Instance):
    is_concise = True

    def __init__(self, formula: Formula, notes: Notes, tuples: Tuples) -> None:
        super().__init__(formula, notes)
        self.tuples = tuples

    def spelled_out(self) -> ClauseInstance:
        from dtk_tools.instances.tuples.spelling import spell_out

        own = self if self.tuples.is_plain else self.listed()[0]
        return spell_out(own.formula, own.tuples, own.notes)

    def listed(self) -> tuple[TupleInstance, int]:
        """The same with each tuple listed, and how many the existing rows cover."""
        from dtk_tools.instances.tuples.listed import listed_tuples

        tuples, bitmap, covered = listed_tuples(self.formula, self.tuples)
        return TupleInstance(self.formula, self.notes._replace(tuples=bitmap), tuples), covered

    @cached_property
    def scope(self) -> Scope:
        return scope_of(self.tuples)

    def counter(self, solutions: Solutions) -> TupleCheck | TableCheck | ListCheck:
        """Of the tuples that each solution adds to those before it."""
        tuples = self.tuples
        if not tuples.strength:
            return ListCheck(solutions.held, tuples.listed, sum(tuples.levels))
        if self._is_counted_by_tables:
            return TableCheck(solutions.held, self.scope, tuples.shown_levels)
        return TupleCheck(solutions.held, tuples.covered, sum(tuples.shown_levels), tuples.strength)

    @cached_property
    def _is_counted_by_tables(self) -> bool:
        levels, size = self.tuples.shown_levels, self.tuples.strength - 1
        is_wide = size > 1 and count_tuples(levels, size) > WIDE_TABLE * comb(len(levels), size)
        fits = largest_table(levels, size) <= limits.MAX_COMBINATIONS
        return not self.tuples.is_plain or (
            is_wide and fits and max(levels) <= limits.MAX_COLUMN_VALUES
        )

    def gains(self, solutions: Solutions) -> list[int]:
        counter = self.counter(solutions)
        counter.begin(range(len(solutions)))
        finish(until(counter.run))
        return counter.gains

    def covered_by(self, solutions: Solutions) -> int:
        return sum(self.gains(solutions))

    def count_existing(self) -> int:
        """The stated tuples that the existing rows have."""
        if not (rows := as_lists(self.tuples.covered)):
            return 0
        bare = TupleInstance(self.formula, self.notes, self.tuples._replace(covered=Ragged()))
        variables = ([value + 1 for value in row] for row in rows)
        return bare.covered_by(Solutions.with_true(variables, self.formula.num_vars))

    def checksum(self) -> int:
        """With the tuples' fields as Python prints a list of them. Saved answers rely on that."""
        tuples = self.tuples
        checksum = zlib.crc32(f"[{tuples.levels}, {tuples.shown}, {tuples.strength}".encode())
        for lists in (tuples.covered, tuples.listed, tuples.required):
            checksum = zlib.crc32(b", [", checksum)
            for first in range(0, len(lists), 1000):
                checksum = zlib.crc32(lists.printed(first, first + 1000), checksum)
            checksum = zlib.crc32(b"]", checksum)
        if not tuples.is_plain:
            more = [[[*g.columns], g.strength, g.replaces] for g in tuples.groups]
            checksum = zlib.crc32(f", {more}, {[*tuples.negative]}".encode(), checksum)
        return self.formula.fingerprint() ^ zlib.crc32(b"]", checksum)

    @cached_property
    def _num_prefixes(self) -> int:
        return sum(comb(len(f.columns) - 1, f.strength - 1) for f in families(self.tuples))

    def checking_seconds(self, k: int) -> float:
        values, listed = sum(self.tuples.shown_levels), self.tuples.listed
        if self._is_counted_by_tables or not fits_in_bits(
            self.tuples.shown_levels, self.tuples.strength
        ):
            tables = self._num_prefixes
            visits = k if self._is_counted_by_tables else min(k, 200) * (2 + values // 64)
            return 1e-9 * (14 * k * self.formula.num_vars + 2 * tables * visits)
        words = lattice_words(values, self.tuples.strength) + listed.num_items // 10
        passes = 100 + min(k, 200) + k // max(values, 64)
        return 1e-9 * (14 * k * self.formula.num_vars + passes * words)
