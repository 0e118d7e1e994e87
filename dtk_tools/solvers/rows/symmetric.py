"""Arrays that a group maps onto themselves. Their search space is far smaller, and often holds
smaller arrays than the plain search finds."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from dtk_tools.native._core import OrbitSearch
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.arrays import Array, best_recipe
from dtk_tools.solvers.rows.packing import pack
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading


class Group(NamedTuple):
    cycle: int  # columns in each block that is turned
    turned: int  # values that are
    given: Array  # rows for tuples that starters would cover at a loss

    def size(self, starters: int) -> int:
        return starters * self.cycle * self.turned + len(self.given)


def _groups(strength: int, columns: int, values: int) -> Iterator[Group]:
    cycles = [c for c in range(1, columns + 1) if columns % c <= 1]
    for turned in {1, *range(max(1, values - 2), values + 1)}:
        kept = values - turned if turned > 1 else 1
        choices = [
            [[value] * columns for value in range(values - count, values)]
            for count in {min(kept, 1), values}
        ]
        if kept == 2 and (recipe := best_recipe(strength, columns, 2)):
            choices = [[[turned + cell % 2 for cell in row[:columns]] for row in recipe.build()]]
        choices += [[]] * (turned == 1)
        yield from (
            Group(cycle, turned, given)
            for cycle in cycles
            for given in choices
            if cycle * turned > 2
        )


def search_symmetric(board: Fewest, shape: Rows, random: Random) -> Task:
    """Each group gets as many starters as stay below the best size. Those that come closest go on
    for longer."""
    strength, columns, values = shape.native.strength, len(shape.levels), shape.levels[0]
    cells = (columns * values) ** strength
    if (
        shape.num_rules
        or set(shape.levels) != {values}
        or strength not in (2, 3)
        or values < 2
        or cells > tunables.ORBIT_CELLS
    ):
        return
    groups, patience = list(_groups(strength, columns, values)), Patience(100 * TURN_STEPS, 0.2)

    def attempt(group: Group, steps: float) -> Work[float]:
        """Returns how far it stayed from covering all."""
        starters = (len(board.points) - 1 - len(group.given)) // (group.cycle * group.turned)
        if starters < 1 or group.size(starters) < max(board.k_bound, 0.75 * len(board.points)):
            return float("inf")
        search = OrbitSearch(
            strength,
            columns,
            values,
            group.cycle,
            group.turned,
            starters,
            group.given,
            random.getrandbits(63),
        )
        yield Turn(20 + cells // 30)
        scale = random.uniform(0.7, 1.3)
        for stage in range(stages := 8 + int(steps) // TURN_STEPS):
            heat = tunables.ORBIT_HOT * (tunables.ORBIT_COLD / tunables.ORBIT_HOT) ** (
                stage / stages
            )
            search.anneal(scale * heat, budget := board.budget(int(steps) // stages))
            yield Turn(budget.used + 5)
            if not search.missed:
                rows = [shape.native.row_of_values(row, 0) for row in search.rows() + group.given]
                if board.offer((yield from pack(board, shape, random, rows)).rows()):
                    patience.renew()
                break
        return search.fewest

    def tournaments() -> Task:
        first_steps = tunables.ORBIT_STEPS
        while True:
            rivals, steps, size = groups, first_steps, len(board.points)
            while rivals and size == len(board.points):
                missed = []
                for group in rivals:
                    missed.append((yield from attempt(group, steps)))
                order = sorted(range(len(rivals)), key=missed.__getitem__)
                rivals = [
                    rivals[at] for at in order[: len(order) // 2] if missed[at] < float("inf")
                ]
                steps *= 3
            first_steps *= 1 + (size == len(board.points) and first_steps < 100 * TURN_STEPS)
            yield Turn(10, idle=True)

    yield from fading(tournaments(), lambda steps: 2 * patience(steps))
