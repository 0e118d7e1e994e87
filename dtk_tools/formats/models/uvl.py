"""The Boolean level of the Universal Variability Language. The rest is refused by name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dtk_tools.errors import InputError
from dtk_tools.formats.models.tokens import Token, Tokens
from dtk_tools.formats.models.tree import Tree, equivalent
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Condition, Model, Not, all_of, any_of, implies

_NAME = r""""[^"\n]*"|[^\W\d][\w#§%?\\;']*"""
_TEXT = r"'[^'\n]*'"
_COMMENT = re.compile(rf"({_NAME}|{_TEXT})|//.*|/\*(?s:.*?)\*/")
_TOKEN = re.compile(rf"(?P<name>{_NAME})|(?P<text>{_TEXT})|(?P<sign><=>|=>|[=!<>]=|\.\.|\d+|\S)")
_GAP, _BREAK = "\0", "\r"  # stand for a comment, and for a line end within it, which ends nothing
_SECTIONS = ("namespace", "include", "imports", "features", "constraints")
_CARDINALITY = re.compile(r"\[\s*(\d{1,9})\s*(?:\.\.\s*(\d{1,9}|\*)\s*)?\]")
_BEYOND = {
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), "comparisons"),
    **dict.fromkeys("+-*/", "arithmetic"),
    ".": "references to attributes or imported models",
    "(": "functions such as sum and len",
}
_MOST_EQUIVALENCES = 12  # in one constraint, since each doubles it


class _Node(NamedTuple):
    line: int
    text: str
    children: list[_Node]


def read_uvl(source: Source, features: str) -> Model:
    reader = _Reader(source)
    for line, text, children in _outline(source):
        word = text.split()[0]
        if text == "features" and len(children) == 1 and not reader.has_root:
            reader.read_tree(children[0])
        elif text == "constraints":
            reader.later += ((node.line, " ".join(_texts(node))) for node in children)
        elif word == "imports" and children:
            raise _beyond(source, "imports", line)
        elif word not in ("namespace", "include", "imports"):
            raise source.error(
                "expected 'features' with one root, or 'constraints'; correct it", line
            )
    for line, text in reader.later:
        reader.read_constraint(line, text)
    return reader.tree.model(features)


def _beyond(source: Source, what: str, line: int) -> InputError:
    return source.error(f"only the Boolean level of UVL is read, not {what}; remove them", line)


def _texts(node: _Node) -> Iterator[str]:
    pending = [node]
    while pending:
        yield (node := pending.pop()).text
        pending += reversed(node.children)


def _outline(source: Source) -> list[_Node]:
    """By indentation. A line goes on while a bracket is open."""
    path, lines = [(-1, _Node(0, "", []))], _lines(source)
    for number, indent, line in lines:
        depth = _depth(line)
        while depth > 0 and (more := next(lines, None)):
            line, depth = f"{line} {more[2]}", depth + _depth(more[2])
        while path[-1][0] >= indent:
            path.pop()
        path[-1][1].children.append(node := _Node(number, line, []))
        path.append((indent, node))
    return path[0][1].children


def _lines(source: Source) -> Iterator[tuple[int, int, str]]:
    """The number, indentation and text of each line that has more than comments."""

    def gap(found: re.Match[str]) -> str:
        return found[1] or _GAP + _BREAK * found[0].count("\n")

    number = 1
    for line in _COMMENT.sub(gap, source.data.decode()).split("\n"):
        if text := line.replace(_GAP, " ").replace(_BREAK, "").strip():
            lead = line[: line.index(text[0])]
            # What stands before a comment indents the line, or else what stands after it.
            blanks = lead.partition(_GAP)[0] or lead.rpartition(_GAP)[2].strip(_BREAK)
            at_margin = lead.startswith(_GAP) and text.split()[0] in _SECTIONS
            yield number + lead.count(_BREAK), 0 if at_margin else len(blanks.expandtabs()), text
        number += 1 + line.count(_BREAK)


