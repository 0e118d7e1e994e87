"""ACTS models in XML."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from dtk_tools.formats import tables
from dtk_tools.formats.markup import element_lines, read_xml
from dtk_tools.formats.models.acts import typed_parameter
from dtk_tools.formats.models.acts_constraints import ActsConstraints
from dtk_tools.formats.models.arithmetic import Type
from dtk_tools.formats.models.existing import read_tests
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model
from dtk_tools.instances.tuples.wanted import Group, require_few_values

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_TYPES = {"0": "int", "1": "enum", "2": "boolean"}


def read_acts_xml(source: Source) -> Model:
    root = read_xml(source, "ACTS XML")
    lines = element_lines(source, root)
    model, types = Model([], case_sensitive=True), list[Type]()
    for element in root.iterfind("Parameters/Parameter"):
        name, declared = element.get("name", "").strip(), element.get("type")
        valid, invalid = _texts(element, "values/value"), _texts(element, "invalidValues/*")
        invalid = list(filter(None, invalid))
        values = valid + [value for value in invalid if value not in valid]
        parameter, kind = typed_parameter(
            source, name, values, _TYPES.get(declared or "", declared), lines[element]
        )
        model.parameters.append(parameter._replace(negative=frozenset(map(values.index, invalid))))
        types.append(kind)
    names = [parameter.name for parameter in model.parameters]
    if not names or not all(names) or len(set(names)) < len(names):
        raise source.error("expected <Parameters>, each with a name of its own; correct them")
    require_few_values(sum(model.levels))
    language = ActsConstraints(source, model, types)
    for relation in root.iterfind("Relations/Relation"):
        _add_relation(source, relation, language, model)
    for element in root.iterfind("Constraints/Constraint"):
        model.constraints.append(language.read(element.get("text", ""), lines[element]))
    tests = [
        tables.Row(lines[test], _texts(test, "Value")) for test in root.iterfind("Testset/Testcase")
    ]
    if tests:
        # Each row may start with its number.
        header = _texts(root, "Header/Value") or [""] * (len(tests[0].cells) - len(names)) + names
        model.existing += read_tests(source, [tables.Row(tests[0].line, header), *tests], model)
    return model


def _texts(element: Element, path: str) -> list[str]:
    return [(found.text or "").strip() for found in element.iterfind(path)]


def _add_relation(
    source: Source, relation: Element, language: ActsConstraints, model: Model
) -> None:
    members = relation.iterfind("Parameter")
    columns = sorted({language.column(member.get("name", ""), 0) for member in members})
    strength, default = relation.get("Strength", ""), relation.get("Default") == "true"
    size = len(model.parameters) if default else len(columns)
    if not re.fullmatch("[0-9]{1,9}", strength) or not 1 <= int(strength) <= size:
        raise source.error(f"strength '{strength}' for a group of {size}; use 1 to {size}")
    if default:
        model.strength = int(strength)
    else:
        model.groups.append(Group(tuple(columns), int(strength)))
