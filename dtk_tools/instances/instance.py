"""What every kind of instance answers, and the plain kind, whose clauses are all there."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any, ClassVar, Self

from dtk_tools.instances.formula import make_formula
from dtk_tools.instances.notes import NO_NOTES, Notes
from dtk_tools.instances.solutions import Solutions
from dtk_tools.limits import MAX_ANSWER_VALUES
from dtk_tools.native._core import Formula, Ragged


class Instance(ABC):
    """A weighted partial MaxSAT problem, with its notes (kind, names, provenance)."""

    # Whether a short text may stand for far more work than reading it took.
    is_concise: ClassVar[bool] = False

    def __init__(self, formula: Formula, notes: Notes = NO_NOTES) -> None:
        """`formula` has the clauses that it states. A kind may imply more."""
        self.formula, self.notes = formula, notes

    @staticmethod
    def from_clauses(
        hard: Iterable[Sequence[int]],
        soft: Iterable[Sequence[int]],
        weights: Iterable[int] | None = None,
        num_vars: int = 0,
    ) -> Instance:
        """Clauses are lists of DIMACS literals. Without `weights`, each soft one weighs 1."""
        return ClauseInstance(make_formula(hard, soft, weights, num_vars))

    @abstractmethod
    def spelled_out(self) -> ClauseInstance:
        """The same with all its clauses."""

    def find_illegal(self, solutions: Solutions) -> int | None:
        """The place of a solution that breaks a hard clause, stated or not."""
        violation = self.formula.find_violation(solutions.held)
        return violation[0] if violation else None

    def covers(self, solutions: Solutions) -> Ragged:
        """For each solution, those of the formula's soft clauses that it satisfies."""
        return self.formula.covers(solutions.held)

    def covered_by(self, solutions: Solutions) -> int:
        covers = self.covers(solutions)
        return self.formula.weights.of_union(covers.part(0, len(covers)))

    def checksum(self) -> int:
        return self.formula.fingerprint()

    def checking_seconds(self, k: int) -> float:
        """Roughly what checking and printing k solutions takes, beyond a moment."""
        formula, k = self.formula, 1 if self.notes.kind == "sets" else k  # all in one pass
        literals = (formula.hard.num_items + formula.soft.num_items) * (2 + k // 64)
        return max(0.0, 1e-9 * min(k * formula.num_vars, MAX_ANSWER_VALUES) + 4e-9 * literals - 0.1)

    def with_notes(self, notes: Notes) -> Self:
        other = copy(self)
        other.notes = notes
        return other

    def noting(self, **notes: Any) -> Self:
        return self.with_notes(self.notes._replace(**notes))

    def with_source(self, source: str | None) -> Self:
        """Notes where it came from: a file's name, without its folder, or a command line."""
        return self if source in (None, "-") else self.noting(source=os.path.basename(str(source)))


class ClauseInstance(Instance):
    def spelled_out(self) -> ClauseInstance:
        return self
