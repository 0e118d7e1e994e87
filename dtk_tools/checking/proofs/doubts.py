"""The two ways for a claim to fail, and numbers and lists from a source that is not trusted."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dtk_tools.native._core import Ragged

Array = NDArray[Any]


class Wrong(Exception):
    """The claim is false."""


class Doubt(Exception):
    """The claim may be true, but that has not been shown."""


def insist(holds: object, otherwise: str) -> None:
    if not holds:
        raise Doubt(otherwise)


def whole(number: Any, below: int = 2**64) -> int:
    insist(type(number) is int and 0 <= number < below, "its reason has a number out of range")
    return int(number)


def wholes(numbers: Any, below: int = 2**64) -> list[int]:
    is_whole = type(numbers) is list and {*map(type, numbers)} <= {int}
    in_range = is_whole and (not numbers or (min(numbers) >= 0 and max(numbers) < below))
    insist(in_range, "its reason has a number out of range")
    return list(numbers)


def distinct(numbers: Any, below: int) -> list[int]:
    insist(len(set(wholes(numbers, below))) == len(numbers), "its reason lists something twice")
    return list(numbers)


def flat(lists: Ragged) -> tuple[Array, Array]:
    """All items, and for each the number of its list."""
    items, starts = lists.__getstate__()
    lengths: Array = np.diff(np.frombuffer(starts, np.uint32))
    return np.frombuffer(items, np.int32), np.arange(len(lists), dtype=np.int32).repeat(lengths)


def bits(mask: int) -> Iterator[int]:
    """
    >>> list(bits(0b1010))
    [1, 3]
    """
    while mask:
        yield (lowest := mask & -mask).bit_length() - 1
        mask ^= lowest


def as_masks(table: Array) -> list[int]:
    """Each line of truth values as the bits of a number."""
    return [int.from_bytes(line.tobytes(), "little") for line in np.packbits(table, 1, "little")]
