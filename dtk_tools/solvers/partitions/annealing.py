"""k independent sets that hold as much as can be, searched as a colouring of some vertices."""

from __future__ import annotations

from random import Random

from dtk_tools.native._core import Graph, PartialColouring
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.partitions import tunables
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn


def anneal(board: Board, conflicts: Graph, random: Random, least_share: float) -> Task:
    """Ever longer runs, each from the best so far. The first is cold, for quick gains."""
    steps = 2 * TURN_STEPS + tunables.ANNEALING_STEPS * conflicts.num_edges
    unit, hot = conflicts.weights.total / len(conflicts), tunables.HOT[0]
    patience = Patience(tunables.PATIENCE // 2, least_share)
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
                patience.renew()
            yield Turn(1 + budget.used, patience(budget.used))
        longest = tunables.LONGEST_ANNEALING + tunables.ANNEALING_STEPS * conflicts.num_edges
        steps, hot = min(longest, steps * tunables.ANNEALING_GROWTH), random.uniform(*tunables.HOT)
