"""ACTS's constraint language, by precedence climbing. Tightest first:

* / %    + -    = == != < <= > >=    !    &&    ||    => (which groups to the right)
"""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from fractions import Fraction

from dtk_tools.errors import InputError, suggestion
from dtk_tools.formats.models.arithmetic import OPERATIONS, Term, Type, combined, tabulated
from dtk_tools.formats.models.tokens import RELATIONS, Token, Tokens
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Condition, Constraint, Model, Not, all_of, any_of, implies

_TOKEN = re.compile(r'(?P<string>"[^"]*")|(?P<word>[\w.$]+)|(?P<sign><=>|=>|&&|\|\||[<>!=]=|\S)')
_DECIMAL = re.compile(r"[-+]?[0-9]{1,30}(\.[0-9]{1,30})?")
_RELATIONS = {**RELATIONS, "==": operator.eq, "!=": operator.ne}
_IMPLIES, _OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _SIGN = range(1, 9)
_PRECEDENCE = {
    "=>": _IMPLIES, "||": _OR, "&&": _AND, **dict.fromkeys(_RELATIONS, _COMPARE),
    "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "%": _PRODUCT,
}  # fmt: skip
# A word or a string stays a Token until its context shows whether it is a parameter or a value.
_Node = Condition | Term | Token


