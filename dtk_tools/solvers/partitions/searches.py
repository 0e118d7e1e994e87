"""Two searches for ever fewer colours. Evictions suit graphs with structure, crossing random ones."""

from __future__ import annotations

from random import Random

from dtk_tools.native import _core
from dtk_tools.native._core import Eviction, TabuColouring
from dtk_tools.solvers.partitions import tunables
from dtk_tools.solvers.partitions.colouring import Colouring, Core
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work

Scored = tuple[int, list[int]]  # a colouring's conflicts, and its colours


def saturate(colouring: Colouring) -> Task:
    core = colouring.core(colouring.least)
    if colours := _core.saturation_colouring(core.graph, colouring.count - 1):
        colouring.offer(core.vertices, colours)
    yield Turn(1 + core.graph.num_edges // 10)


def evict(colouring: Colouring, random: Random) -> Task:
    patience = Patience(tunables.PATIENCE, tunables.LEAST_SHARE)
    allowed: float = tunables.FIRST_EVICTING
    while (k := colouring.count - 1) >= colouring.least:
        core, steps = colouring.core(k), 0
        search = Eviction(core.graph, colouring.start_on(core), k, random.getrandbits(63))
        while k < colouring.count and steps < allowed + core.graph.num_edges:
            if search.run(budget := colouring.board.budget(TURN_STEPS)):
                colouring.offer(core.vertices, search.colours)
                patience.renew()
            steps += budget.used
            yield Turn(budget.used + len(core.vertices) // 100, patience(budget.used))
        allowed *= tunables.EVICTING_GROWTH if k < colouring.count else 1


class Evolution:
    """HEAD, by Moalic and Gondran: two colourings are crossed both ways, and the tabu search
    improves each child. The best of an earlier cycle comes back to keep them apart."""

    def __init__(self, colouring: Colouring, random: Random) -> None:
        self._colouring, self._random = colouring, random
        self._patience = Patience(tunables.PATIENCE, tunables.LEAST_SHARE)
        self._moves = tunables.FIRST_MOVES

    def run(self) -> Task:
        colouring = self._colouring
        while (k := colouring.count - 1) >= colouring.least:
            core = colouring.core(k)
            if not 0 < len(core.vertices) <= tunables.MOST_TABULATED:
                return
            yield from self._breed(core)

    def _breed(self, core: Core) -> Work[None]:
        """Until the two have become alike, or there is a colouring with k."""
        search = TabuColouring(core.graph, core.k, self._random.getrandbits(63))
        blank = [-1] * len(core.vertices)
        starts, earlier = [self._colouring.start_on(core), blank], None
        while True:
            elite = None
            for _ in range(tunables.CYCLE):
                pair = []
                for start in starts:
                    pair.append((yield from self._improved(core, search, start)))
                    if core.k >= self._colouring.count:
                        return
                elite = min(*pair, elite or pair[0])
                one, other = (colours for _, colours in pair)
                starts = self._children(one, other, core.k)
            if earlier is None:
                earlier = yield from self._improved(core, search, blank)
            if _core.likeness(earlier[1], other) >= tunables.ALIKE * len(other):
                self._moves *= tunables.MOVES_GROWTH
                return
            starts, earlier = self._children(earlier[1], other, core.k), elite

    def _children(self, one: list[int], other: list[int], k: int) -> list[list[int]]:
        seed = self._random.getrandbits(63)
        return [_core.crossed(one, other, k, seed), _core.crossed(other, one, k, seed)]

    def _improved(self, core: Core, search: TabuColouring, start: list[int]) -> Work[Scored]:
        search.load(start, self._moves)
        has_ended = False
        while not has_ended and core.k < self._colouring.count:
            has_ended = search.run(budget := self._colouring.board.budget(TURN_STEPS))
            yield Turn(budget.used + len(start) // 10, self._patience(budget.used))
        if not search.fewest:
            self._colouring.offer(core.vertices, search.best)
            self._patience.renew()
        return search.fewest, search.best
