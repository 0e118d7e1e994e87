"""The paper's Expanding Encoding (EE), and its inverse.

Copy j of variable i is (j - 1) * n + i. Each hard clause is there once for each copy; each soft
clause once, with the literals of all copies.
"""

from __future__ import annotations

from collections.abc import Sequence, Sized
from math import gcd, isqrt
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.arguments import require
from dtk_tools.errors import InputError, log
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.solutions import Solution, holds
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged

# The ordering clauses grow with the square of this. It is part of stream format 1.
_ORDERING_LITERALS = 200


class Expansion(NamedTuple):
    """k copies of an instance, held as one. `ordered` adds the clauses that break symmetry."""

    instance: ClauseInstance
    k: int
    ordered: bool = False

    def ordering_clauses(self) -> Ragged:
        """Each copy's first true key literal comes no later than the next copy's.

        Any k solutions meet this once they are sorted, and it takes no further variables.
        """
        clauses = Ragged()
        if self.ordered:
            formula = self.instance.formula
            keys, n = _key_literals(formula), formula.num_vars
            for copy in range(1, self.k):
                earlier = [shift(key, (copy - 1) * n) for key in keys]
                for at, key in enumerate(keys):
                    clauses.append([-shift(key, copy * n), *earlier[: at + 1]])
        return clauses

    def arrange(self, solutions: Sequence[Solution]) -> list[int]:
        """The places of k solutions which, joined, are a model of it."""
        places = filled_up(solutions, self.k)
        if self.ordered:
            keys = _key_literals(self.instance.formula)
            ranks = [[not holds(solution, key) for key in keys] for solution in solutions]
            places.sort(key=ranks.__getitem__)
        return places

    def split(self, model: bytes) -> list[Solution]:
        n = self.instance.formula.num_vars
        return [model[copy * n : (copy + 1) * n] for copy in range(self.k)]


def filled_up(solutions: Sized, k: int) -> list[int]:
    """The place of a solution for each of k copies. The last one is repeated."""
    size = len(solutions)
    return [*range(min(size, k)), *[size - 1] * (k - size)] if size else []


def expand(instance: Instance, k: int, *, break_symmetry: bool = False) -> Expansion:
    """The Expanding Encoding. The copies come into being only as they are written."""
    require_unexpanded(instance)
    instance = instance.spelled_out()
    formula = instance.formula
    limits.require_k(k)
    advice = "lower k, or use dtk-solve, which writes no copies"
    size = formula.hard.num_items + formula.soft.num_items + len(formula.hard)
    size += min(formula.num_vars, _ORDERING_LITERALS) ** 2 // 2 if break_symmetry else 0
    limits.require_within(
        k * formula.num_vars, limits.MAX_VARIABLES, "the expansion has too many variables", advice
    )
    limits.require_within(
        k * size, limits.MAX_EXPANDED_LITERALS, "the expansion has too many literals", advice
    )
    return Expansion(instance, k, break_symmetry)


def require_unexpanded(instance: Instance) -> None:
    require("instance", instance, Instance)
    if instance.notes.expansion is not None:
        raise InputError(
            "the input has been through ee-encode already; give it to run-maxsat, "
            "or leave ee-encode out"
        )


def fold(instance: Instance) -> Expansion:
    """The inverse of `expand`, established from the clauses. Any other formula is its one copy."""
    instance = instance.spelled_out()
    if instance.notes.expansion is None:
        return (
            Expansion(instance, 1) if instance.notes.kind else _fold_unannounced(instance.formula)
        )
    formula, (k, extra) = instance.formula, instance.notes.expansion
    first_extra = len(formula.hard) - extra
    base = _core.fold(formula, k, first_extra) if first_extra >= 0 else None
    if base is not None:
        expansion = Expansion(
            ClauseInstance(base, instance.notes).noting(expansion=None), k, extra > 0
        )
        if expansion.ordering_clauses() == Ragged(
            formula.hard.part(first_extra, first_extra + extra)
        ):
            return expansion
    log.warning(
        "the clauses are not the %d copies that a comment claims; taking them as they are", k
    )
    return Expansion(ClauseInstance(formula), 1)


def _fold_unannounced(formula: Formula) -> Expansion:
    # Without both kinds of clause, too many formulas would be expansions by accident.
    if formula.hard.num_items and formula.soft.num_items:
        common = gcd(formula.common_divisor(), formula.num_vars)
        small = [k for k in range(1, isqrt(common) + 1) if common % k == 0]
        for k in sorted({*small, *(common // k for k in small)} - {1}, reverse=True):
            if base := _core.fold(formula, k, len(formula.hard)):
                return Expansion(ClauseInstance(base), k)
    return Expansion(ClauseInstance(formula), 1)


def shift(literal: int, offset: int) -> int:
    return literal + offset if literal > 0 else literal - offset


def _key_literals(formula: Formula) -> list[int]:
    firsts = (clause[0] for clause in formula.soft.part(0, _ORDERING_LITERALS) if clause)
    return list({abs(literal): literal for literal in firsts}.values())
