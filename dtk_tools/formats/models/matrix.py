"""A YAML or JSON map of lists with `exclude` and `include`, alone or in a GitHub workflow."""

from __future__ import annotations

from typing import Any

from dtk_tools.errors import suggestion
from dtk_tools.formats.github import ONLY_INCLUDE
from dtk_tools.formats.models.documents import Scalar, as_json, as_text, read_document, scalars
from dtk_tools.formats.source import Source
from dtk_tools.model import (
    All,
    AnyOf,
    Constraint,
    Model,
    Not,
    Parameter,
    Test,
    has_value,
    require_few_values,
)

_KEYWORDS = ("exclude", "include")


def read_matrix(source: Source, job: str | None = None) -> Model:
    matrix = _matrix_in(source, read_document(source), job)
    for scalar in scalars(matrix):
        if "${{" in scalar.text:
            raise source.error(
                f"the expression '{scalar.text[:60]}' cannot be known offline; write its values out",
                scalar.line,
            )
    if not isinstance(matrix, dict):
        raise source.error("expected a map from each parameter to a list of values; correct it", 1)
    axes = {
        name: _axis(source, name, values)
        for name, values in matrix.items()
        if name not in _KEYWORDS
    }
    includes = _entries(source, matrix, "include")
    if not axes and includes:
        return Model(
            [_parameter(ONLY_INCLUDE, _axis(source, ONLY_INCLUDE, includes))], case_sensitive=True
        )
    if not axes:
        raise source.error("no parameters; give each a list of values", 1)
    model = Model([_parameter(name, values) for name, values in axes.items()], case_sensitive=True)
    require_few_values(sum(model.levels))
    for entry in includes:
        _include(source, model, entry)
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


def _matrix_in(source: Source, document: Any, job: str | None) -> Any:
    def inside(value: Any, *path: str) -> Any:
        for key in path:
            value = value.get(key) if isinstance(value, dict) else None
        return value

    jobs = inside(document, "jobs")
    if not isinstance(jobs, dict):
        if job is not None:
            raise source.error("--job is for a workflow, and this has no jobs; leave it out")
        parts = (inside(document, "strategy", "matrix"), inside(document, "matrix"))
        return next((part for part in parts if isinstance(part, dict)), document)
    found = {
        name: m for name in jobs if (m := inside(jobs, name, "strategy", "matrix")) is not None
    }
    if not found:
        raise source.error("no job of this workflow has a matrix; add one under 'strategy'")
    if job is None and len(found) == 1:
        return next(iter(found.values()))
    if job not in found:
        cause = "several jobs have a matrix" if job is None else f"no job '{job}' has a matrix"
        raise source.error(f"{cause}; name one of {', '.join(found)} with --job")
    return found[job]


def _include(source: Source, model: Model, entry: dict[str, Any]) -> None:
    """An entry that extends some rows makes one of those required, or it would extend none."""
    typed = {name: as_json(value) for name, value in entry.items()}
    cells = {}
    for column, parameter in enumerate(model.parameters):
        if parameter.name in entry:
            text = as_text(entry[parameter.name])
            cells[column] = parameter.values.index([text]) if [text] in parameter.values else -1
            if cells[column] >= 0:
                typed[parameter.name] = parameter.typed[cells[column]]
    model.includes.append(typed)
    if cells and -1 not in cells.values():
        model.required.append(Test(cells, source.name, _line(entry), optional=True))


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
