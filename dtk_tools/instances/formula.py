"""Formulas: clauses and weights in flat arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral
from operator import index
from typing import Any

from dtk_tools.arguments import WrongType, require
from dtk_tools.errors import InputError
from dtk_tools.limits import MAX_VARIABLES, require_within
from dtk_tools.native._core import Formula, Ragged, Weights


def make_formula(
    hard: Iterable[Sequence[int]],
    soft: Iterable[Sequence[int]],
    weights: Iterable[int] | None = None,
    num_vars: int = 0,
) -> Formula:
    require("num_vars", num_vars, Integral)
    try:
        hard, soft = ([list(map(index, clause)) for clause in part] for part in (hard, soft))
    except TypeError:
        raise WrongType(
            "hard and soft must be lists of clauses, each a list of whole numbers"
        ) from None
    used = max((abs(x) for part in (hard, soft) for clause in part for x in clause), default=0)
    num_vars = max(num_vars, used)
    require_within(num_vars, MAX_VARIABLES, "too many variables", "number them without gaps")
    exact = make_weights([1] * len(soft) if weights is None else weights)
    try:
        return Formula(num_vars, Ragged(hard), Ragged(soft), exact)
    except ValueError as error:
        raise InputError(str(error)) from None


def make_weights(weights: Iterable[int]) -> Weights:
    try:
        return Weights([w if type(w) is int else _whole(w) for w in weights])
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            "weights are whole numbers from 0 and below 2^63, with a sum below 2^64 - 1; scale them"
        ) from None


def _whole(number: Any) -> int:
    if isinstance(number, str | bytes) or number != int(number):
        raise ValueError(number)
    return int(number)


def as_lists(lists: Ragged) -> list[list[int]]:
    return lists.part(0, len(lists))


def batches(clauses: Ragged, size: int = 10_000) -> Iterator[list[list[int]]]:
    """The clauses as Python lists, a few at a time so that memory stays flat."""
    return (clauses.part(first, first + size) for first in range(0, len(clauses), size))


def satisfiable_weight(formula: Formula) -> int:
    """Of the soft clauses that are not empty."""
    covers = formula.covers([b"0" * formula.num_vars, b"1" * formula.num_vars])
    return formula.weights.of_union([covers[0], covers[1]])
