"""Answers, and the one gate that they all pass: check, rank, recompute."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from dtk_tools.errors import SolverError
from dtk_tools.formula import Instance, Notes, Solution
from dtk_tools.native._core import rank_greedily

Status = Literal["optimal", "feasible", "unsatisfiable", "unknown"]


class Answer(NamedTuple):
    """Up to k distinct maximal solutions, largest gain first."""

    k: int
    status: Status
    total: int  # the weight of all soft clauses
    bound: int  # a proven lower bound on the cost
    solutions: list[Solution]
    gains: list[int]  # the weight that each solution adds to those before it
    missed: bytes  # b"1" for each soft clause that no solution satisfies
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
    def weighted(self) -> bool:
        """Whether its figures are weights, and not just counts of soft clauses."""
        return (self.total, self.cost) != (len(self.missed), self.missed.count(b"1"))


def make_answer(
    instance: Instance,
    k: int,
    solutions: Iterable[Solution],
    bound: int = 0,
    *,
    unsatisfiable: bool = False,
) -> Answer:
    """A solution that repeats another adds nothing, and so is left out."""
    formula = instance.formula
    found = list(solutions)
    if violation := formula.find_violation(found):
        raise SolverError(
            f"a solution breaks hard clause {violation[1] + 1}; please report this as a bug"
        )
    order, gains, missed = rank_greedily(formula.covers(found), formula.weights, k)
    total = formula.weights.total
    cost = total - sum(gains)
    if bound > cost or (unsatisfiable and found):
        raise SolverError("an answer refutes the proven bound; please report this as a bug")
    status: Status
    if found:
        status = "optimal" if bound == cost else "feasible"
    else:
        status, bound = ("unsatisfiable", total) if unsatisfiable else ("unknown", bound)
    chosen = [found[at] for at in order]
    return Answer(
        k, status, total, bound, chosen, gains, missed,
        formula.num_vars, fingerprint(instance), instance.notes,
    )  # fmt: skip


def fingerprint(instance: Instance) -> str:
    return f"{instance.formula.fingerprint():016x}"


def checking_seconds(instance: Instance, k: int) -> float:
    """Roughly what building and checking k solutions takes, beyond a moment."""
    formula = instance.formula
    literals = (formula.hard.num_items + formula.soft.num_items) * (2 + k // 64)
    return max(0.0, 1e-9 * k * formula.num_vars + 4e-9 * literals - 0.1)
