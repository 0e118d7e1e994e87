"""k independent sets that hold as much as can be, searched as a colouring of some vertices."""

from __future__ import annotations

from random import Random

from dtk_tools.native._core import ConflictMatrix, Graph, PartialColouring
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.partitions import tunables
from dtk_tools.turns import TURN_STEPS, Task, Turn

NEVER = 2**64 - 1  # as the weight from which a walk puts cliques into the pool


def anneal(board: Board, conflicts: Graph, random: Random) -> Task:
    """Ever longer runs, each from the best so far. The first is cold, for quick gains."""
    steps = 2 * TURN_STEPS + tunables.ANNEALING_STEPS * conflicts.num_edges
    unit, hot = conflicts.weights.total / len(conflicts), tunables.FIRST_HEAT
    hottest = tunables.HOT + tunables.HOT_FOR_ONE / max(2, board.k)
    while True:
        search = PartialColouring(conflicts, board.points, board.k, random.getrandbits(63))
        stages, unoffered = int(steps) // TURN_STEPS, 0
        for stage in range(1, stages + 1):
            heat = hot * (1 - tunables.COOLING * stage / stages)
            search.anneal(heat * unit, budget := board.budget(TURN_STEPS))
            unoffered += budget.used
            is_due = unoffered > tunables.OFFERING_STEPS * len(conflicts) or stage == stages
            if search.most > board.covered and (is_due or board.stop.is_set()):
                unoffered = 0
                board.offer(search.best(), search.most)
            yield Turn(1 + budget.used)
        longest = tunables.LONGEST_ANNEALING + tunables.ANNEALING_STEPS * conflicts.num_edges
        steps = min(longest, steps * tunables.ANNEALING_GROWTH)
        hot = random.uniform(hottest / 2, hottest)


def cool_walks(board: Board, matrix: ConflictMatrix, random: Random) -> Task:
    """For equal weights. In each run the tabu walk's forced moves become ever rarer. Its share
    falls with the number of vertices by which the last run missed the best."""
    steps, share = float(tunables.FIRST_COOLING), 1.0
    while True:
        first, last, tenure = random.choice(tunables.COOLINGS)
        classes = board.points + [[]] * (board.k - len(board.points))
        stages, most = int(steps) // TURN_STEPS, 0
        for stage in range(stages):
            covered, best, classes = matrix.walk(
                classes, [], board.pool, board.budget(TURN_STEPS),
                kick_period=int(first * (last / first) ** (stage / stages)), tenure=tenure,
                worth=NEVER, seed=random.getrandbits(63),
            )  # fmt: skip
            board.offer(best, covered)
            most = max(most, covered) if 2 * stage >= stages else 0
            yield Turn(TURN_STEPS, share)
        lag = (board.covered - most) / board.weights[0]
        share = max(tunables.LEAST_COOLING_SHARE, tunables.COOLING_SHARE / (1 + lag))
        steps = min(tunables.LONGEST_ANNEALING, steps * tunables.ANNEALING_GROWTH)
