"""What the tasks of a run share."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Any

from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import EVERYTHING, Exclusive, Reason, as_json
from dtk_tools.native._core import Budget, Pool, Stop
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.control import UNHURRIED, Ending, Progress
from dtk_tools.solvers.engine.shape import Outcome, Point, Shape
from dtk_tools.turns import TURN_STEPS, Work, until


class Board:
    """The best points so far, and a proven ceiling on the weight that any k can cover."""

    def __init__(self, shape: Shape, k: int, parent: Board | None = None) -> None:
        """A board with a `parent` stops with that one."""
        self.shape, self.weights = shape, shape.weights
        self.k = max(1, min(k, shape.num_elements))  # more solutions than elements never help
        self.best: tuple[int, list[Point]] = (-1, [])
        self.bound: tuple[int, Reason] = (shape.coverable, EVERYTHING)
        # Whether the answer is to carry its reasons, of which some take effort to record.
        self.certifies: bool = parent is not None and parent.certifies
        self.unsatisfiable = False
        self.full = False  # whether k solutions have been tried for, or the best can do without
        self.counting = False  # whether the shape has yet to find out what its total is
        self.pool = Pool(shape.weights, tunables.POOL_SETS, tunables.POOL_ITEMS)
        self.stop: Stop = Stop() if parent is None else Stop(parent.stop)
        self._lock = threading.Lock()

    @property
    def ready(self) -> bool:
        """Whether there is the answer that a run without a time limit waits for."""
        return self.full and not self.counting

    def progress(self, seconds: float, answer: Callable[[], Answer] | None) -> Progress:
        total = self.shape.total
        cost = total - self.covered if self.points else None
        return Progress(cost, max(0, total - self.ceiling), seconds, answer)

    @property
    def can_share(self) -> bool:
        return True

    def frontier(self) -> Board:
        """The problem with a fixed k on which a cluster's workers can help."""
        return self

    @property
    def covered(self) -> int:
        """By the best points; -1 before there are any."""
        return self.best[0]

    @property
    def points(self) -> list[Point]:
        return self.best[1]

    @property
    def ceiling(self) -> int:
        return self.bound[0]

    @property
    def settled(self) -> bool:
        return self.unsatisfiable or self.covered >= self.ceiling

    def budget(self, steps: int) -> Budget:
        return Budget(steps, self.stop, self.shape.footprint)

    def until(self, run: Callable[[Budget], int]) -> Work[int]:
        """Runs a kernel, a turn at a time, until its result is not 0."""
        return until(run, lambda: self.budget(TURN_STEPS))

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        """Takes at most k points if they beat the best. A search may say what they cover."""
        if not points:
            return False
        if covered is None:
            covered = self.shape.covered(points)
        with self._lock:
            better = covered > self.covered
            if better or (ties and covered == self.covered):
                self.best = (covered, list(points))
            self.full |= len(points) >= self.k
        self._stop_if_settled()
        return better

    def limit(self, ceiling: int, reason: Reason) -> bool:
        """Takes a proof that no k solutions cover more than `ceiling`."""
        with self._lock:
            tighter = ceiling < self.ceiling
            if tighter:
                self.bound = (ceiling, reason)
        self._stop_if_settled()
        return tighter

    def refute(self) -> None:
        """Takes a proof that the hard clauses have no solution."""
        self.unsatisfiable = True
        self.stop.set()

    def answer(
        self,
        instance: Instance,
        k: int,
        ending: Ending = UNHURRIED,
        grower: Shape | None = None,
    ) -> Answer:
        """Solutions are made maximal if need be by another shape, `grower`."""
        (covered, points), shape = self.best, grower or self.shape
        if type(shape) is not type(self.shape) or (grower and not shape.shares_points):
            points = shape.points(self.shape.solutions(points))
        ceiling, reason = self.bound
        if isinstance(reason, Exclusive) and reason is not EVERYTHING:
            self.shape.check(reason, self.k, ceiling)
        found = Outcome(points, covered, ceiling, self.unsatisfiable)
        return self._explained(shape.answer(instance, k, found, ending), bound=reason)

    def _explained(self, answer: Answer, **reasons: Reason) -> Answer:
        if not self.certifies:
            return answer
        given: dict[str, Any] = {
            **(answer.notes.reasons or self.shape.terms(answer.covered >= self.shape.coverable))
        }
        return answer.noting(reasons=given | {key: as_json(r) for key, r in reasons.items()})

    def _stop_if_settled(self) -> None:
        if self.settled:
            self.stop.set()
