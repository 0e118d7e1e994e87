"""A YAML or JSON map of lists, with `exclude`."""

from __future__ import annotations

from typing import Any

from dtk_tools.errors import suggestion
from dtk_tools.formats.models.documents import Scalar, as_json, as_text, read_document, scalars
from dtk_tools.formats.source import Source
from dtk_tools.model import (
    All,
    AnyOf,
    Constraint,
    Model,
    Not,
    Parameter,
    has_value,
    require_few_values,
)


def read_matrix(source: Source) -> Model:
    matrix = read_document(source)
    if not isinstance(matrix, dict):
        raise source.error("expected a map from each parameter to a list of values; correct it", 1)
    axes = {
        name: _axis(source, name, values) for name, values in matrix.items() if name != "exclude"
    }
    if not axes:
        raise source.error("no parameters; give each a list of values", 1)
    model = Model([_parameter(name, values) for name, values in axes.items()], case_sensitive=True)
    require_few_values(sum(model.levels))
    for entry in _entries(source, matrix, "exclude"):
        matches = [
            AnyOf(
                [
                    has_value(list(axes).index(name), at)
                    for at in _matching(source, axes, name, value)
                ]
            )
            for name, value in entry.items()
        ]
        text = "exclude " + ", ".join(f"{name}: {as_text(value)}" for name, value in entry.items())
        model.constraints.append(Constraint(Not(All([*matches])), source.name, _line(entry), text))
    return model


def _line(value: Any) -> int:
    return next((scalar.line for scalar in scalars(value)), 0)


def _axis(source: Source, name: str, values: Any) -> list[Any]:
    if not isinstance(values, list) or not values:
        raise source.error(f"'{name}' has no list of values; write it like [a, b]", _line(values))
    distinct = {as_text(value): value for value in values}
    if len(distinct) < len(values):
        source.warn(f"two values of '{name}' have one name; they count as one", _line(values))
    return list(distinct.values())


def _parameter(name: str, values: list[Any]) -> Parameter:
    return Parameter.plain(name, list(map(as_text, values)))._replace(
        typed=tuple(map(as_json, values))
    )


def _entries(source: Source, matrix: dict[str, Any], key: str) -> list[dict[str, Any]]:
    entries = matrix.get(key, [])
    if isinstance(entries, Scalar) and not entries.text:
        return []
    if not isinstance(entries, list) or not all(
        isinstance(entry, dict) and entry for entry in entries
    ):
        raise source.error(
            f"'{key}' takes a list of maps, as [{{os: mac}}]; correct it", _line(entries)
        )
    return entries


def _matching(source: Source, axes: dict[str, list[Any]], name: str, wanted: Any) -> list[int]:
    if name not in axes:
        advice = suggestion(name, axes, "declare it first")
        raise source.error(f"unknown parameter '{name}'; {advice}", _line(wanted))
    found = [at for at, value in enumerate(axes[name]) if _matches(value, wanted)]
    if not found:
        advice = suggestion(as_text(wanted), map(as_text, axes[name]), "it matches nothing")
        source.warn(f"{name} has no value '{as_text(wanted)}'; {advice}", _line(wanted))
    return found


def _matches(value: Any, wanted: Any) -> bool:
    """Of a value that is a map, the keys that are named suffice."""
    if isinstance(value, dict) and isinstance(wanted, dict):
        return all(key in value and _matches(value[key], part) for key, part in wanted.items())
    return as_text(value) == as_text(wanted) or as_json(value) == as_json(wanted)
