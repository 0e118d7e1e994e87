"""Values that depend on a row, and the arithmetic that both constraint languages have."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from dtk_tools.formats.models.tokens import Tokens
from dtk_tools.instances.model import Atom, Model

Type = Literal["int", "enum", "boolean"]
Operation = Callable[[Any, Any], Any]

# Division rounds towards zero, as in Java, in which ACTS is written.
OPERATIONS: dict[str, Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: int(Fraction(a) / b),
    "%": lambda a, b: a - b * int(Fraction(a) / b),
}


class Term(NamedTuple):
    type: Type
    columns: frozenset[int]
    value: Callable[[Mapping[int, int]], Any]
    depth: int = 0


def combined(tokens: Tokens, a: Term, operation: Operation, b: Term) -> Term:
    tokens.require_shallow(depth := 1 + max(a.depth, b.depth))
    return Term(
        "int", a.columns | b.columns, lambda row: operation(a.value(row), b.value(row)), depth
    )


def tabulated(tokens: Tokens, model: Model, test: Term) -> Atom:
    """A test that divides by zero is false."""
    order = sorted(test.columns, key=lambda at: (len(model.parameters[at].values), at))

    def holds(*values: int) -> bool:
        try:
            return bool(test.value(dict(zip(order, values, strict=True))))
        except ZeroDivisionError:
            return False

    return tokens.atom(model, order, holds)
