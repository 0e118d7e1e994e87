"""What PICT means by sub-models, strengths of single parameters and result parameters."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, combinations
from math import comb

from dtk_tools import limits
from dtk_tools.answer import Answer
from dtk_tools.errors import InputError
from dtk_tools.formats.reports import Decoded
from dtk_tools.formula import Instance, true_variables
from dtk_tools.model import All, Constraint, Group, Model, Parameter, Test, has_value, implies
from dtk_tools.problems.covering import checked_strength, implicit_instance
from dtk_tools.problems.decoding import decode
from dtk_tools.solvers.engine.work import finish
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.solvers.solving import solve

_SET_UP_STEPS = 150_000
_MOST_GROUPS = 200_000
UNDETERMINED = "?"


def prepared(
    model: Model, strength: int | None, *, highest: bool, set_ups: bool, seed: int
) -> tuple[Model, int]:
    """The model and the strength that say in plain tuples what PICT would cover."""
    strength = checked_strength(
        model, len(model.parameters) - len(model.hidden) if highest else strength
    )
    if set_ups:
        model = with_set_ups(model, strength, seed)
    return with_own_strengths(model, min(strength, len(model.parameters) - len(model.hidden)))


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
            "too many sets of parameters",
            "lower its strength",
        )
        groups += (
            Group(tuple(sorted((column, *others))), size + 1) for others in combinations(rest, size)
        )
    return replace(model, groups=groups), least


def with_set_ups(model: Model, strength: int, seed: int) -> Model:
    """Each sub-model is covered first, and its rows become the values of one new parameter."""
    groups = [group for group in model.groups if group.replaces]
    if not groups:
        return model
    names, results = [parameter.name for parameter in model.parameters], model.hidden
    model = replace(
        model, groups=[group for group in model.groups if not group.replaces], order=names
    )
    wanted = [test.cells for test in model.existing + model.required]
    compounds = []
    for group in groups:
        set_ups = _set_ups(
            model, group, group.strength or min(strength, len(group.columns)), wanted, seed
        )
        wanted += set_ups
        compounds.append(set_ups)
        model = _with_compound(model, group, set_ups)
    # A negative value now counts through the set-ups that have it.
    members = {column for group in groups for column in group.columns}
    parameters = [
        p._replace(negative=frozenset()) if at in members else p
        for at, p in enumerate(model.parameters)
    ]
    for column, set_ups in enumerate(compounds, len(names)):
        negative = (
            at
            for at, cells in enumerate(set_ups)
            if any(v in model.parameters[c].negative for c, v in cells.items())
        )
        parameters[column] = parameters[column]._replace(negative=frozenset(negative))
    return replace(model, parameters=parameters, hidden=results | members)


def _set_ups(
    model: Model, group: Group, strength: int, wanted: list[dict[int, int]], seed: int
) -> list[dict[int, int]]:
    """They include the group's part of each `wanted` row, so that those stay possible."""
    numbered = [
        Parameter(str(at), [[str(value)] for value in range(len(p.values))], p.negative)
        for at, p in enumerate(model.parameters)
    ]
    parts = ({c: value for c, value in cells.items() if c in group.columns} for cells in wanted)
    alone = replace(
        model, parameters=numbered, groups=[], existing=[], order=None,
        required=[Test(cells, "", 0, optional=True) for cells in parts],
        hidden=frozenset(range(len(numbered))).difference(group.columns),
    )  # fmt: skip
    answer = solve(
        implicit_instance(alone, strength), seed=seed, threads=1, max_steps=_SET_UP_STEPS
    )
    rows = (solution["row"].items() for solution in decode(answer)["solutions"])
    return [{int(column): int(value) for column, value in row} for row in rows]


def _with_compound(model: Model, group: Group, set_ups: list[dict[int, int]]) -> Model:
    column, members = len(model.parameters), [model.parameters[at] for at in group.columns]
    name = "{" + ", ".join(member.name for member in members) + "}"
    name += "'" * sum(parameter.name.startswith(name) for parameter in model.parameters)
    labels = [
        ", ".join(model.parameters[c].values[v][0] for c, v in cells.items()) for cells in set_ups
    ]
    links = [
        implies(has_value(column, at), All([has_value(*cell) for cell in cells.items()]))
        for at, cells in enumerate(set_ups)
    ]

    def placed(test: Test) -> Test:
        own = {at: value for at, value in test.cells.items() if at in group.columns}
        return test._replace(
            cells=test.cells | ({column: set_ups.index(own)} if own in set_ups else {})
        )

    return replace(
        model,
        parameters=[*model.parameters, Parameter.plain(name, labels)],
        constraints=[
            *model.constraints,
            Constraint(All([*links]), "", 0, f"the set-ups of {name}"),
        ],
        existing=list(map(placed, model.existing)),
    )


def mark_undetermined(instance: Instance, answer: Answer, decoded: Decoded) -> None:
    """A result parameter shows ? in a row for which the constraints allow it several values."""
    spelled = instance.notes.get("parameters") or [["", range(n)] for n in instance.notes["levels"]]
    spelled = spelled + instance.notes.get("hidden", [])
    starts = list(accumulate((len(values) for _, values in spelled), initial=1))
    results = {
        name: range(starts[at], starts[at + 1])
        for at, (name, _) in enumerate(spelled)
        if name[:1] == "$"
    }
    sat = Sat(instance.formula.num_vars)
    finish(sat.load(instance.formula.hard))
    for solution, shown in zip(answer.solutions, decoded["solutions"], strict=False):
        chosen = true_variables(solution[: starts[-1] - 1])
        inputs = [x for x in chosen if not any(x in variables for variables in results.values())]
        shown["row"] = dict(shown["row"].items())
        for name, variables in results.items():
            if finish(sat.solve([*inputs, *(-x for x in chosen if x in variables)])):
                shown["row"][name] = UNDETERMINED
