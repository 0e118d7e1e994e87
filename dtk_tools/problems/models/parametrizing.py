"""A test suite over the caller's own objects, in one call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from dtk_tools import arguments
from dtk_tools.errors import InputError, log, suggestion
from dtk_tools.instances.model import Model, Parameter, Test
from dtk_tools.instances.tuples.wanted import Group, require_few_values
from dtk_tools.problems.decoding import decode
from dtk_tools.problems.models.covering import checked_strength
from dtk_tools.problems.models.predicates import Argument, Rule, Rules
from dtk_tools.problems.models.suites import Wishes, make_suite
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request

Case = Mapping[str, Any]
Weights = Mapping[Any, int] | Iterable[tuple[Any, int]]


def suite(
    parameters: Mapping[str, Iterable[Any]],
    *,
    constraints: Iterable[Rule] = (),
    strength: int | None = None,
    k: int | None = None,
    cover: float | None = None,
    require: Iterable[Case] = (),
    existing: Iterable[Case] = (),
    groups: Mapping[tuple[str, ...], int] | None = None,
    negative: Mapping[str, Iterable[Any]] | None = None,
    weights: Mapping[str, Weights] | None = None,
    fill: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
) -> list[dict[str, Any]]:
    """Few cases that have every valid combination of `strength` values, the same on every call.

    A constraint's argument names say which parameters it concerns. docs/library.md has the rest.

    >>> cases = suite({"n": [1, 2, 3], "kind": [int, str]}, constraints=[lambda n, kind: n < 3 or kind is int])
    >>> len(cases), {"n": 3, "kind": str} in cases
    (5, False)
    """
    arguments.require("parameters", parameters, Mapping)
    arguments.require("strength", strength, Integral, None)
    arguments.require("fill", fill, bool)
    arguments.require_amounts(k=k)
    for name, many in (("constraints", constraints), ("require", require), ("existing", existing)):
        arguments.require(name, many, Iterable)
    for name, mapping in (("groups", groups), ("negative", negative), ("weights", weights)):
        arguments.require(name, mapping, Mapping, None)
    if fill and not k:
        raise InputError("fill needs k; give the number of cases")
    values = {name: _values(name, given) for name, given in parameters.items()}
    model = _model(values, negative or {}, weights or {})
    model.groups += (_group(values, *group) for group in (groups or {}).items())
    if rules := [constraints] if isinstance(constraints, str) else list(constraints):
        adder = Rules(model, {name: Argument(at, values[name]) for at, name in enumerate(values)})
        for rule in rules:
            adder.add(rule)
    model.required += (_test(values, case, "require", at) for at, case in enumerate(require, 1))
    model.existing += (_test(values, case, "existing", at) for at, case in enumerate(existing, 1))
    wishes = Wishes(checked_strength(model, strength), fill)
    return [
        {name: values[name][at] for name, at in zip(values, row, strict=True)}
        for row in rows_of(model, wishes, Request(k, cover, seed), Control(time_limit))
    ]


def rows_of(
    model: Model, wishes: Wishes, request: Request, control: Control
) -> list[tuple[int, ...]]:
    """Each as the places of its values."""
    answer = make_suite(model, wishes, request, control).answer
    if request.k is None and not (answer.notes.fewest and answer.notes.fewest.reached):
        log.warning("time ran out, so these cases may lack some combinations; raise time_limit")
    places = [{names[0]: at for at, names in enumerate(p.values)} for p in model.parameters]
    rows = (solution["row"].values() for solution in decode(answer)["solutions"])
    return [tuple(own[label] for own, label in zip(places, row, strict=True)) for row in rows]


def _model(
    values: dict[str, list[Any]],
    negative: Mapping[str, Iterable[Any]],
    weights: Mapping[str, Weights],
) -> Model:
    if not values:
        raise InputError("no parameters; give each a list of values")
    require_few_values(sum(map(len, values.values())))
    parameters = [Parameter.plain(name, _labels(own)) for name, own in values.items()]
    for name, some in negative.items():
        column = _column(values, name, "negative")
        if isinstance(some, str) or not isinstance(some, Iterable):
            raise arguments.wrong_type(f"the negative values of '{name}'", some, "a list")
        places = frozenset(_place(values, name, value, "negative") for value in some)
        if len(places) == len(values[name]):
            raise InputError(f"'{name}' has only negative values; add a positive one")
        parameters[column] = parameters[column]._replace(negative=places)
    for name, own in weights.items():
        column = _column(values, name, "weights")
        parameters[column] = parameters[column].weighing(_weights(values, name, own))
    return Model(parameters, case_sensitive=True)


def _weights(values: dict[str, list[Any]], name: str, given: Weights) -> dict[int, int]:
    try:
        pairs = [(v, w) for v, w in (given.items() if isinstance(given, Mapping) else given)]
    except (TypeError, ValueError):
        raise arguments.wrong_type(
            f"the weights of '{name}'", given, "a mapping or pairs"
        ) from None
    if not all(isinstance(weight, Integral) and int(weight) > 0 for _, weight in pairs):
        raise InputError(f"a weight of '{name}' is no whole number from 1; correct it")
    return {_place(values, name, value, "weights"): int(weight) for value, weight in pairs}


def _group(values: dict[str, list[Any]], names: Sequence[str], strength: int) -> Group:
    arguments.require("a group", names, tuple, frozenset)
    arguments.require("a group's strength", strength, Integral)
    columns = tuple(sorted({_column(values, name, "a group") for name in names}))
    if not 1 <= strength <= len(columns):
        raise InputError(
            f"strength {strength} for a group of {len(columns)}; use 1 to {len(columns)}"
        )
    return Group(columns, int(strength), replaces=True)


def _values(name: object, given: Iterable[Any]) -> list[Any]:
    arguments.require("a parameter's name", name, str)
    # A set has another order in each process, so its suite would not repeat.
    if isinstance(given, str | bytes | set | frozenset) or not isinstance(given, Iterable):
        raise arguments.wrong_type(
            f"the values of '{name}'", given, "a list, or in some other order"
        )
    if not (values := list(given)):
        raise InputError(f"'{name}' has no values; give it some")
    return values


def _labels(values: list[Any]) -> list[str]:
    """For messages."""
    labels = [repr(value)[:40] for value in values]
    return (
        labels
        if len(set(labels)) == len(labels)
        else [f"{x} ({at})" for at, x in enumerate(labels)]
    )


def _column(values: dict[str, list[Any]], name: str, user: str) -> int:
    if name not in values:
        raise InputError(
            f"{user} names '{name}', which is no parameter; {suggestion(str(name), values, 'remove it')}"
        )
    return list(values).index(name)


def _test(values: dict[str, list[Any]], case: Case, argument: str, number: int) -> Test:
    arguments.require(f"a case in {argument}", case, Mapping)
    cells = {}
    for name, value in case.items():
        column = _column(values, name, f"a case in {argument}")
        cells[column] = _place(values, name, value, f"case {number} of {argument}")
    return Test(cells, argument, number)


def _place(values: dict[str, list[Any]], name: str, value: object, user: str) -> int:
    """True == 1, so among equals one of the same type goes first."""
    for at, other in enumerate(own := values[name]):
        if other is value:
            return at
    if not (equal := [at for at, other in enumerate(own) if other == value]):
        raise InputError(f"{name} has no value {value!r}; correct {user}")
    return min(equal, key=lambda at: type(own[at]) is not type(value))
