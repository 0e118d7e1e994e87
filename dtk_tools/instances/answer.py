"""Answers, and the one gate that they all pass: check, rank, recompute."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from typing import Literal, NamedTuple

from dtk_tools.errors import SolverError
from dtk_tools.instances.formula import Instance, Notes, Solution, Tuples
from dtk_tools.instances.tuples.validity import lattice_words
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
    missed: bytes  # b"1" for each soft clause that no solution satisfies; see tuple_answer.py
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
        bound: int | None = self.notes.get("fewest", {}).get("k_bound")
        return bound

    @property
    def weighted(self) -> bool:
        """Whether its figures are weights, and not just counts of soft clauses."""
        if "implicit" in self.notes:
            return False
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
    formula, found = instance.formula, list(solutions)
    require_legal(instance, found)
    order, gains, missed = rank_greedily(formula.covers(found), formula.weights, k)
    chosen = [found[at] for at in order]
    return judged(instance, k, chosen, gains, missed, formula.weights.total, bound, unsatisfiable)


def require_legal(instance: Instance, solutions: list[Solution]) -> None:
    if instance.find_illegal(solutions) is not None:
        raise SolverError("a solution breaks a hard clause; please report this as a bug")


def judged(
    instance: Instance,
    k: int,
    solutions: list[Solution],
    gains: list[int],
    missed: bytes,
    total: int,
    bound: int,
    unsatisfiable: bool,
) -> Answer:
    """Of solutions that have been checked. At k = 0 none is an answer too."""
    cost = total - sum(gains)
    if bound > cost or (unsatisfiable and solutions):
        raise SolverError("an answer refutes the proven bound; please report this as a bug")
    status: Status
    if solutions or k == 0:
        status = "optimal" if bound == cost else "feasible"
    else:
        status, bound = ("unsatisfiable", total) if unsatisfiable else ("unknown", bound)
    return Answer(
        k, status, total, bound, solutions, gains, missed,
        instance.formula.num_vars, fingerprint(instance), instance.notes,
    )  # fmt: skip


def fingerprint(instance: Instance) -> str:
    number = instance.formula.fingerprint()
    if instance.implicit is not None:
        number ^= _checksum(instance.implicit)
    if instance.graph is not None:
        number ^= instance.graph.fingerprint()
    return f"{number:016x}"


def _checksum(tuples: Tuples) -> int:
    """Of its fields as Python prints a list of them. Saved answers rely on that."""
    checksum = zlib.crc32(f"[{tuples.levels}, {tuples.shown}, {tuples.strength}".encode())
    for lists in (tuples.covered, tuples.listed, tuples.required):
        checksum = zlib.crc32(b", [", checksum)
        for first in range(0, len(lists), 1000):
            checksum = zlib.crc32(lists.printed(first, first + 1000), checksum)
        checksum = zlib.crc32(b"]", checksum)
    return zlib.crc32(b"]", checksum)


def checking_seconds(instance: Instance, k: int) -> float:
    """Roughly what building, checking and printing k solutions takes, beyond a moment."""
    formula = instance.formula
    if instance.implicit is not None:
        values, strength = (
            sum(instance.implicit.levels[: instance.implicit.shown]),
            instance.implicit.strength,
        )
        words = lattice_words(values, strength)
        words += instance.implicit.listed.num_items // 10
        passes = 100 + min(k, 200) + k // max(values, 64)
        return 1e-9 * (14 * k * formula.num_vars + passes * words)
    literals = (formula.hard.num_items + formula.soft.num_items) * (2 + k // 64)
    return max(0.0, 4e-9 * k * formula.num_vars + 4e-9 * literals - 0.1)
