"""FeatureIDE's model.xml. Only <struct> and <constraints> carry meaning."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from dtk_tools import limits
from dtk_tools.formats.markup import read_xml
from dtk_tools.formats.models.tree import Tree, equivalent
from dtk_tools.formats.source import Source
from dtk_tools.model import (
    All,
    Condition,
    Model,
    Not,
    all_of,
    any_of,
    implies,
)

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_FEATURES = ("and", "or", "alt", "feature")
_DECORATION = ("graphics", "description", "attribute", "property", "tags")
_MOST_EQUIVALENCES = 12  # in one rule, since each doubles it


def read_featureide(source: Source, features: str) -> Model:
    root, tree = read_xml(source, "FeatureIDE XML"), Tree(source)
    tops = _parts(source, root.find("struct"), _FEATURES)
    if len(tops) != 1:
        raise source.error("expected a <struct> with one root feature; correct it")
    column_of: dict[Element, int] = {}
    pending: list[tuple[Element, int | None]] = [(tops[0], None)]
    while pending:  # in the order of the file
        element, parent = pending.pop()
        column = column_of[element] = _add(tree, element, parent)
        pending += [(child, column) for child in _parts(source, element, _FEATURES)][::-1]
    for element, column in column_of.items():
        children = _parts(source, element, _FEATURES)
        columns = [column_of[child] for child in children]
        if element.tag in ("or", "alt") and children:
            tree.group(column, columns, 1, 1 if element.tag == "alt" else len(columns))
            continue
        for child, own in zip(children, columns, strict=True):
            if child.get("mandatory") == "true":
                tree.group(column, [own], 1, 1)
    for number, rule in enumerate(root.iterfind("constraints/rule"), 1):
        if len(list(rule.iter("eq"))) > _MOST_EQUIVALENCES:
            raise source.error(f"rule {number} has too many equivalences; split it")
        tree.constrain(all_of(_operands(source, tree, rule, 0)), f"rule {number}", 0)
    return tree.model(features)


def _add(tree: Tree, element: Element, parent: int | None) -> int:
    return tree.add(element.get("name", ""), parent, abstract=element.get("abstract") == "true")


def _parts(source: Source, element: Element | None, known: Sequence[str]) -> list[Element]:
    parts = [part for part in ([] if element is None else element) if part.tag not in _DECORATION]
    for part in parts:
        if part.tag not in known:
            raise source.error(f"the element <{part.tag}> is not supported; remove it")
    return parts


def _operands(source: Source, tree: Tree, element: Element, depth: int) -> list[Condition]:
    if depth > limits.MAX_NESTING:
        raise source.error(
            f"a rule is nested more deeply than the limit of {limits.MAX_NESTING}; split it"
        )
    operands = []
    for part in _parts(source, element, ("var", "not", "conj", "disj", "imp", "eq", "atmost1")):
        inner = _operands(source, tree, part, depth + 1)
        if len(inner) != {"var": 0, "not": 1, "imp": 2, "eq": 2}.get(part.tag, len(inner)):
            raise source.error(f"<{part.tag}> has {len(inner)} operands; correct the rule")
        if part.tag == "var":
            operands.append(tree.feature((part.text or "").strip()))
        elif part.tag == "not":
            operands.append(Not(inner[0]))
        elif part.tag in ("imp", "eq"):
            operands.append((implies if part.tag == "imp" else equivalent)(*inner))
        elif part.tag == "atmost1":
            operands.append(All([Not(All(list(pair))) for pair in combinations(inner, 2)]))
        else:
            operands.append((all_of if part.tag == "conj" else any_of)(inner))
    return operands
