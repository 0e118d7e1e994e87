"""The fewest solutions that cover a share of what can be covered: a descent on k."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil

from dtk_tools import limits
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.notes import Goal
from dtk_tools.instances.reasons import EVERYTHING, Exclusive, Reason
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import UNHURRIED, Ending, Growth, Progress
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.shape import Outcome, Point, Shape
from dtk_tools.turns import Task, Turn


class Fewest(Board):
    """The best answer is the smallest that reaches the target, or else the one that covers most.

    `ceiling` holds for any number of solutions, and `k` is the most that are allowed.
    """

    def __init__(
        self, shape: Shape, share: Fraction, k: int | None = None, before: int = 0, enough: int = 1
    ) -> None:
        """`before` is covered already, by existing tests, and counts towards the share. Fewer
        solutions than `enough` are of no use."""
        super().__init__(shape, k or limits.MAX_K)
        self.share, self._before, self._enough = share, before, enough
        self.needed: tuple[int, Reason] = (0, EVERYTHING)
        self.attempt: Attempt | None = None
        self._reachable: int | None = None
        self._early: list[tuple[list[Point], int]] = []  # offered before the target was known

    def _share_of(self, coverable: int) -> int:
        fixed = self.shape.obligatory
        return fixed + max(0, ceil(self.share * (coverable - fixed + self._before)) - self._before)

    @property
    def k_bound(self) -> int:
        return self.needed[0]

    @property
    def target(self) -> int:
        return self._share_of(self.ceiling if self._reachable is None else self._reachable)

    @property
    def reached(self) -> bool:
        return self.covered >= self.target

    @property
    def settled(self) -> bool:
        sure = self._reachable is not None and self.covered >= self._share_of(self.ceiling)
        return self.unsatisfiable or (sure and len(self.points) <= max(self._enough, self.k_bound))

    @property
    def ready(self) -> bool:
        return self._reachable is not None

    def progress(self, seconds: float, answer: Callable[[], Answer] | None) -> Progress:
        progress = super().progress(seconds, answer)
        if self.reached:
            return progress._replace(size=(len(self.points), self.k_bound))
        growth = Growth(*progress)
        growth.held, growth.total = len(self.points), self.shape.total - self.shape.obligatory
        return growth

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        if not points:
            return False
        if covered is None or len(points) > self.k:
            ranked, gains = self.shape.ranked(points)
            enough = min(self.k, bisect_left(list(accumulate(gains)), self.target) + 1)
            points, covered = ranked[:enough], sum(gains[:enough])
        with self._lock:
            if self._reachable is not None:
                self._reachable = max(self._reachable, covered)
            target, (old, rivals) = self.target, self.best
            new, known = (
                (min(c, target), -len(p), c) for c, p in ((covered, points), (old, rivals))
            )
            if better := new > known or (ties and new == known):
                self.best = (covered, list(points))
        self._stop_if_settled()
        return better

    def start_from(self, points: list[Point]) -> None:
        self._early.append((points, self.shape.covered(points)))
        self.offer(points)

    def reach(self, coverable: int) -> None:
        """Takes a proof that so much can be covered, which fixes the target."""
        self._reachable = max(coverable, self.covered)
        self.need(int(self.target > 0), EVERYTHING)
        for points, covered in self._early:
            self.offer(points, covered if self.share == 1 else None)
        if self.share < 1:
            self.offer(self.points)

    def need(self, count: int, reason: Reason) -> bool:
        """Takes a proof that fewer solutions miss the target."""
        with self._lock:
            if higher := count > self.k_bound:
                self.needed = (count, reason)
        self._stop_if_settled()
        return higher

    def need_for(self, weights: Sequence[int], reason: Exclusive) -> bool:
        """Takes the weights of elements of which no solution has two."""
        spared = bisect_left(list(accumulate(sorted(weights))), self.ceiling - self.target + 1)
        return self.need(len(weights) - spared, reason)

    @property
    def can_share(self) -> bool:
        return self.ready

    def frontier(self) -> Board:
        if self.attempt and not self.attempt.stop.is_set():
            return self.attempt
        return Attempt(self, max(1, len(self.points) - 1))

    def answer(
        self,
        instance: Instance,
        k: int,
        ending: Ending = UNHURRIED,
        grower: Shape | None = None,
    ) -> Answer:
        """Its k is the number of solutions in it."""
        target, (k_bound, reason) = self._share_of(self.ceiling), self.needed
        if isinstance(reason, Exclusive) and k_bound > 1:
            beyond = (
                self.shape.coverable - self.ceiling if reason.sets and not reason.impossible else 0
            )
            self.shape.check(reason, k_bound - 1, target - 1 + beyond)
        if self.points and target == 0 and (self._before or self.share == 0):
            answer = self.shape.answer(instance, 0, Outcome([], 0, 0), ending)
        else:
            answer = super().answer(instance, max(1, len(self.points)), ending, grower)
            answer = answer._replace(k=len(answer.solutions) or answer.k)
        percent = 100 * self.share
        return self._explained(answer, k_bound=reason).noting(
            fewest=Goal(
                int(percent) if percent.denominator == 1 else float(percent),
                bool(self.points) and answer.covered + self.shape.obligatory >= target,
                max(k_bound, min(1, len(answer.solutions))),
            )
        )


class Attempt(Board):
    """A search with a fixed k, which ends once it reaches the target or is proven unable to."""

    def __init__(self, fewest: Fewest, k: int) -> None:
        super().__init__(fewest.shape, k, fewest)
        self._fewest, self._target = fewest, fewest.target
        self._is_last_hope = not fewest.reached  # then it goes on to its own optimum
        self.bound = fewest.bound
        self.offer(fewest.shape.ranked(fewest.points)[0][:k])

    @property
    def settled(self) -> bool:
        if self.covered >= self._target or self._is_last_hope:
            return self.covered >= min(self._target, self.ceiling)
        return self.ceiling < self._target

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        better = super().offer(points, covered, ties=ties)
        if better and (self._is_last_hope or self.covered >= self._target):
            self._fewest.offer(self.points)
        return better

    def limit(self, ceiling: int, reason: Reason) -> bool:
        if ceiling < self._target:
            self._fewest.need(self.k + 1, reason)
        return super().limit(ceiling, reason)


def descend(plan: Plan, board: Fewest, start: Callable[[Plan], None]) -> Task:
    """Lets the search that `start` begins for a fixed k try for ever fewer. Far above the bound, and for
    as long as that goes easily, it drops many at once."""
    stride = 1
    while len(board.points) > max(1, board.k_bound) or not board.reached:
        size, reached = len(board.points), board.reached
        stride = max(1, min(stride, (size - board.k_bound) // 2))
        attempt = board.attempt = Attempt(board, size - stride if reached else board.k)
        started = plan.steps
        start(plan.for_board(attempt))
        while not attempt.stop.is_set():
            too_bold = stride > 1 and plan.steps > started + tunables.BOLD_ATTEMPT_STEPS
            if too_bold or (board.reached and len(board.points) <= attempt.k):
                break
            yield Turn(1, idle=True)
        attempt.stop.set()
        if not board.reached:
            break
        stride = 2 * stride if len(board.points) <= attempt.k else 1
        yield Turn(1 + sum(map(len, board.points)) // 10)
    board.stop.set()
