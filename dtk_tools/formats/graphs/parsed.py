"""What each graph reader is given, and what it returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dtk_tools.instances.graphs.names import Names
from dtk_tools.native._core import EdgeList


class Choices(NamedTuple):
    """What the user has settled. None leaves it to be recognised."""

    header: bool | None = None
    columns: Sequence[str | int] | None = None
    separator: str | None = None
    comments: bool | None = None
    label: str | None = None
    threshold: float | None = None
    at_most: float | None = None
    score: str | None = None

    @property
    def bound(self) -> str:
        """The option that asks for scores, or "" if none does."""
        if self.threshold is not None:
            return "--threshold"
        return "" if self.at_most is None else "--at-most"


class Parsed(NamedTuple):
    format: str
    edges: EdgeList
    names: Names
    remarks: Sequence[str] = ()  # for the summary line: what was skipped or assumed
    both_ways: bool = False  # the format lists each edge twice
    unused_scores: bool = False  # the edges were listed with scores, which no option asked for


def from_lists(format: str, lists: Iterable[Sequence[str]]) -> Parsed:
    """Each list is a vertex and its neighbours."""
    number: dict[str, int] = {}
    ends: list[int] = []
    for names in lists:
        vertex, *others = (number.setdefault(name, len(number)) for name in names)
        ends += (end for other in others for end in (vertex, other))
    return Parsed(format, EdgeList(len(number), ends), Names(list(number)), both_ways=True)


def distinct_names(labels: list[str], ids: list[str], remarks: list[str]) -> Names:
    if len(set(labels)) == len(labels):
        return Names(list(labels))
    remarks.append("labels repeat, so vertices go by their ids")
    return Names(list(ids))
