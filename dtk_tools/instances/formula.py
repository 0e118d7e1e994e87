"""Instances: a formula in flat arrays, and what later stages need to know about it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from numbers import Integral
from operator import index
from typing import Any, NamedTuple

from dtk_tools.arguments import (
    WrongType,
    require,
)
from dtk_tools.errors import InputError
from dtk_tools.limits import MAX_VARIABLES, require_within
from dtk_tools.native._core import Formula, Graph, Ragged, Weights, soft_vertices

# One assignment, as on a `v` line: b"0" or b"1" for each variable.
Solution = bytes
TRUE = ord("1")

# What the `c dtk` comments carry from stage to stage, by key. Solvers never look inside.
Notes = dict[str, Any]


class Tuples(NamedTuple):
    """What an implicit instance wants covered, in place of soft clauses.

    Values are numbered through all columns from 0, and value v is variable v + 1.
    """

    levels: list[int]  # the number of values in each column
    shown: int  # the first so many columns count
    strength: int  # all valid tuples of this size among them are wanted; 0 for none
    covered: Ragged  # rows, whole or partial, whose tuples of that size are not
    listed: Ragged  # further wanted tuples
    required: Ragged  # partial rows that an answer must complete


class Instance(NamedTuple):
    """A weighted partial MaxSAT formula with its notes (kind, names, provenance)."""

    formula: Formula
    notes: Notes
    implicit: Tuples | None = None  # then the formula has only the hard clauses
    graph: Graph | None = None  # then it has only the soft ones, and the solutions are the cliques

    @classmethod
    def of_graph(cls, graph: Graph, notes: Notes) -> Instance:
        return cls(soft_vertices(graph), notes, graph=graph)

    def find_illegal(self, solutions: list[Solution]) -> int | None:
        """The place of a solution that breaks a hard clause, stated or not."""
        if violation := self.formula.find_violation(solutions):
            return violation[0]
        if (graph := self.graph) is None:
            return None
        chosen = ([variable - 1 for variable in true_variables(bits)] for bits in solutions)
        return next((at for at, some in enumerate(chosen) if not graph.is_clique(some)), None)

    @classmethod
    def from_clauses(
        cls,
        hard: Iterable[Sequence[int]],
        soft: Iterable[Sequence[int]],
        weights: Iterable[int] | None = None,
        num_vars: int = 0,
    ) -> Instance:
        """Clauses are lists of DIMACS literals. Without `weights`, each soft one weighs 1."""
        return cls(make_formula(hard, soft, weights, num_vars), {})


def with_source(instance: Instance, source: str | None) -> Instance:
    """Notes where an instance came from: a file's name, without its folder, or a command line."""
    if source is None or source == "-":
        return instance
    return instance._replace(notes={**instance.notes, "source": os.path.basename(source)})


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


def holds(solution: Solution, literal: int) -> bool:
    return (solution[abs(literal) - 1] == TRUE) == (literal > 0)


def true_variables(bits: bytes) -> list[int]:
    """
    >>> true_variables(b"1001")
    [1, 4]
    """
    found = []
    at = 0
    while at := bits.find(b"1", at) + 1:
        found.append(at)
    return found


def with_true(variables: Iterable[int], num_vars: int) -> Solution:
    """
    >>> with_true([4, 1], 5)
    b'10010'
    """
    ends = [0, *sorted(set(variables)), num_vars + 1]
    zeros = memoryview(_zeros(num_vars))
    return b"1".join([zeros[: after - before - 1] for before, after in pairwise(ends)])


@lru_cache(1)
def _zeros(count: int) -> bytes:
    return b"0" * count
