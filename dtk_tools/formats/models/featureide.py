"""FeatureIDE's model.xml. Only <struct> and <constraints> carry meaning."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formats.markup import element_lines, read_xml
from dtk_tools.formats.models.tree import Tree, equivalent
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import All, Condition, Model, Not, all_of, any_of, implies

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_FEATURES = ("and", "or", "alt", "feature")
_DECORATION = ("graphics", "description", "attribute", "property", "tags")
_MOST_EQUIVALENCES = 12  # in one rule, since each doubles it
_SIGNS = {"conj": " & ", "disj": " | ", "imp": " => ", "eq": " <=> "}


def read_featureide(source: Source, features: str) -> Model:
    root = read_xml(source, "FeatureIDE XML")
    reader = _Reader(source, element_lines(source, root))
    reader.read_tree(root.find("struct"))
    for rule in root.iterfind("constraints/rule"):
        reader.read_rule(rule)
    return reader.tree.model(features)


class _Reader:
    def __init__(self, source: Source, lines: dict[Element, int]) -> None:
        self._source, self._lines, self.tree = source, lines, Tree(source)

    def read_tree(self, struct: Element | None) -> None:
        tops = [] if struct is None else self._parts(struct, _FEATURES)
        if len(tops) != 1:
            raise self._source.error("expected a <struct> with one root feature; correct it")
        column_of: dict[Element, int] = {}
        pending: list[tuple[Element, int | None]] = [(tops[0], None)]
        while pending:  # in the order of the file
            element, parent = pending.pop()
            name, abstract = element.get("name", ""), element.get("abstract") == "true"
            column = self.tree.add(name, parent, abstract=abstract, line=self._lines[element])
            column_of[element] = column
            pending += [(child, column) for child in self._parts(element, _FEATURES)][::-1]
        for element, column in column_of.items():
            children = self._parts(element, _FEATURES)
            columns = [column_of[child] for child in children]
            if element.tag in ("or", "alt") and children:
                most = 1 if element.tag == "alt" else len(columns)
                self.tree.group(column, columns, 1, most, self._lines[element])
                continue
            for child, own in zip(children, columns, strict=True):
                if child.get("mandatory") == "true":
                    self.tree.group(column, [own], 1, 1, self._lines[child])

    def read_rule(self, rule: Element) -> None:
        if len(list(rule.iter("eq"))) > _MOST_EQUIVALENCES:
            raise self._error("this rule has too many equivalences; split it", rule)
        condition = all_of(self._operands(rule, 0))
        self.tree.constrain(condition, " & ".join(_texts(rule)), self._lines[rule])

    def _error(self, message: str, element: Element) -> InputError:
        return self._source.error(message, self._lines[element])

    def _parts(self, element: Element, known: Sequence[str]) -> list[Element]:
        parts = [part for part in element if part.tag not in _DECORATION]
        for part in parts:
            if part.tag not in known:
                raise self._error(f"the element <{part.tag}> is not supported; remove it", part)
        return parts

    def _operands(self, element: Element, depth: int) -> list[Condition]:
        if depth > limits.MAX_NESTING:
            raise self._error(
                f"a rule is nested more deeply than the limit of {limits.MAX_NESTING}; split it",
                element,
            )
        operands = []
        for part in self._parts(element, ("var", "not", "atmost1", *_SIGNS)):
            inner = self._operands(part, depth + 1)
            if len(inner) != {"var": 0, "not": 1, "imp": 2, "eq": 2}.get(part.tag, len(inner)):
                raise self._error(f"<{part.tag}> has {len(inner)} operands; correct the rule", part)
            if part.tag == "var":
                operands.append(self.tree.feature((part.text or "").strip(), self._lines[part]))
            elif part.tag == "not":
                operands.append(Not(inner[0]))
            elif part.tag in ("imp", "eq"):
                operands.append((implies if part.tag == "imp" else equivalent)(*inner))
            elif part.tag == "atmost1":
                operands.append(All([Not(All(list(pair))) for pair in combinations(inner, 2)]))
            else:
                operands.append((all_of if part.tag == "conj" else any_of)(inner))
        return operands


def _texts(element: Element) -> list[str]:
    """Its operands as UVL would spell them."""
    texts = []
    for part in element:
        if part.tag == "var":
            texts.append((part.text or "").strip())
        elif part.tag == "not":
            texts.append("!" + _texts(part)[0])
        elif part.tag == "atmost1":
            texts.append(f"atmost1({', '.join(_texts(part))})")
        elif part.tag in _SIGNS:
            text = _SIGNS[part.tag].join(_texts(part))
            texts.append(text if element.tag == "rule" else f"({text})")
    return texts
