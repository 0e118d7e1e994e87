"""ACTS models in their text form."""

from __future__ import annotations

import re

from dtk_tools.formats import tables
from dtk_tools.formats.models.acts_constraints import ActsConstraints
from dtk_tools.formats.models.arithmetic import Type
from dtk_tools.formats.models.existing import read_tests
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.tuples.wanted import Group, require_few_values

_Lines = list[tuple[int, str]]
_SECTIONS = ("system", "parameter", "relation", "constraint", "test set")
_PARAMETER = re.compile(r"([^():]+)(?:\(([^()]*)\)\s*)?:(.*)")
_RELATION = re.compile(r"(?:[^():]*:\s*)?\(([^()]*),\s*([0-9]{1,9})\s*\)")
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_TYPES: dict[str, Type] = {
    "int": "int", "integer": "int", "number": "int", "enum": "enum", "boolean": "boolean", "bool": "boolean",
}  # fmt: skip


def read_acts(source: Source) -> Model:
    sections = _sections(source)
    for number, line in sections["system"]:
        if not re.match(r"name\s*:", line, re.IGNORECASE):
            raise source.error("expected 'Name: ...' in [System]; start a comment with --", number)
    model, types = Model([], case_sensitive=True), list[Type]()
    names: set[str] = set()
    for number, line in sections["parameter"]:
        parameter, kind = _parameter(source, line, number)
        if parameter.name in names:
            raise source.error(f"a second parameter '{parameter.name}'; rename one", number)
        names.add(parameter.name)
        model.parameters.append(parameter)
        types.append(kind)
    if not model.parameters:
        raise source.error("no parameters; list them under [Parameter]", 1)
    require_few_values(sum(model.levels))
    language = ActsConstraints(source, model, types)
    model.groups += (
        _relation(source, language, line, number) for number, line in sections["relation"]
    )
    model.constraints += (language.read(line, number) for number, line in sections["constraint"])
    if rows := [
        tables.Row(number, tables.split_row(line, ",")) for number, line in sections["test set"]
    ]:
        model.existing += read_tests(source, _with_header(rows, model), model)
    return model


def _with_header(rows: list[tables.Row], model: Model) -> list[tables.Row]:
    """Without a header, the cells are in the parameters' order."""
    first, names = rows[0].cells, [parameter.name for parameter in model.parameters]
    is_test = len(first) == len(names) and all(
        cell == "*" or cell.lower() in (value.lower() for (value,) in parameter.values)
        for cell, parameter in zip(first, model.parameters, strict=True)
    )
    return (
        [tables.Row(rows[0].line, names), *rows] if is_test and set(first) != set(names) else rows
    )


def _sections(source: Source) -> dict[str, _Lines]:
    sections: dict[str, _Lines] = {name: [] for name in _SECTIONS}
    current = None
    for number, line in source.lines():
        line = line.strip()
        if not line or line.startswith("--"):
            continue
        if line.startswith("[") and line.endswith("]"):
            current = " ".join(line[1:-1].lower().split()).removesuffix("s")
            if current not in sections:
                raise source.error(f"the section {line[:40]} is not supported; remove it", number)
        elif current is None:
            raise source.error(
                "expected a section such as [System]; start a comment with --", number
            )
        else:
            sections[current].append((number, line))
    return sections


def _parameter(source: Source, line: str, number: int) -> tuple[Parameter, Type]:
    found = _PARAMETER.fullmatch(line)
    if not found:
        raise source.error(
            f"expected 'name (type) : value, value', found '{line[:40]}'; correct it", number
        )
    listed = re.sub(r'("[^"]*")|(^|,)\s+|\s+(?=,)', r"\1\2", found[3])  # no-break spaces too
    return typed_parameter(
        source, found[1].strip(), tables.split_row(listed, ","), found[2], number
    )


def typed_parameter(
    source: Source, name: str, values: list[str], declared: str | None, number: int = 0
) -> tuple[Parameter, Type]:
    if not values or not all(values) or len(set(values)) < len(values):
        raise source.error(f"'{name}' has an empty or a repeated value; remove it", number)
    fits = {
        "int": all(map(_INTEGER.fullmatch, values)),
        "boolean": all(value.lower() in ("true", "false") for value in values),
        "enum": True,
    }
    declared = (declared or next(kind for kind in fits if fits[kind])).strip().lower()
    if declared not in _TYPES:
        raise source.error(
            f"the type '{declared}' is not supported; use int, enum or boolean", number
        )
    if not fits[_TYPES[declared]]:
        raise source.error(
            f"'{name}' has a value that is no {declared}; list each value, or make it an enum",
            number,
        )
    return Parameter.plain(name, values), _TYPES[declared]


def _relation(source: Source, language: ActsConstraints, line: str, number: int) -> Group:
    found = _RELATION.fullmatch(line)
    if not found:
        raise source.error("expected a relation such as 'R1 : (a, b, c, 3)'; correct it", number)
    columns = sorted({language.column(name.strip(), number) for name in found[1].split(",")})
    if not 1 <= int(found[2]) <= len(columns):
        raise source.error(
            f"strength {found[2]} for a group of {len(columns)}; use 1 to {len(columns)}", number
        )
    return Group(tuple(columns), int(found[2]))
