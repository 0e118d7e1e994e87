"""Bounds from one copy: soft clauses that no solution has, and those that exclude each other."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from dtk_tools.instances.reasons import Exclusive
from dtk_tools.instances.solutions import Solution
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.general.sat_search import share
from dtk_tools.solvers.general.shape import General, limit_to
from dtk_tools.solvers.sat.maximal import Found, MaximalFinder
from dtk_tools.turns import TURN_STEPS, Patience, Task, Work, fading


def bound_by_exclusion(
    board: Board, finder: MaximalFinder, possible: set[int], random: Random
) -> Task:
    """Of such a set k solutions have k at most, and disjoint sets add up. Each is grown from a
    clause that the best answer misses."""
    patience, weights = Patience(5 * TURN_STEPS, 0.03), board.weights.tolist()

    def grown(seed: int, unused: set[int]) -> Work[list[int]]:
        members, rest = [seed], unused
        while rest := rest.intersection((yield from finder.excluded_by(members[-1]))):
            members.append(random.choice(sorted(rest)))
            rest.remove(members[-1])
        return members

    def find() -> Task:
        yield from finder.load()
        impossible = set(range(len(weights))) - possible
        for _ in range(tunables.DISJOINT_ROUNDS):
            unused, ceiling = set(possible), sum(weights[at] for at in possible)
            sets: list[list[int]] = []
            missed = sorted(unused.difference(*board.points))
            yield from finder.sat.spend(20 + len(weights) // 3)
            for seed in random.sample(missed, len(missed)):
                if seed not in unused:
                    continue
                unused.remove(seed)
                members = yield from grown(seed, unused)
                if len(members) <= board.k:
                    unused.add(seed)
                    continue
                unused.difference_update(members)
                ceiling -= sum(sorted(weights[at] for at in members)[: -board.k])
                sets.append(members)
                if board.limit(ceiling, Exclusive(sets, impossible=impossible)):
                    patience.renew()

    return fading(find(), patience)


def settle_missed(board: Board, shape: General, possible: set[int], random: Random) -> Task:
    """Asks for each soft clause that no solution so far has, with ever more steps."""
    finder = MaximalFinder(shape.simplified, random.getrandbits(63))
    patience = Patience(200 * TURN_STEPS, 0.2)

    def ask() -> Task:
        unseen, steps = possible.difference(*board.points), TURN_STEPS
        if unseen:
            yield from finder.load()
        while unseen:
            for soft in random.sample(sorted(unseen), len(unseen)):
                result = soft in unseen and (yield from finder.satisfy_any([soft], steps))
                if result is False:
                    continue
                patience.renew()
                unseen.remove(soft)
                if result is not True:
                    unseen.difference_update((yield from take(result)))
            limit_to(board, possible.intersection(finder.possible()))
            yield from finder.sat.spend(20 + len(possible) // 3)
            steps *= 2

    def take(solution: Solution) -> Work[Sequence[int]]:
        """In place of the solution that adds least."""
        others = [
            Found(shape.solution(point), point)
            for point in shape.ranked(board.points)[0][: board.k - 1]
        ]
        taken = [at for other in others for at in other.cover]
        yield from finder.climb(
            solution, taken, conflicts=tunables.GREEDY_CONFLICTS, max_steps=tunables.RESOLVING_STEPS
        )
        share(board, shape, [*others, found := finder.found(finder.latest)])
        yield from finder.sat.spend(20 + board.k * len(possible) // 3)
        return [*finder.found(solution).cover, *found.cover]

    return fading(ask(), lambda steps: 2 * patience(steps))
