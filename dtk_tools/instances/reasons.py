"""Why k solutions can cover no more. docs/proofs.md defines each reason and its fields.

An element is a soft clause or a vertex, counted from 0. A tuple is a list of literals.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from dtk_tools.native._core import Prices, Ragged

Lists = Ragged | Sequence[Sequence[int]]
# An element that is missed, or (core, n): more than n items of that earlier core are lost.
Item = int | tuple[int, int]


class Exclusive(NamedTuple):
    """No solution has two members of one set. Without any, it says that all may be covered."""

    sets: Lists = ()
    tuples: Sequence[Ragged] = ()  # further sets
    tables: bool = False  # whether the tuples of each set of columns are one too
    impossible: Collection[int] = ()


class Cores(NamedTuple):
    """Any `copies` solutions lose an item of each core, which costs its amount."""

    copies: int
    cores: Sequence[tuple[int, Sequence[Item]]]
    impossible: Collection[int]


class Priced(NamedTuple):
    """No solution costs more than `dearest`."""

    prices: Prices
    dearest: int
    cores: Cores | None = None  # which show that under the halved prices, if no search does

    def scaled_ceiling(self, k: int) -> int:
        return self.prices.slack + k * self.dearest

    def threshold(self, k: int, floor: int) -> int:
        """What each of k solutions must cost if they are to cover more than `floor`."""
        return max(0, (floor + 1) * self.prices.scale - self.scaled_ceiling(k - 1))


class Tree(NamedTuple):
    """Branch and bound over the `sets` that are dear enough to matter."""

    priced: Priced
    ceiling: int
    sets: Ragged
    steps: Sequence[Any] | None  # unless they were not recorded, or too many


class Listed(NamedTuple):
    """Each solution lies within one of the `sets`, and `reason` holds for those."""

    sets: Ragged
    reason: Reason


class Peeled(NamedTuple):
    """`reason` holds for the `vertices` and k cliques of `spare` weights, which no other outweighs."""

    vertices: Sequence[int]
    spare: Sequence[int]
    reason: Reason


class Refuted(NamedTuple):
    """So many `rows` cannot have all the `pinned` and `required` tuples."""

    rows: int
    rules: Lists
    pinned: Ragged
    required: Ragged
    renamed: Sequence[int]  # columns
    twins: Lists
    ordered: int  # the rows by which twins are sorted


class Uncolourable(NamedTuple):
    """So many solutions cannot have all the `vertices`, of which the `pinned` ones conflict."""

    colours: int
    vertices: Sequence[int]
    pinned: Sequence[int]  # places among those


class Reduced(NamedTuple):
    """One solution has a vertex for each fold, and at most all that are left."""

    steps: Lists  # a vertex to fold, or one and a neighbour that dominates it


class Restricted(NamedTuple):
    """Each element that is `alone` takes a listed set that has no other, and none of the `elements`.
    `reason` holds for those, with weights of 1, and the sets that are left."""

    alone: Sequence[int]
    elements: Sequence[int]
    reason: Reason


class Exhausted(NamedTuple):
    """The paper's search, which leaves nothing to check."""


Reason = (
    Exclusive
    | Cores
    | Priced
    | Tree
    | Listed
    | Peeled
    | Refuted
    | Uncolourable
    | Reduced
    | Restricted
    | Exhausted
)
EVERYTHING = Exclusive()


def as_json(value: Any) -> Any:
    if isinstance(value, Reason):
        fields = {key: as_json(part) for key, part in value._asdict().items()}
        return {"kind": type(value).__name__.lower()} | fields
    if isinstance(value, Prices):
        elements, prices = value.discounts()
        return {
            "scale": value.scale, "elements": elements, "prices": prices,
            "triples": value.triples(), "rebates": value.rebates.tolist(),
        }  # fmt: skip
    if isinstance(value, Ragged):
        return value.part(0, len(value))
    if value is None or isinstance(value, int | str):
        return value
    items = sorted(value) if isinstance(value, set) else list(value)
    return items if {*map(type, items)} <= {int} else list(map(as_json, items))
