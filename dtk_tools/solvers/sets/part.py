"""Some of the listed sets, on which a search or a proof works."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from random import Random

from dtk_tools.native import _core
from dtk_tools.native._core import Ragged, Residue, SwapSearch, Weights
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
        whole = self._shape.sets
        return [whole[at] for at in (*self.taken, *map(self._kept.__getitem__, places))]

    def places(self, points: Sequence[Point]) -> list[int]:
        """Of those that it has."""
        wanted = set(self._shape.native.places(points))
        return [at for at, own in enumerate(self._kept) if own in wanted]

    def search(self, random: Random) -> SwapSearch:
        return SwapSearch(self.sets, self._holders, self.weights, random.getrandbits(63))

    @cached_property
    def _holders(self) -> Ragged:
        return _core.transposed(self.sets, len(self.weights))


def reduced(board: Board, shape: Sets, *, is_for_all: bool) -> Work[Residue]:
    """Without what is dominated, as far as that is quick to see."""
    dominance = _core.Dominance(shape.sets, shape.weights, is_for_all)
    left, is_done = tunables.REDUCING_STEPS, False
    while left > 0 and not is_done:
        is_done = dominance.run(budget := board.budget(TURN_STEPS))
        left -= budget.used
        yield Turn(budget.used + shape.sets.num_items // 1000)
    return dominance.result()
