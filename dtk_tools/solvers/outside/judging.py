"""Turns what an outside solver claims into an answer that the clauses bear out."""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.checking.answers import make_answer
from dtk_tools.errors import SolverError, log
from dtk_tools.formats.solver_output import SolverOutput
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import Expansion
from dtk_tools.instances.formula import satisfiable_weight
from dtk_tools.instances.solutions import Solutions
from dtk_tools.solvers.shapes import maximal
from dtk_tools.solvers.solving import solve

# A short run of our engine exposes most false proofs. It cannot confirm a true one.
_SECOND_OPINION_STEPS = 30_000
_SECOND_OPINION_SECONDS = 0.5


class NoModel(SolverError):
    """The solver gave neither a model nor a verdict."""


def judge(
    name: str,
    expansion: Expansion,
    output: SolverOutput,
    *,
    offset: int = 0,
    may_give_up: bool = False,
    ending: str = "",
    is_over: Callable[[], bool] = bool,
) -> Answer:
    """`offset` turns the solver's costs into ours. `may_give_up` if we stopped it."""
    instance, k = expansion.instance, expansion.k
    models = output.models()
    best = _best_model(expansion, models)
    if best is None and output.status == "UNSATISFIABLE":
        if _second_opinion(expansion, is_over).solutions:
            raise SolverError(
                f"{name} says unsatisfiable, but a solution exists; use another solver"
            )
        return make_answer(instance, k, [], unsatisfiable=True)
    if best is None:
        if models:
            raise SolverError(f"{name} gave a model that breaks a hard clause; use another solver")
        said = "no model" if output.cost is None else f"cost {output.cost + offset} but no model"
        said = "a model that cannot be read" if output.garbled else said
        if output.status != "UNKNOWN" and (output.status or not may_give_up):
            raise NoModel(f"{name} gave {said}{ending and f' ({ending})'}; use another solver")
        log.warning("%s stopped with %s", name, said)
        return make_answer(instance, k, [])

    cost, copies = best
    unreachable = instance.formula.weights.total - satisfiable_weight(instance.formula)
    answer = make_answer(instance, k, maximal(instance, copies, is_over), unreachable)
    if output.status == "UNSATISFIABLE":
        raise SolverError(f"{name} says unsatisfiable, but gave a solution; use another solver")
    claimed = cost if output.cost is None else output.cost + offset
    if claimed != cost:
        dropped = "; its claim of optimality is dropped" if output.status == "OPTIMUM" else ""
        log.warning("%s reported cost %d, but its model costs %d%s", name, claimed, cost, dropped)
    elif output.status == "OPTIMUM" and answer.status != "optimal":
        opinion = _second_opinion(expansion, is_over)
        better = min(answer.cost, opinion.cost if opinion.solutions else cost)
        if better == cost:
            return answer._replace(status="optimal", bound=cost)
        log.warning(
            "%s called cost %d optimal, but %d is possible; the claim is dropped",
            name,
            cost,
            better,
        )
    return answer


def _best_model(expansion: Expansion, models: list[bytes]) -> tuple[int, Solutions] | None:
    instance, best = expansion.instance, None
    for model in models:
        copies = Solutions.of(expansion.split(model), instance.formula.num_vars)
        if instance.find_illegal(copies) is None:
            cost = instance.formula.weights.total - instance.covered_by(copies)
            if best is None or cost <= best[0]:
                best = (cost, copies)
    return best


def _second_opinion(expansion: Expansion, is_over: Callable[[], bool]) -> Answer:
    steps = _SECOND_OPINION_STEPS + len(expansion.instance.formula.hard)
    return solve(
        expansion.instance,
        expansion.k,
        threads=1,
        max_steps=steps,
        time_limit=_SECOND_OPINION_SECONDS,
        interrupted=is_over,
    )