def _depth(line: str) -> int:
    bare = re.sub(f"{_NAME}|{_TEXT}", "", line)
    return sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source, self.tree = source, Tree(source)
        self.later: list[tuple[int, str]] = []  # constraints, which may name any feature
        self.has_root = False

    def read_tree(self, root: _Node) -> None:
        self.has_root = True
        columns: dict[int, int] = {}
        nodes: list[_Node] = []
        pending: list[tuple[_Node, int | None]] = [(root, None)]
        while pending:  # in the order of the file
            node, parent = pending.pop()
            column = columns[id(node)] = self._feature(node, parent)
            nodes.append(node)
            pending += [(child, column) for group in node.children for child in group.children][
                ::-1
            ]
        for node in nodes:
            for group in node.children:
                members = [columns[id(child)] for child in group.children]
                self.tree.group(columns[id(node)], members, *self._bounds(group), group.line)

    def _bounds(self, group: _Node) -> tuple[int, int]:
        size = len(group.children)
        named = {
            "mandatory": (size, size),
            "optional": (0, size),
            "or": (1, size),
            "alternative": (1, 1),
        }
        if found := _CARDINALITY.fullmatch(group.text):
            return int(found[1]), size if found[2] == "*" else int(found[2] or found[1])
        if group.text not in named:
            raise self._source.error(
                f"expected mandatory, optional, or, alternative or [n..m], found '{group.text[:30]}'; correct it",
                group.line,
            )
        return named[group.text]

    def _feature(self, node: _Node, parent: int | None) -> int:
        tokens = Tokens(self._source, [(node.line, node.text)], _TOKEN)
        name = tokens.take()
        if name.text in ("Boolean", "Integer", "Real", "String") and tokens.next.kind == "name":
            if name.text != "Boolean":
                raise _beyond(self._source, f"typed features such as {name.text}", node.line)
            name = tokens.take()
        if tokens.next.text in ("cardinality", "."):
            what = "feature cardinalities" if tokens.next.text != "." else "imports"
            raise _beyond(self._source, what, node.line)
        abstract = tokens.accept("{") and self._attributes(tokens)
        if name.kind != "name" or tokens.next.kind != "end":
            raise self._source.error(
                "expected a feature's name, in quotes if it has blanks; correct it", node.line
            )
        return self.tree.add(name.text.strip('"'), parent, abstract=abstract, line=node.line)

    def _attributes(self, tokens: Tokens) -> bool:
        """Notes the constraints among them, and says whether the feature is abstract."""
        abstract = False
        for key, *value in filter(None, _items(tokens, "}")):
            abstract |= key.text == "abstract" and [token.text for token in value] in ([], ["true"])
            text = " ".join(token.text for token in value)
            if key.text == "constraint":
                self.later.append((key.line, text))
            elif key.text == "constraints":
                inner = Tokens(self._source, [(key.line, text)], _TOKEN)
                inner.expect("[")
                self.later += (
                    (key.line, " ".join(t.text for t in item))
                    for item in _items(inner, "]")
                    if item
                )
        return abstract

    def read_constraint(self, line: int, text: str) -> None:
        if text.count("<=>") > _MOST_EQUIVALENCES:
            raise self._source.error("this constraint has too many equivalences; split it", line)
        tokens = Tokens(self._source, [(line, text)], _TOKEN)
        condition = self._joined(tokens, 0)
        if tokens.next.kind != "end":
            raise tokens.unexpected("an operator or the end of the line")
        self.tree.constrain(condition, text, line)

    def _joined(self, tokens: Tokens, least: int) -> Condition:
        """Tightest last: <=>, =>, | and &. All group to the left."""
        signs, left, depth = ("<=>", "=>", "|", "&"), self._operand(tokens), 0
        while tokens.next.text in signs[least:]:
            level = signs.index(tokens.take().text)
            with tokens.nested():
                right = self._joined(tokens, level + 1)
            tokens.require_shallow(depth := depth + (level < 2))
            if level < 2:
                left = (equivalent, implies)[level](left, right)
            else:
                left = (any_of, all_of)[level - 2]([left, right])
        return left

    def _operand(self, tokens: Tokens) -> Condition:
        with tokens.nested():
            if tokens.accept("!"):
                return Not(self._operand(tokens))
            if tokens.accept("("):
                inner = self._joined(tokens, 0)
                tokens.expect(")")
                return inner
        if tokens.next.text.isdigit():
            raise _beyond(self._source, "arithmetic", tokens.next.line)
        if tokens.next.kind != "name":
            raise tokens.unexpected("a feature, '!' or '('")
        name = tokens.take()
        if tokens.next.text in _BEYOND:
            raise _beyond(self._source, _BEYOND[tokens.next.text], name.line)
        return self.tree.feature(name.text.strip('"'), name.line)


def _items(tokens: Tokens, closing: str) -> list[list[Token]]:
    """Between the commas of a bracket that has just been opened."""
    items: list[list[Token]] = [[]]
    depth = 0
    while depth or not tokens.accept(closing):
        if (token := tokens.take()).kind == "end":
            raise tokens.unexpected(f"'{closing}'")
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if token.text == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return items
