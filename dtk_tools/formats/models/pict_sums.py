"""Comparisons with arithmetic, which PICT's own language lacks.

comparison = sum relation sum
sum        = product {("+" | "-") product}
product    = factor {("*" | "/" | "%") factor}
factor     = number | parameter | "-" factor | "(" sum ")"
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import count

from dtk_tools.formats.models.arithmetic import OPERATIONS, Term, combined, tabulated
from dtk_tools.formats.models.tokens import RELATIONS, Token, Tokens
from dtk_tools.instances.model import Atom, Model

Number = int | Fraction  # by how it is written


def _divided(a: Number, b: Number) -> Number:
    return int(Fraction(a, b)) if isinstance(a, int) and isinstance(b, int) else Fraction(a, b)


_OPERATIONS = OPERATIONS | {"/": _divided}


def _is_signed(token: Token) -> bool:
    return token.kind == "number" and token.text[0] in "+-"


class Sums:
    def __init__(self, tokens: Tokens, model: Model, operand: Callable[[], Term]) -> None:
        """`operand` takes the next token, which is a number or a parameter."""
        self._tokens, self._model, self._operand = tokens, model, operand

    def come_next(self) -> bool:
        """Otherwise it is a condition in brackets, or a parameter that is compared as in PICT."""
        ahead, depth = self._tokens.ahead, 0
        for at in count():
            token = ahead(at)
            depth += {"(": 1, ")": -1}.get(token.text, 0)
            is_part = token.kind in ("number", "parameter") or token.text in (*OPERATIONS, "(", ")")
            if depth < 0 or not is_part:
                break
        if depth or token.text not in RELATIONS:
            return False
        if at != 1 or ahead(0).kind != "parameter":
            return at > 0
        return ahead(2).text in ("(", "-") or ahead(3).text in OPERATIONS or _is_signed(ahead(3))

    def comparison(self) -> Atom:
        left, tokens = self._sum(), self._tokens
        if tokens.next.text not in RELATIONS:
            raise tokens.unexpected("an operator")
        relation = RELATIONS[tokens.take().text]
        return tabulated(tokens, self._model, combined(tokens, left, relation, self._sum()))

    def _sum(self) -> Term:
        term, tokens = self._product(), self._tokens
        while tokens.next.text in ("+", "-") or _is_signed(tokens.next):
            sign = "+" if _is_signed(tokens.next) else tokens.take().text
            term = combined(tokens, term, _OPERATIONS[sign], self._product())
        return term

    def _product(self) -> Term:
        term, tokens = self._factor(), self._tokens
        while tokens.next.text in ("*", "/", "%"):
            term = combined(tokens, term, _OPERATIONS[tokens.take().text], self._factor())
        return term

    def _factor(self) -> Term:
        tokens = self._tokens
        if tokens.next.kind in ("number", "parameter"):
            return self._operand()
        with tokens.nested():
            if tokens.accept("-"):
                zero = Term("int", frozenset(), lambda row: 0)
                return combined(tokens, zero, _OPERATIONS["-"], self._factor())
            if not tokens.accept("("):
                raise tokens.unexpected("a number, a [parameter] or '('")
            inner = self._sum()
            tokens.expect(")")
            return inner
