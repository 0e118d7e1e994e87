"""A shape turns a formula into max-k-cover: weighted elements, and solutions as sets of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from dtk_tools import limits
from dtk_tools.checking.answers import make_answer
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solution, Solutions
from dtk_tools.native._core import Formula, Ragged, Stop, Weights, rank_greedily
from dtk_tools.solvers.engine.control import Ending
from dtk_tools.turns import Work

# A solution as the elements that it covers, unless its shape has a shorter way.
Point = Sequence[int]


class Outcome(NamedTuple):
    """Of a search."""

    points: Sequence[Point]
    covered: int  # by the search's own count; the points cover no less
    ceiling: int
    unsatisfiable: bool = False


class Shape(ABC):
    formula: Formula
    weights: Weights  # of the elements; they add up to no more than the formula's
    shares_points = True  # whether a point means the same to each shape of the formula
    points_are_sets = True  # whether they list their elements, as max-k-cover needs them
    has_one_task = False  # then workers cannot help, and a counted run repeats on any threads
    lists_missed = True  # otherwise an answer may leave out what is uncovered, to save time
    seed = 0  # of the run, for first answers; at 0 they are the most regular ones
    obligatory = 0  # the weight of the elements that every answer must cover
    footprint = 0  # how many items its searches roam over, which makes their steps dearer

    @property
    def total(self) -> int:
        """The weight from which costs count down."""
        return self._soft_weight

    @cached_property
    def _soft_weight(self) -> int:
        return self.formula.weights.total

    @property
    def coverable(self) -> int:
        """No number of solutions covers more."""
        return self.weights.total

    @property
    def num_elements(self) -> int:
        return len(self.weights)

    def covered(self, points: Sequence[Point]) -> int:
        return self.weights.of_union(points)

    def ranked(self, points: Sequence[Point]) -> tuple[list[Point], list[int]]:
        """Those that add something, roughly the most first, and what each adds."""
        order, gains, _ = rank_greedily(Ragged(points), self.weights, len(points))
        return [points[at] for at in order], gains

    def answer(self, instance: Instance, k: int, found: Outcome, ending: Ending) -> Answer:
        solutions = self.maximal_solutions(found.points, ending.of_growing)
        return make_answer(
            instance, k, solutions, self.total - found.ceiling, unsatisfiable=found.unsatisfiable
        )

    @abstractmethod
    def check(self, reason: Exclusive, k: int, ceiling: int) -> None:
        """Raises SolverError if the reason does not hold, as far as that is quick to see."""

    def terms(self, is_complete: bool) -> dict[str, Any]:
        """What a checker needs beside the reasons. `is_complete` if the answer covers all."""
        return {}

    def for_growing(self) -> Shape:
        """A shape whose `maximal_solutions` leaves no trace in this one."""
        return self

    @property
    def most_solutions(self) -> int:
        """That an answer may have. Each costs memory for all that it holds."""
        return limits.MAX_ANSWER_VALUES // max(1, self.formula.num_vars)

    @property
    def largest_k(self) -> int:
        return min(limits.MAX_K, self.most_solutions)

    @abstractmethod
    def points(self, solutions: Solutions) -> list[Point]: ...

    @abstractmethod
    def solutions(self, points: Sequence[Point]) -> Solutions: ...

    def point(self, solution: Solution) -> Point:
        return self.points(Solutions.of([solution], self.formula.num_vars))[0]

    def solution(self, point: Point) -> Solution:
        return self.solutions([point])[0]

    def pack(self, point: Point) -> Sequence[int]:
        """A short form, from which `unpack` makes the point again in any process."""
        return point

    def unpack(self, packed: Sequence[int]) -> Point:
        return list(packed)

    @abstractmethod
    def maximal_solutions(self, points: Sequence[Point], is_over: Callable[[], bool]) -> Solutions:
        """For each point a solution that covers no less. It warns unless all are proven maximal."""

    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        """Where points are sets: lists each maximal solution. False if there are over `limit`."""
        raise NotImplementedError

    @property
    def listable(self) -> int:
        """How many maximal solutions can be listed in a few seconds."""
        return 0
