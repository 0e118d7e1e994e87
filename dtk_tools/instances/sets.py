"""Listed sets with their names, and the instance that stands for them."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Existing, Notes
from dtk_tools.native import _core
from dtk_tools.native._core import Ragged, Weights


class NamedSets(NamedTuple):
    sets: Ragged
    names: Names
    elements: Names
    weights: Weights | None = None
    had_sets: Collection[int] = ()
    had_elements: Collection[int] = ()

    def transposed(self) -> NamedSets:
        return NamedSets(_core.transposed(self.sets, len(self.elements)), self.elements, self.names)

    def encoded(self) -> Instance:
        """Set i is variable i + 1. What is had already has no soft clause."""
        sets, elements, existing = self.sets, self.elements.runs, None
        weights = self.weights or Weights([1] * len(self.elements))
        if self.had_sets or self.had_elements:
            had = {*self.had_elements}.union(*map(sets.__getitem__, self.had_sets))
            existing = Existing(len(self.had_sets), weights.of_union([[*had]]))
            left = [at for at in range(len(weights)) if at not in had]
            holders = _core.selected(_core.transposed(sets, len(weights)), left)
            sets, weights = (
                _core.transposed(holders, len(sets)),
                Weights([weights[e] for e in left]),
            )
            elements = [name for at, name in enumerate(self.elements) if at not in had]
        notes = Notes("sets", names=elements, sets=self.names.runs, existing=existing)
        return ClauseInstance(_core.encode_sets(sets, weights), notes)
