"""What the tasks of a run share."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from dtk_tools.answer import Answer, make_answer
from dtk_tools.formula import Instance
from dtk_tools.native._core import Budget, Pool, Stop
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.shape import Point, Shape


class Board:
    """The best points so far, and a proven ceiling on the weight that any k can cover."""

    def __init__(self, shape: Shape, k: int) -> None:
        self.shape, self.weights = shape, shape.weights
        self.k = max(1, min(k, len(shape.weights)))  # more solutions than elements never help
        self.best: tuple[int, list[Point]] = (-1, [])
        self.ceiling = shape.weights.total
        self.unsatisfiable = False
        self.full = False  # whether k solutions have been tried for, or the best can do without
        self.pool = Pool(shape.weights, tunables.POOL_SETS, tunables.POOL_ITEMS)
        self.stop = Stop()
        self._lock = threading.Lock()

    @property
    def covered(self) -> int:
        """By the best points; -1 before there are any."""
        return self.best[0]

    @property
    def points(self) -> list[Point]:
        return self.best[1]

    @property
    def settled(self) -> bool:
        return self.unsatisfiable or self.covered >= self.ceiling

    def budget(self, steps: int) -> Budget:
        return Budget(steps, self.stop, self.shape.footprint)

    def offer(
        self, points: Sequence[Point], covered: int | None = None, *, ties: bool = False
    ) -> bool:
        """Takes at most k points if they beat the best. A search may say what they cover."""
        if not points:
            return False
        if covered is None:
            covered = self.weights.of_union(points)
        with self._lock:
            better = covered > self.covered
            if better or (ties and covered == self.covered):
                self.best = (covered, list(points))
            self.full |= len(points) >= self.k
        self._stop_if_settled()
        return better

    def limit(self, ceiling: int) -> bool:
        """Takes a proof that no k solutions cover more than `ceiling`."""
        with self._lock:
            tighter = ceiling < self.ceiling
            if tighter:
                self.ceiling = ceiling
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
        is_over: Callable[[], bool] = bool,
        grower: Shape | None = None,
    ) -> Answer:
        """Solutions are made maximal until `is_over()`, if need be by another shape, `grower`."""
        bound, points = instance.formula.weights.total - self.ceiling, self.points
        if grower is not None and grower is not self.shape:
            points = [grower.point(self.shape.solution(point)) for point in points]
        solutions = (grower or self.shape).maximal_solutions(points, is_over)
        return make_answer(instance, k, solutions, bound, unsatisfiable=self.unsatisfiable)

    def _stop_if_settled(self) -> None:
        if self.settled:
            self.stop.set()
