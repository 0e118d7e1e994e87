"""Answers."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from dtk_tools.instances.instance import Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions

Status = Literal["optimal", "feasible", "unsatisfiable", "unknown"]


class Answer(NamedTuple):
    """Up to k distinct maximal solutions, largest gain first."""

    k: int
    status: Status
    total: int  # the weight of all soft clauses
    bound: int  # a proven lower bound on the cost
    solutions: Solutions
    gains: list[int]  # the weight that each solution adds to those before it
    missed: bytes  # b"1" for each soft clause that no solution satisfies; see tuple_answers.py
    num_vars: int
    fingerprint: str  # of the instance
    notes: Notes

    @property
    def covered(self) -> int:
        return sum(self.gains)

    @property
    def cost(self) -> int:
        return self.total - self.covered

    @property
    def k_bound(self) -> int | None:
        """Where the fewest solutions were asked for: no fewer than this can do."""
        return None if self.notes.fewest is None else self.notes.fewest.k_bound

    @property
    def weighted(self) -> bool:
        """Whether its figures are weights, and not just counts of soft clauses."""
        if self.notes.implicit is not None:
            return False
        return (self.total, self.cost) != (len(self.missed), self.missed.count(b"1"))

    def noting(self, **notes: Any) -> Answer:
        return self._replace(notes=self.notes._replace(**notes))

    def is_to(self, instance: Instance) -> bool:
        return (self.fingerprint, self.num_vars) == (
            fingerprint(instance),
            instance.formula.num_vars,
        )


def fingerprint(instance: Instance) -> str:
    return f"{instance.checksum():016x}"
