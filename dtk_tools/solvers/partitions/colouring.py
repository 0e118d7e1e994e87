"""What the tasks that colour one graph share."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from dtk_tools.native import _core
from dtk_tools.native._core import Graph
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.partitions.kernel import Kernel


class Core(NamedTuple):
    """If it can have k colours, the whole graph can."""

    k: int
    vertices: list[int]
    graph: Graph


class Colouring:
    """Of the conflicts among a kernel's vertices. Each better one goes to the board."""

    def __init__(self, board: Fewest, kernel: Kernel, conflicts: Graph) -> None:
        self.board, self.kernel, self.graph = board, kernel, conflicts
        self._layers, self._lock = _core.Layers(conflicts), threading.Lock()
        self._best: tuple[int, list[int]] = (len(conflicts) + 1, [])
        self.core = lru_cache(3)(self._core)
        self.offer([], [])

    @property
    def count(self) -> int:
        """The fewest colours so far, by any search."""
        board = self.board
        on_board = len(board.points) - len(self.kernel.loners) if board.reached else len(self.graph)
        return min(self._best[0], on_board)

    @property
    def least(self) -> int:
        return max(1, self.board.k_bound - len(self.kernel.loners))

    def offer(self, vertices: Sequence[int], colours: Sequence[int]) -> None:
        """Of a core."""
        whole = self._layers.completed(vertices, colours)
        if self._take(whole):
            classes = self.kernel.reduction.lifted(_core.colour_classes(whole))
            self.board.offer(classes, self.board.shape.coverable)

    def start_on(self, core: Core) -> list[int]:
        """The best colouring's k largest classes."""
        if self.count < self._best[0]:
            self._catch_up()
        return _core.with_fewer(list(map(self._best[1].__getitem__, core.vertices)), core.k)

    def _core(self, k: int) -> Core:
        vertices = self._layers.core(k)
        is_all = len(vertices) == len(self.graph)
        return Core(k, vertices, self.graph if is_all else _core.induced(self.graph, vertices))

    def _take(self, colours: list[int]) -> bool:
        count = len(set(colours))
        with self._lock:
            if is_better := count < self._best[0]:
                self._best = count, colours
        return is_better

    def _catch_up(self) -> None:
        class_of = {vertex: at for at, point in enumerate(self.board.points) for vertex in point}
        self._take(list(map(class_of.__getitem__, self.kernel.vertices)))
