"""Local search on the clauses themselves, as a task."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import count
from random import Random

from dtk_tools.instances.expanding import Expansion, filled_up
from dtk_tools.instances.instance import ClauseInstance
from dtk_tools.instances.solutions import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, ClauseIndex, ClauseSearch, ClauseWalk, HardWalk
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.sat_search import share
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.sat.maximal import Found
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading

# What a walk is told at one turn, given how far along its episode is, from 0 to 1.
Move = Callable[[ClauseWalk, float, Budget], None]


class Indexes:
    """What the local searches of a run share."""

    def __init__(self, shape: General, k: int) -> None:
        formula = shape.formula
        self.size = 1 + formula.num_vars + formula.hard.num_items + formula.soft.num_items
        self.single = ClauseIndex(formula)
        self.together = Expansion(
            ClauseInstance(formula), max(1, min(k, tunables.MOST_JOINT_SIZE // self.size))
        )

    @cached_property
    def joint(self) -> ClauseIndex:
        formula, copies = self.together.instance.formula, self.together.k
        return self.single if copies == 1 else ClauseIndex(_core.expand(formula, copies))


class LocalSearch:
    """One search stays with the best answer. Between its turns run episodes of growing length,
    by three methods of which no one suits all formulas."""

    def __init__(self, board: Board, shape: General, indexes: Indexes, random: Random) -> None:
        self._board, self._shape, self._indexes, self._random = board, shape, indexes, random
        self._home = ClauseSearch(indexes.single, board.k, random.getrandbits(63))
        self._known = -1  # the most that `_home` was given
        self._steps = self._improved_at = 0
        self._turns = count()

    def search(self) -> Task:
        methods = (self._press, self._anneal, self._weigh)
        reached = [-1] * len(methods)
        steps = float(TURN_STEPS + self._indexes.size // 10)
        patience = Patience(30 * TURN_STEPS, 0.1)
        while not self._home.best:  # the walks would only hinder the search for a first solution
            yield from fading(self._stay(), patience)
        for episode in count():
            # They take turns, but soon every second episode goes to the one that has done best.
            at = episode % len(methods)
            if episode >= 2 * len(methods) and episode % 2:
                at = self._random.choice([a for a, r in enumerate(reached) if r == max(reached)])
            reached[at] = max(reached[at], (yield from methods[at](int(steps))))
            steps = min(steps * tunables.GROWTH, tunables.LONGEST_EPISODE)

    def _weigh(self, steps: int) -> Work[int]:
        """Clause weighting, one copy at a time. Each method returns what it covered by itself."""
        search = ClauseSearch(self._indexes.single, self._board.k, self._random.getrandbits(63))
        for _ in _stages(steps):
            yield self._run(search)
            yield from self._between_turns(found=bool(search.best_covered))
        self._pool(search.best)
        return search.best_covered

    def _press(self, steps: int) -> Work[int]:
        """Suits clauses with structure, such as chains of implications."""
        growth, forces = (
            tunables.LEAST_PRESSING * 10 ** self._random.random(),
            self._random.random() < 0.7,
        )
        return self._walk(
            steps,
            lambda walk, _, budget: walk.press(growth, forces, budget),
            afresh=self._random.random() < 0.5,
        )

    def _anneal(self, steps: int) -> Work[int]:
        """Suits clauses without structure."""
        formula, random = self._shape.formula, self._random
        # A flip changes the more, the more soft clauses a variable is in.
        scale = max(1, formula.soft.num_items / max(1, formula.num_vars)) ** 0.25
        hot, cold = scale * random.uniform(*tunables.HOT), scale * random.uniform(*tunables.COLD)
        rise = random.uniform(*tunables.RISE) * TURN_STEPS / steps

        def move(walk: ClauseWalk, done: float, budget: Budget) -> None:
            if done > tunables.LATE and not walk.found:
                return walk.press(0, True, budget)
            temperature = hot * (cold / hot) ** done
            walk.anneal(temperature, rise * temperature * 30 ** (done * done), budget)

        return self._walk(steps, move, afresh=True)

    def _walk(self, steps: int, move: Move, *, afresh: bool) -> Work[int]:
        """Moves as many copies as fit, against what the other solutions of the best answer miss."""
        board, shape, together = self._board, self._shape, self._indexes.together
        points = list(board.points)
        self._random.shuffle(points)
        moving, resting = points[: together.k], points[together.k :]
        copies = (shape.solution(moving[at]) for at in filled_up(moving, together.k))
        start = None if afresh else b"".join(copies)
        taken = sorted({at for point in resting for at in point})
        walk = ClauseWalk(self._indexes.joint, start, taken, self._random.getrandbits(63))
        others = [Found(shape.solution(point), point) for point in resting]
        base = board.weights.of_union([taken])
        given = -1 if afresh else walk.best_gain
        period = (
            1
            + together.k * (shape.formula.num_vars + len(board.weights)) // tunables.SHARED_PER_TURN
        )
        for turn, done in enumerate(_stages(steps)):
            budget = board.budget(TURN_STEPS)
            move(walk, done, budget)
            reached = base + walk.best_gain if walk.found else -1
            if reached > board.covered and (turn % period == 0 or done == 1):
                self._improve(together.split(walk.best), others)
            yield self._turn(budget)
            yield from self._between_turns(found=walk.found or done < tunables.LATE)
        if not walk.found or walk.best_gain <= given:
            return -1
        self._pool(together.split(walk.best))
        return base + walk.best_gain

    def _between_turns(self, *, found: bool) -> Work[None]:
        if not found or next(self._turns) % 4 == 0:
            yield from self._stay()

    def _stay(self) -> Work[None]:
        if self._board.covered > max(self._known, self._home.best_covered):
            self._known, points = self._board.best
            self._home.load([self._shape.solution(point) for point in points])
        yield self._run(self._home)

    def _run(self, search: ClauseSearch) -> Turn:
        budget = self._board.budget(TURN_STEPS)
        search.run(budget)
        if search.best_covered > self._board.covered and search.best:
            self._improve(search.best, [])
        return self._turn(budget)

    def _improve(self, solutions: list[Solution], others: list[Found]) -> None:
        share(self._board, self._shape, [*others, *map(self._shape.found, solutions)])
        self._improved_at = self._steps

    def _pool(self, solutions: list[Solution]) -> None:
        for solution in solutions:
            share(self._board, self._shape, [self._shape.found(solution)])

    def _turn(self, budget: Budget) -> Turn:
        """The share is large until the last improvement is long past, relative to the run."""
        self._steps += budget.used
        recency = min(1.0, 3 * (self._improved_at + TURN_STEPS) / (self._steps + 1))
        return Turn(budget.used, max(tunables.LEAST_SHARE, tunables.EAGER_SHARE * recency))


def start_local_search(plan: Plan, shape: General, count: int) -> None:
    indexes = Indexes(shape, plan.board.k)
    for _ in range(count):
        plan.spawn(LocalSearch(plan.board, shape, indexes, plan.random()).search())


def walk_to_solutions(board: Board, shape: General, random: Random) -> Task:
    """Where nothing else has found a solution yet: k of them, each far from those before it."""
    if board.points:
        return
    walk, found = HardWalk(shape.formula, random.getrandbits(63)), list[Found]()
    while len(found) < board.k and (found or not board.points):
        walk.begin([at for other in found for at in other.cover])
        steps, fewest = shape.size // 50, walk.num_broken
        patience = Patience(3 * TURN_STEPS + shape.size // 50, 0.005)
        while walk.num_broken:
            walk.run(budget := board.budget(TURN_STEPS))
            if walk.num_broken < 0.8 * fewest:
                fewest = walk.num_broken
                patience.renew()
            yield Turn(steps + budget.used, 2 * tunables.EAGER_SHARE * patience(budget.used))
            if not found and walk.num_broken and board.points:
                return
            steps = 0
        found.append(shape.found(walk.solution))
        share(board, shape, found)
        yield Turn(10 + len(found) * len(board.weights) // 6, 2 * tunables.EAGER_SHARE)


def _stages(steps: int) -> Iterator[float]:
    turns = max(2, steps // TURN_STEPS)
    return (turn / (turns - 1) for turn in range(turns))
