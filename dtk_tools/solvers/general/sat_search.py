"""The SAT-based search for formulas of no special shape: one copy at a time."""

from __future__ import annotations

from random import Random

from dtk_tools.instances.solutions import Solution
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.shape import General, limit_to
from dtk_tools.solvers.sat.maximal import Found, MaximalFinder
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading

_SOFT_PER_STEP = 6  # in Python's work on the covers


def share(board: Board, shape: General, solutions: list[Found]) -> int:
    """Offers up to k solutions to the board, the last also to the pool. Returns what they cover."""
    if shape.remembered_bytes < tunables.MAX_REMEMBERED_BYTES:
        board.pool.add(shape.remember(solutions[-1]))
    covered = board.weights.of_union([found.cover for found in solutions])
    if covered > board.covered:
        board.offer([shape.remember(found) for found in solutions], covered)
    return covered


def keep_maximal(board: Board, shape: General) -> Task:
    """Grows the solutions of the best answer as they come, so that little is left for the end."""
    finder = yield from shape.loaded_finder()
    steps, done = tunables.RESOLVING_STEPS, None
    while True:
        points = board.points
        if points is done:
            yield Turn(1, idle=True)
            continue
        grown = []
        for point in points:
            if not shape.is_maximal(point):
                solution, maximal = yield from finder.grow(shape.solution(point), steps)
                point = shape.remember(finder.found(solution), maximal=maximal)
            grown.append(point)
            yield from finder.sat.spend(10 + 3 * len(point) // _SOFT_PER_STEP)
        board.offer(grown, ties=True)
        if all(map(shape.is_maximal, grown)):
            done = board.points if board.points == grown else points
        else:
            steps *= 2


class SatSearch:
    def __init__(self, board: Board, shape: General, random: Random) -> None:
        self._board, self._shape, self._random = board, shape, random
        self._finder = MaximalFinder(shape.simplified, random.getrandbits(63))
        self._chosen: list[Found] = []

    @property
    def possible(self) -> set[int]:
        """The soft clauses that are not known to be beyond every solution."""
        return set(self._finder.possible())

    def take_simplified(self) -> Work[None]:
        """Starts afresh on the shape's smaller formula, and keeps what is known to be impossible."""
        if self._finder.formula is self._shape.simplified.formula:
            return
        impossible = set(range(len(self._board.weights))) - self.possible
        self._finder = finder = MaximalFinder(self._shape.simplified, self._random.getrandbits(63))
        yield from finder.load()
        for at in sorted(impossible):
            if selector := finder.selectors[at]:
                finder.sat.add([-selector])

    def find_first(self) -> Work[bool]:
        finder = self._finder
        yield from finder.load()
        board, shape = self._board, self._shape
        first = yield from finder.first(
            lambda: shape.solution(board.points[0]) if board.points else None
        )
        if first is None:
            self._board.refute()
            return False
        self._chosen = [finder.found(first)]
        share(self._board, self._shape, self._chosen)
        return True

    def cover_greedily(self) -> Work[None]:
        """Each solution takes all it can of what those before it miss. This goes on past k, until
        what is still missed is proven beyond every solution, which bounds the cost."""
        board, finder = self._board, self._finder
        taken: set[int] = set()
        solution: Solution = self._chosen.pop().solution
        end = finder.sat.steps + 10 * tunables.RESOLVING_STEPS
        while True:
            yield from finder.climb(
                solution,
                list(taken),
                conflicts=tunables.GREEDY_CONFLICTS,
                max_steps=self._climbing_steps,
            )
            found = finder.found(finder.latest)
            taken.update(found.cover)
            if len(self._chosen) < board.k:
                self._chosen.append(found)
            share(board, self._shape, [*self._chosen[: board.k - 1], found])
            missed = sorted(self.possible - taken)
            yield from finder.sat.spend(self._handling_steps)
            if not missed or (len(self._chosen) == board.k and finder.sat.steps > end):
                break
            result = yield from finder.satisfy_any(missed, 2 * self._climbing_steps)
            if isinstance(result, bool):
                break
            solution = result
        board.full = True
        self._bound()

    @property
    def _climbing_steps(self) -> int:
        formula = self._shape.formula
        return tunables.RESOLVING_STEPS + (formula.hard.num_items + formula.soft.num_items) // 4

    @property
    def _handling_steps(self) -> int:
        return 40 + (self._board.k + 2) * len(self._board.weights) // _SOFT_PER_STEP

    def _bound(self) -> None:
        limit_to(self._board, self._finder.possible())

    def keep_resolving(self) -> Task:
        patience = Patience(100 * TURN_STEPS, 0.3)
        return fading(self._resolve_copies(patience), patience)

    def _resolve_copies(self, patience: Patience) -> Task:
        """Replaces one copy at a time, now and then by a slightly worse one."""
        board, shape, random, finder = self._board, self._shape, self._random, self._finder
        mean = board.weights.total / len(board.weights)
        chosen, covered, best = self._chosen, -1, -1
        while True:
            if board.covered > best or covered < best - 3 * mean:
                best, points = board.best
                chosen, covered = [Found(shape.solution(point), point) for point in points], best
            random.shuffle(chosen)
            others = chosen[: board.k - 1]
            yield from finder.climb(
                chosen[-1].solution,
                [at for other in others for at in other.cover],
                forced=random.choice(tunables.FORCED),
                conflicts=random.choice(tunables.MOVE_CONFLICTS),
                max_steps=self._climbing_steps,
            )
            found = finder.found(finder.latest)
            reached = share(board, shape, [*others, found])
            if reached >= covered - 0.2 * mean * random.expovariate(1):
                chosen, covered = [*others, found], reached
            if reached > best:
                best = reached
                patience.renew()
            self._bound()
            yield from finder.sat.spend(self._handling_steps)
