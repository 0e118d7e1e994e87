"""A test model as it is: hard clauses that make a legal row, and a statement of its tuples."""

from __future__ import annotations

import zlib

from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.wanted import Tuples, lattice_words
from dtk_tools.native._core import Formula, ListCheck, TupleCheck
from dtk_tools.turns import finish, until


class TupleInstance(Instance):
    is_concise = True

    def __init__(self, formula: Formula, notes: Notes, tuples: Tuples) -> None:
        super().__init__(formula, notes)
        self.tuples = tuples

    def spelled_out(self) -> ClauseInstance:
        from dtk_tools.instances.tuples.spelling import spell_out

        return spell_out(self.formula, self.tuples, self.notes)

    def counter(self, solutions: Solutions) -> TupleCheck | ListCheck:
        """Of the tuples that each solution adds to those before it."""
        tuples = self.tuples
        if not tuples.strength:
            return ListCheck(solutions.held, tuples.listed, sum(tuples.levels))
        return TupleCheck(solutions.held, tuples.covered, sum(tuples.shown_levels), tuples.strength)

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
        words = lattice_words(values, self.tuples.strength) + listed.num_items // 10
        passes = 100 + min(k, 200) + k // max(values, 64)
        return 1e-9 * (14 * k * self.formula.num_vars + passes * words)
