"""A test model as it is: hard clauses that make a legal row, and a statement of its tuples."""

from __future__ import annotations

import zlib
from functools import cached_property
from math import comb

from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.wanted import (
    Tuples,
    count_tuples,
    fits_in_bits,
    largest_table,
    lattice_words,
)
from dtk_tools.native._core import Formula, ListCheck, TableCheck, TupleCheck
from dtk_tools.turns import finish, until

# Combinations of t - 1 columns, in the mean from which tuples are best counted by tables, and at most.
WIDE_TABLE, _LARGEST_TABLE = 100, 10_000_000


class TupleInstance(Instance):
    is_concise = True

    def __init__(self, formula: Formula, notes: Notes, tuples: Tuples) -> None:
        super().__init__(formula, notes)
        self.tuples = tuples

    def spelled_out(self) -> ClauseInstance:
        from dtk_tools.instances.tuples.spelling import spell_out

        return spell_out(self.formula, self.tuples, self.notes)

    def counter(self, solutions: Solutions) -> TupleCheck | TableCheck | ListCheck:
        """Of the tuples that each solution adds to those before it."""
        tuples = self.tuples
        if not tuples.strength:
            return ListCheck(solutions.held, tuples.listed, sum(tuples.levels))
        if self._has_wide_tables:
            return TableCheck(solutions.held, tuples.covered, tuples.shown_levels, tuples.strength)
        return TupleCheck(solutions.held, tuples.covered, sum(tuples.shown_levels), tuples.strength)

    @cached_property
    def _has_wide_tables(self) -> bool:
        levels, size = self.tuples.shown_levels, self.tuples.strength - 1
        is_wide = size > 1 and count_tuples(levels, size) > WIDE_TABLE * comb(len(levels), size)
        return is_wide and largest_table(levels, size) <= _LARGEST_TABLE

    def covered_by(self, solutions: Solutions) -> int:
        counter = self.counter(solutions)
        counter.begin(range(len(solutions)))
        finish(until(counter.run))
        return sum(counter.gains)

    def checksum(self) -> int:
        """With the tuples' fields as Python prints a list of them. Saved answers rely on that."""
        tuples = self.tuples
        checksum = zlib.crc32(f"[{tuples.levels}, {tuples.shown}, {tuples.strength}".encode())
        for lists in (tuples.covered, tuples.listed, tuples.required):
            checksum = zlib.crc32(b", [", checksum)
            for first in range(0, len(lists), 1000):
                checksum = zlib.crc32(lists.printed(first, first + 1000), checksum)
            checksum = zlib.crc32(b"]", checksum)
        return self.formula.fingerprint() ^ zlib.crc32(b"]", checksum)

    def checking_seconds(self, k: int) -> float:
        values, listed = sum(self.tuples.shown_levels), self.tuples.listed
        if self._has_wide_tables or not fits_in_bits(
            self.tuples.shown_levels, self.tuples.strength
        ):
            tables = comb(self.tuples.shown - 1, self.tuples.strength - 1)
            visits = k if self._has_wide_tables else min(k, 200) * (2 + values // 64)
            return 1e-9 * (14 * k * self.formula.num_vars + 2 * tables * visits)
        words = lattice_words(values, self.tuples.strength) + listed.num_items // 10
        passes = 100 + min(k, 200) + k // max(values, 64)
        return 1e-9 * (14 * k * self.formula.num_vars + passes * words)
