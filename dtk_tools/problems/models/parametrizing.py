"""A test suite over the caller's own objects, in one call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any

from dtk_tools import arguments
from dtk_tools.errors import InputError, log, suggestion
from dtk_tools.instances.model import Constraint, Model, Parameter, Test
from dtk_tools.instances.tuples.wanted import require_few_values
from dtk_tools.problems.decoding import decode
from dtk_tools.problems.models.covering import checked_strength
from dtk_tools.problems.models.suites import Wishes, make_suite
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request

Case = Mapping[str, Any]


def suite(
    parameters: Mapping[str, Iterable[Any]],
    *,
    constraints: Iterable[Callable[..., object]] = (),
    strength: int | None = None,
    k: int | None = None,
    cover: float | None = None,
    require: Iterable[Case] = (),
    existing: Iterable[Case] = (),
    seed: int = 0,
    time_limit: float | None = None,
) -> list[dict[str, Any]]:
    """Few cases that have every valid combination of `strength` values, the same on every call.

    A constraint's argument names say which parameters it concerns. The rest is as in dtk-suite.

    >>> cases = suite({"n": [1, 2, 3], "kind": [int, str]}, constraints=[lambda n, kind: n < 3 or kind is int])
    >>> len(cases), {"n": 3, "kind": str} in cases
    (5, False)
    """
    arguments.require("parameters", parameters, Mapping)
    arguments.require("strength", strength, Integral, None)
    arguments.require_amounts(k=k)
    for name, many in (("constraints", constraints), ("require", require), ("existing", existing)):
        arguments.require(name, many, Iterable)
    values = {name: _values(name, given) for name, given in parameters.items()}
    if not values:
        raise InputError("no parameters; give each a list of values")
    require_few_values(sum(map(len, values.values())))
    model = Model(
        [Parameter.plain(str(name), _labels(own)) for name, own in values.items()],
        case_sensitive=True,
    )
    model.constraints += (_constraint(model, values, rule) for rule in constraints)
    model.required += (_test(values, case, "require", at) for at, case in enumerate(require, 1))
    model.existing += (_test(values, case, "existing", at) for at, case in enumerate(existing, 1))
    wishes = Wishes(checked_strength(model, strength))
    _, answer = make_suite(model, wishes, Request(k, cover, seed), Control(time_limit))
    if k is None and not (answer.notes.fewest and answer.notes.fewest.reached):
        log.warning("time ran out, so these cases may lack some combinations; raise time_limit")
    objects = [dict(zip(_labels(own), own, strict=True)) for own in values.values()]
    return [
        {
            name: own[label]
            for name, own, label in zip(values, objects, solution["row"].values(), strict=True)
        }
        for solution in decode(answer)["solutions"]
    ]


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


def _constraint(
    model: Model, values: dict[str, list[Any]], rule: Callable[..., object]
) -> Constraint:
    if not callable(rule):
        raise arguments.wrong_type("a constraint", rule, "a function")
    taken = inspect.signature(rule).parameters.values()
    if any(one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD, one.POSITIONAL_ONLY) for one in taken):
        raise InputError(
            "a constraint must take its parameters by name; write it like lambda a, b: a < b"
        )
    names = [one.name for one in taken if one.name in values or one.default is one.empty]
    columns = [_column(values, name, "a constraint") for name in names]

    def holds(*places: int) -> bool:
        return bool(
            rule(**{name: values[name][at] for name, at in zip(names, places, strict=True)})
        )

    code = getattr(rule, "__code__", None)
    text = f"{getattr(rule, '__name__', 'constraint')}({', '.join(names)})"
    file, line = (code.co_filename, code.co_firstlineno) if code else ("", 0)
    return Constraint(model.atom(columns, holds), file, line, text)


def _test(values: dict[str, list[Any]], case: Case, argument: str, number: int) -> Test:
    arguments.require(f"a case in {argument}", case, Mapping)
    cells = {}
    for name, value in case.items():
        column, own = _column(values, name, f"a case in {argument}"), values[name]
        if (place := _place(own, value)) is None:
            raise InputError(f"{name} has no value {value!r}; correct case {number} of {argument}")
        cells[column] = place
    return Test(cells, argument, number)


def _place(own: list[Any], value: object) -> int | None:
    """True == 1, so among equals one of the same type goes first."""
    for at, other in enumerate(own):
        if other is value:
            return at
    equal = [at for at, other in enumerate(own) if other == value]
    return min(equal, key=lambda at: type(own[at]) is not type(value), default=None)
