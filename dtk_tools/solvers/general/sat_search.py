"""The SAT-based search for formulas of no special shape: one copy at a time."""

from __future__ import annotations

from random import Random

from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.work import TURN_STEPS, Patience, Task, Work, fading
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.sat.maximal import Found, MaximalFinder


def share(board: Board, shape: General, solutions: list[Found]) -> int:
    """Offers up to k solutions to the board, the last also to the pool. Returns what they cover."""
    if shape.remembered_bytes < tunables.MAX_REMEMBERED_BYTES:
        board.pool.add(shape.remember(solutions[-1]))
    covered = board.weights.of_union([found.cover for found in solutions])
    if covered > board.covered:
        board.offer([shape.remember(found) for found in solutions], covered)
    return covered


class SatSearch:
    def __init__(self, board: Board, shape: General, random: Random) -> None:
        self._board, self._shape, self._random = board, shape, random
        self._finder = MaximalFinder(shape.formula)
        self._weights = shape.weights.tolist()
        self._chosen: list[Found] = []
        self.possible = self._finder.possible

    def find_first(self) -> Work[bool]:
        finder = self._finder
        yield from finder.load()
        finder.sat.prefer(finder.literals(self.possible))
        if not (yield from finder.sat.solve()):
            self._board.refute()
            return False
        self._chosen = [finder.found()]
        share(self._board, self._shape, self._chosen)
        return True

    def cover_greedily(self) -> Work[None]:
        """Each solution takes all it can of what those before it miss. This goes on past k, until
        what is still missed is proven beyond every solution, which bounds the cost."""
        board, finder = self._board, self._finder
        missed, found = set(self.possible), self._chosen.pop()
        end = finder.sat.steps + 10 * tunables.RESOLVING_STEPS
        while True:
            found, _ = yield from finder.grow(found, missed, tunables.RESOLVING_STEPS)
            missed.difference_update(found.cover)
            if len(self._chosen) < board.k:
                self._chosen.append(found)
            share(board, self._shape, [*self._chosen[: board.k - 1], found])
            if not missed or (len(self._chosen) == board.k and finder.sat.steps > end):
                break
            result = yield from finder.satisfy_any(sorted(missed), [], 5 * tunables.RESOLVING_STEPS)
            if isinstance(result, bool):
                self.possible -= missed if result else set()
                break
            found = result
        board.limit(board.weights.of_union([sorted(self.possible)]))

    def keep_resolving(self) -> Task:
        patience = Patience(100 * TURN_STEPS, 0.3)
        return fading(self._resolve_copies(patience), patience)

    def _resolve_copies(self, patience: Patience) -> Task:
        """Replaces one copy at a time, now and then by a slightly worse one."""
        board, shape, random = self._board, self._shape, self._random
        mean = board.weights.total / len(self._weights)
        chosen, covered, best = self._chosen, -1, -1
        while True:
            if board.covered > best or covered < best - 3 * mean:
                best, points = board.best
                chosen, covered = [Found(shape.solution(point), point) for point in points], best
            random.shuffle(chosen)
            others = chosen[: board.k - 1]
            found = yield from self._resolve(
                chosen[-1], {at for other in others for at in other.cover}
            )
            yield from self._finder.sat.spend(20 + board.k * len(self._weights) // 10)
            if found is None:
                continue
            reached = share(board, shape, [*others, found])
            if reached >= covered - 0.2 * mean * random.expovariate(1):
                chosen, covered = [*others, found], reached
            if reached > best:
                best = reached
                patience.renew()

    def _resolve(self, old: Found, elsewhere: set[int]) -> Work[Found | None]:
        """Forces in a soft clause that is missed, gives up what stands in its way, and grows."""
        finder, random, sat = self._finder, self._random, self._finder.sat
        wanted = self.possible - elsewhere
        missed = sorted(wanted.difference(old.cover))
        if not missed:
            return None
        target = random.choice(missed)
        kept = {finder.selectors[at]: self._weights[at] for at in old.cover if at in wanted}
        steps = int(tunables.RESOLVING_STEPS * random.random() ** 4) + TURN_STEPS // 5
        while not (solvable := (yield from sat.solve([finder.selectors[target], *kept], steps))):
            in_the_way = [
                literal for literal in (kept if solvable is None else sat.core()) if literal in kept
            ]
            if not in_the_way:
                if solvable is False:
                    self.possible.discard(target)
                    self._board.limit(self._board.weights.of_union([sorted(self.possible)]))
                return None
            dropped = 1 if solvable is False else (len(in_the_way) + 1) // 2
            for literal in sorted(in_the_way, key=lambda x: kept[x] * random.random())[:dropped]:
                del kept[literal]
        found, _ = yield from finder.grow(finder.found(), wanted, steps)
        return found