class ActsConstraints:
    def __init__(self, source: Source, model: Model, types: Sequence[Type]) -> None:
        self._source, self._model, self._types = source, model, types
        self._column_of = {p.name.casefold(): at for at, p in enumerate(model.parameters)}
        self._column_of |= {p.name: at for at, p in enumerate(model.parameters)}

    def column(self, name: str, line: int) -> int:
        column = self._find(name)
        if column is None:
            advice = suggestion(name, (p.name for p in self._model.parameters), "declare it first")
            raise self._source.error(f"unknown parameter '{name}'; {advice}", line)
        return column

    def read(self, text: str, line: int) -> Constraint:
        text = re.sub(r"^\w+\s*:\s*", "", text)  # a label
        self._tokens, self._line = Tokens(self._source, [(line, text)], _TOKEN), line
        condition = self._condition(self._expression(_IMPLIES))
        self._tokens.accept(";")
        if self._tokens.next.kind != "end":
            raise self._tokens.unexpected("an operator or the end of the line")
        return Constraint(condition, self._source.name, line, text)

    def _find(self, name: str) -> int | None:
        return self._column_of.get(name, self._column_of.get(name.casefold()))

    def _error(self, message: str) -> InputError:
        return self._source.error(message, self._line)

    def _expression(self, least: int) -> _Node:
        tokens = self._tokens
        left = self._operand()
        while (precedence := _PRECEDENCE.get(tokens.next.text, 0)) >= least:
            sign = tokens.next.text
            if precedence in (_AND, _OR):
                operands = [self._condition(left)]
                while tokens.accept(sign):
                    with tokens.nested():
                        operands.append(self._condition(self._expression(precedence + 1)))
                left = all_of(operands) if precedence == _AND else any_of(operands)
                continue
            tokens.take()
            with tokens.nested():
                right = self._expression(precedence + (precedence != _IMPLIES))
            if precedence == _IMPLIES:
                left = implies(self._condition(left), self._condition(right))
            elif precedence == _COMPARE:
                left = self._comparison(left, sign, right)
            else:
                left = self._arithmetic(left, sign, right)
        return left

    def _operand(self) -> _Node:
        tokens = self._tokens
        if tokens.next.kind in ("word", "string"):
            return tokens.take()
        with tokens.nested():
            if tokens.accept("!"):
                return Not(self._condition(self._expression(_NOT)))
            if tokens.accept("-"):
                if _DECIMAL.fullmatch(tokens.next.text):
                    return Token("word", "-" + tokens.take().text, self._line)
                return self._arithmetic(
                    Token("word", "0", self._line), "-", self._expression(_SIGN)
                )
            if not tokens.accept("("):
                raise tokens.unexpected("a parameter, a value, '!' or '('")
            inner = self._expression(_IMPLIES)
            tokens.expect(")")
            return inner

    def _condition(self, node: _Node) -> Condition:
        if not isinstance(node, Token | Term):
            return node
        term = self._term(node)
        if term.type != "boolean":
            raise self._error("a value stands where a condition should; compare it with something")
        return tabulated(self._tokens, self._model, term)

    def _term(self, node: _Node, beside: _Node | None = None) -> Term:
        if isinstance(node, Term):
            return node
        if not isinstance(node, Token):
            raise self._error(
                "comparing or adding whole conditions is not supported; use => both ways"
            )
        other = (
            self._find(beside.text) if isinstance(beside, Token) and beside.kind == "word" else None
        )
        text = node.text.strip('"')
        value = None
        if other is not None and self._types[other] == "enum":
            value = self._enum_value(node, other)
        if value is not None:
            return Term("enum", frozenset(), lambda row: value)
        if _DECIMAL.fullmatch(text):
            number = Fraction(text) if "." in text else int(text)
            return Term("int", frozenset(), lambda row: number)
        if text.lower() in ("true", "false"):
            return Term("boolean", frozenset(), lambda row: text.lower() == "true")
        if node.kind == "string":
            return Term("enum", frozenset(), lambda row: text)
        column = self.column(text, self._line)
        kind, names = (
            self._types[column],
            [names[0] for names in self._model.parameters[column].values],
        )
        values = [
            int(n) if kind == "int" else n.lower() == "true" if kind == "boolean" else n
            for n in names
        ]
        return Term(kind, frozenset({column}), lambda row: values[row[column]])

    def _enum_value(self, token: Token, column: int) -> str | None:
        """What a token beside an enum parameter means, unless it is a parameter itself."""
        parameter, text = self._model.parameters[column], token.text.strip('"')
        names = [names[0] for names in parameter.values]
        if text in names:
            return text
        if token.kind == "word" and self._find(text) is not None:
            return None
        alike = [name for name in names if name.casefold() == text.casefold()]
        if len(alike) == 1:
            return alike[0]
        if token.kind == "word" and not _DECIMAL.fullmatch(text):
            advice = suggestion(
                text, [*names, *(p.name for p in self._model.parameters)], "correct it"
            )
            raise self._error(
                f"'{text}' is neither a parameter nor a value of {parameter.name}; {advice}"
            )
        if token.kind == "string":
            advice = suggestion(text, names, "it matches nothing")
            self._source.warn(f"{parameter.name} has no value {token.text}; {advice}", self._line)
        return text

    def _comparison(self, left: _Node, sign: str, right: _Node) -> Condition:
        a, b, relation = self._term(left, right), self._term(right, left), _RELATIONS[sign]
        if relation not in (operator.eq, operator.ne) or "int" in (a.type, b.type):
            a, b = self._numeric(a, sign), self._numeric(b, sign)
        if a.type != b.type:
            raise self._error(f"'{sign}' compares {a.type} with {b.type}; compare like with like")
        test = Term(
            "boolean", a.columns | b.columns, lambda row: relation(a.value(row), b.value(row))
        )
        return tabulated(self._tokens, self._model, test)

    def _arithmetic(self, left: _Node, sign: str, right: _Node) -> Term:
        a, b = self._numeric(self._term(left), sign), self._numeric(self._term(right), sign)
        return combined(self._tokens, a, OPERATIONS[sign], b)

    def _numeric(self, term: Term, sign: str) -> Term:
        """An enum whose values are all numbers may serve as one."""
        if term.type == "enum":
            cases = [
                {c: at} for c in term.columns for at in range(len(self._model.parameters[c].values))
            ]
            if all(_DECIMAL.fullmatch(term.value(case)) for case in cases or [{}]):
                return Term("int", term.columns, lambda row: Fraction(term.value(row)))
        if term.type != "int":
            raise self._error(
                f"'{sign}' needs numbers here, not {term.type} values; correct the constraint"
            )
        return term
