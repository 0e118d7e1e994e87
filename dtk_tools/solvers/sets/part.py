"""Some of the listed sets, on which a search or a proof works."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from dtk_tools.instances.formula import as_lists
from dtk_tools.native import _core
from dtk_tools.native._core import Ragged, SwapSearch, Weights
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.sets import tunables
from dtk_tools.solvers.sets.shape import Sets
from dtk_tools.turns import TURN_STEPS, Turn, Work


class Part:
    """`sets` stand for the shape's at the places `kept`. Those `taken` are in every answer."""

    def __init__(
        self,
        shape: Sets,
        kept: Sequence[int],
        sets: Ragged,
        weights: Weights,
        taken: Sequence[int] = (),
    ) -> None:
        self._shape, self._kept, self.taken = shape, kept, taken
        self.sets, self.weights = sets, weights

    def only(self, places: Sequence[int]) -> Part:
        kept, sets = [self._kept[at] for at in places], _core.selected(self.sets, places)
        return Part(self._shape, kept, sets, self.weights, self.taken)

    def points(self, places: Sequence[int]) -> list[Point]:
        whole = [*self.taken, *map(self._kept.__getitem__, places)]
        return [*as_lists(_core.selected(self._shape.sets, whole))]

    def places(self, points: Sequence[Point]) -> list[int]:
        """Of those that it has."""
        wanted = set(self._shape.native.places(points))
        return (
            sorted(wanted)
            if self.sets is self._shape.sets
            else [at for at, own in enumerate(self._kept) if own in wanted]
        )

    def search(self, random: Random) -> SwapSearch:
        return SwapSearch(self.sets, self._holders, self.weights, random.getrandbits(63))

    @cached_property
    def _holders(self) -> Ragged:
        return _core.transposed(self.sets, len(self.weights))


class Residue(NamedTuple):
    """As dominance.hpp defines it."""

    taken: Sequence[int]
    alone: Sequence[int]
    kept: Sequence[int]
    elements: Sequence[int]
    sets: Ragged


def reduced(board: Board, shape: Sets, *, is_for_all: bool) -> Work[Residue]:
    """Without what is dominated, as far as that is quick to see."""
    sets, weights = shape.sets, shape.weights
    if len(sets) > tunables.MOST_COMPARED and not (is_for_all and weights.has_zero):
        return Residue([], [], range(len(sets)), range(len(weights)), sets)
    dominance = _core.Dominance(sets, weights, is_for_all)
    left, is_done = tunables.REDUCING_STEPS + sets.num_items // 10, False
    while left > 0 and not is_done:
        is_done = dominance.run(budget := board.budget(TURN_STEPS))
        left -= budget.used
        yield Turn(budget.used)
    result = dominance.result()
    return Residue(*(getattr(result, field) for field in Residue._fields))
