"""What PICT means by strengths of single parameters, and by result parameters."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, combinations
from math import comb

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.model import Model
from dtk_tools.instances.solutions import true_variables
from dtk_tools.instances.tuples.wanted import Group
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

_MOST_GROUPS = 200_000
UNDETERMINED = "?"


def has_results(model: Model) -> bool:
    return model.cnf is None and any(
        model.parameters[at].name.startswith("$") for at in model.hidden
    )


def with_own_strengths(model: Model, strength: int) -> tuple[Model, int]:
    """A tuple is as large as the highest strength among its parameters. Returns the least one too."""
    own = {
        c: model.own_strengths.get(c, strength)
        for c in range(len(model.parameters))
        if c not in model.hidden
    }
    if set(own.values()) <= {strength}:
        return model, strength
    if not all(1 <= size <= len(own) for size in own.values()):
        raise InputError(f"a parameter's strength is out of range; use 1 to {len(own)}")
    groups, rest = list(model.groups), sorted(own, key=lambda column: -own[column])
    while own[rest[0]] > (least := own[rest[-1]]):
        column, *rest = rest
        size = min(own[column] - 1, len(rest))
        limits.require_within(
            len(groups) + comb(len(rest), size),
            _MOST_GROUPS,
            f"the strength of '{model.parameters[column].name}' ties too many sets of parameters",
            "lower it",
        )
        groups += (
            Group(tuple(sorted((column, *others))), size + 1) for others in combinations(rest, size)
        )
    return replace(model, groups=groups), least


def mark_undetermined(instance: Instance, answer: Answer, decoded: Decoded) -> None:
    """A result parameter shows ? in a row for which the constraints allow it several values."""
    spelled = instance.notes.shown + (instance.notes.hidden or [])
    starts = list(accumulate((len(values) for _, values in spelled), initial=1))
    results = {
        name: range(starts[at], starts[at + 1])
        for at, (name, _) in enumerate(spelled)
        if name[:1] == "$"
    }
    sat = Sat.of(instance.formula)
    decoded["solutions"] = list(decoded["solutions"])
    for solution, shown in zip(answer.solutions, decoded["solutions"], strict=False):
        chosen = true_variables(solution[: starts[-1] - 1])
        inputs = [x for x in chosen if not any(x in variables for variables in results.values())]
        shown["row"] = dict(shown["row"].items())
        for name, variables in results.items():
            if finish(sat.solve([*inputs, *(-x for x in chosen if x in variables)])):
                shown["row"][name] = UNDETERMINED
