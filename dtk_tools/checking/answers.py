"""The one gate that all answers pass: check, rank, recompute."""

from __future__ import annotations

from dtk_tools.errors import SolverError
from dtk_tools.instances.answer import Answer, Status, fingerprint
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.solutions import Solution, Solutions
from dtk_tools.native._core import rank_greedily


def make_answer(
    instance: Instance,
    k: int,
    solutions: Solutions | list[Solution],
    bound: int = 0,
    *,
    unsatisfiable: bool = False,
) -> Answer:
    """A solution that repeats another adds nothing, and so is left out."""
    formula = instance.formula
    found = Solutions.of(solutions, formula.num_vars) if isinstance(solutions, list) else solutions
    require_legal(instance, found)
    order, gains, missed = rank_greedily(instance.covers(found), formula.weights, k)
    chosen = found.selected(order)
    return judged(instance, k, chosen, gains, missed, formula.weights.total, bound, unsatisfiable)


def require_legal(instance: Instance, solutions: Solutions) -> None:
    if instance.find_illegal(solutions) is not None:
        raise SolverError("a solution breaks a hard clause; please report this as a bug")


def judged(
    instance: Instance,
    k: int,
    solutions: Solutions,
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
