"""The set covering files of OR-Library. Only the count of their numbers tells the layouts apart."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dtk_tools import limits
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native import _core
from dtk_tools.native._core import Ragged

_COUNTS = re.compile(rb"\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]*\n")
_LEAST_DOUBTED = 10  # smaller counts are as likely to be a set


def read_if_whole(source: Source, *, is_asked: bool) -> NamedSets | None:
    data, counts = source.data, _COUNTS.match(source.data)
    if is_asked or (counts and re.search(rb"\d[ \t]+\d+[ \t]+\d", data[:100_000])):
        if named := _read(source):
            return named
        if is_asked:
            raise source.error("this fits no layout of OR-Library; was it cut short?", 1)
        assert counts
        sizes, numbers = [*map(int, counts.groups())], re.findall(rb"\d{1,18}", data[:2000])[2:]
        is_within = max(map(int, numbers), default=0) <= max(100, *sizes)
        if (
            min(sizes) >= _LEAST_DOUBTED
            and is_within
            and not data.translate(None, b"0123456789 \t\n")
        ):
            source.warn(
                "these two numbers are read as a set; if they are the counts of a file from "
                "OR-Library, it is damaged, and if not, say --from lines",
                1,
            )
    return None


def _read(source: Source) -> NamedSets | None:
    import numpy as np

    if source.data.translate(None, b"0123456789 \t\n"):
        return None
    numbers = np.fromstring(source.data, np.int64, sep=" ")
    if len(numbers) < 3 or not numbers[:2].all():
        return None
    (rows, columns), rest = numbers[:2].tolist(), (numbers[2:] - 1).data
    if (sets := _lists(rest, columns, rows, columns, 0)) is not None:  # the costs, then each row
        sets = _core.transposed(sets, columns)
    elif (sets := _lists(rest, 0, columns, rows, 1)) is None:  # each column with its cost
        is_triples = len(rest) == 3 * columns and min(rest) >= 0 and max(rest) < rows
        if not is_triples or not re.match(
            rb"\s*.*(\n\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*$){2}", source.data, re.M
        ):
            return None
        triples = Ragged(rest[at : at + 3].tolist() for at in range(0, len(rest), 3))
        return _named(source, triples, rows).transposed()
    source.warn("OR-Library's costs are ignored, and each set counts as one")
    return _named(source, sets, rows)


def _lists(numbers: Sequence[int], at: int, count: int, size: int, skipped: int) -> Ragged | None:
    """Each has `skipped` numbers, its length and its items. All numbers have been lowered by one."""
    lists = Ragged()
    for _ in range(count):
        if (at := at + skipped + 1) > len(numbers):
            return None
        items = list(numbers[at : (at := at + numbers[at - 1] + 1)])
        if items and not (min(items) >= 0 and max(items) < min(size, 2**31)):
            return None
        lists.append(items)
    return lists if at == len(numbers) else None


def _named(source: Source, sets: Ragged, size: int) -> NamedSets:
    limits.require_within(size, limits.MAX_SETS, "too large a count", "check line 1", source.name)
    return NamedSets(sets, Names.counting(len(sets)), Names.counting(size))
