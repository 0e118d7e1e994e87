"""Formulas that allow one of a list of sets, and wish for their elements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from dtk_tools import limits
from dtk_tools.checking.cheap_reasons import check_clauses
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Ragged, SetList, Stop
from dtk_tools.solvers.engine.shape import Point, Shape
from dtk_tools.turns import TURN_STEPS, Work, until


class Sets(Shape):
    def __init__(self, formula: Formula, native: SetList) -> None:
        self.formula, self.native = formula, native
        self.sets, self.weights = native.sets, native.weights
        self.footprint = self.sets.num_items

    @classmethod
    def recognise(cls, formula: Formula) -> Sets | None:
        native = SetList.recognise(formula)
        return None if native is None else cls(formula, native)

    @property
    def most_solutions(self) -> int:
        return limits.MAX_K

    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        check_clauses(self.formula, reason, k, ceiling)

    def terms(self, is_complete: bool) -> dict[str, Any]:
        return {"shape": "sets"}

    def points(self, solutions: Solutions) -> list[Point]:
        return [*as_lists(self.formula.covers(solutions.held))]

    def solutions(self, points: Sequence[Point]) -> Solutions:
        return Solutions(self.native.solutions(self.native.places(points)))

    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        return self.solutions(points)

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        dominance = _core.Dominance(self.sets, self.weights, False)
        yield from until(dominance.run, lambda: Budget(TURN_STEPS, stop))
        into.extend(_core.selected(self.sets, dominance.result().kept or [0]))
        return len(into) <= limit

    @property
    def listable(self) -> int:
        return len(self.sets)
