"""A shape turns a formula into max-k-cover: weighted elements, and solutions as sets of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from dtk_tools.formula import Solution
from dtk_tools.native._core import Formula, Ragged, Stop, Weights
from dtk_tools.solvers.engine.work import Work

if TYPE_CHECKING:
    from dtk_tools.solvers.engine.board import Board
    from dtk_tools.solvers.engine.plan import Plan

# A solution as the elements that it covers.
Point = list[int]


class Shape(ABC):
    formula: Formula
    weights: Weights  # of the elements; they add up to no more than the formula's
    footprint = 0  # how many items its searches roam over, which makes their steps dearer

    @abstractmethod
    def start(self, plan: Plan) -> None:
        """Hands the engine its tasks. They are imported only here, to keep start-up short."""

    def offer_first(self, board: Board) -> None:  # noqa: B027
        """A full, cheap answer, where one always exists. This alone may overrun a limit."""

    def for_growing(self) -> Shape:
        """A shape whose `maximal_solutions` leaves no trace in this one."""
        return self

    @abstractmethod
    def point(self, solution: Solution) -> Point: ...

    @abstractmethod
    def solution(self, point: Point) -> Solution: ...

    def pack(self, point: Point) -> Sequence[int]:
        """A short form, from which `unpack` makes the point again in any process."""
        return point

    def unpack(self, packed: Sequence[int]) -> Point:
        return list(packed)

    @abstractmethod
    def maximal_solutions(
        self, points: Sequence[Point], is_over: Callable[[], bool]
    ) -> list[Solution]:
        """For each point a solution that covers no less. It warns unless all are proven maximal."""

    @abstractmethod
    def enumerate_models(self, into: Ragged, limit: int, stop: Stop) -> Work[bool]:
        """Lists a point for every maximal solution. False if there are more than `limit`."""

    @property
    @abstractmethod
    def listable(self) -> int:
        """How many maximal solutions can be listed in a few seconds."""
