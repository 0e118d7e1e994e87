"""Vertex names. Runs of consecutive numbers are kept as ranges, in memory and in streams."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from dtk_tools.native._core import Graph

WHOLE = re.compile(r"0|[1-9][0-9]{0,17}")

# A name, or [first, last] for the numbers from first to last.
Run = str | list[int]


class Names:
    """
    >>> names = Numbers.of([1, 2, 3, 7])
    >>> names.runs, names[3], len(names)
    ([[1, 3], '7'], '7', 4)
    """

    def __init__(self, runs: list[Run]) -> None:
        self.runs = runs
        self._starts: Sequence[int] = range(len(runs) + 1)
        self._are_single = {*map(type, runs)} <= {str}
        if self._are_single:
            return
        sizes = [1 if isinstance(run, str) else run[1] - run[0] + 1 for run in runs]
        if min(sizes, default=1) < 1:
            raise ValueError("a range of names is empty")
        self._starts = [0, *accumulate(sizes)]

    @classmethod
    def counting(cls, size: int, first: int = 1) -> Names:
        return cls([[first, first + size - 1]] if size else [])

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, vertex: int) -> str:
        at = vertex if self._are_single else bisect_right(self._starts, vertex) - 1
        run = self.runs[at]
        return run if isinstance(run, str) else str(run[0] + vertex - self._starts[at])

    def __iter__(self) -> Iterator[str]:
        for run in self.runs:
            yield from [run] if isinstance(run, str) else map(str, range(run[0], run[1] + 1))


class Numbers(Names):
    """Names that are all plain whole numbers, in ascending order."""

    def __init__(self, ranges: list[tuple[int, int]]) -> None:
        super().__init__([[first, last] if first < last else str(first) for first, last in ranges])
        self._ranges = ranges
        self.top = ranges[-1][1] if ranges else 0

    @classmethod
    def of(cls, ascending: Iterable[int]) -> Numbers:
        ranges: list[tuple[int, int]] = []
        for number in ascending:
            follows = ranges and ranges[-1][1] == number - 1
            ranges.append((ranges.pop()[0] if follows else number, number))
        return cls(ranges)

    def __contains__(self, name: object) -> bool:
        if not isinstance(name, str) or not WHOLE.fullmatch(name):
            return False
        at = bisect_right(self._ranges, int(name), key=lambda run: run[0])
        return at > 0 and int(name) <= self._ranges[at - 1][1]


class NamedGraph(NamedTuple):
    graph: Graph
    names: Names
