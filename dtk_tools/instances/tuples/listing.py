"""Which combinations of values a model asks for, in the order of the soft clauses.

Values are numbered through all parameters from 0. Sets of columns go by size and then in
lexicographic order, and so do the tuples of one set.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import accumulate, chain, combinations, groupby, islice
from math import comb

import numpy as np
from numpy.typing import NDArray

from dtk_tools import limits
from dtk_tools.instances.tuples.wanted import Group
from dtk_tools.native._core import Ragged
from dtk_tools.stopping import checkpoint

Table = NDArray[np.int32]  # a tuple a row
Mask = NDArray[np.bool_]
_SETS, _CELLS = 20_000, 400_000  # of columns, and values, that are listed between checkpoints


def first_values(levels: Sequence[int]) -> list[int]:
    """The number of each parameter's first value, and last the number of all values."""
    return [0, *accumulate(levels)]


def candidate_tuples(
    levels: Sequence[int], strength: int, groups: Sequence[Group]
) -> Iterator[Table]:
    """Valid or not, in tables of one strength and a modest size."""
    wanted = [Group(tuple(range(len(levels))), strength), *groups]
    require_few(levels, wanted)
    replaced = [set(g.columns) for g in groups if g.replaces and g.strength < strength]
    for size in sorted({group.strength for group in wanted}):
        parts: list[Iterator[tuple[int, ...]]] = [
            combinations(sorted(group.columns), size) for group in wanted if group.strength == size
        ]
        if size == strength and replaced:
            parts[0] = (own for own in parts[0] if not any(g.issuperset(own) for g in replaced))
        sets = parts[0] if len(parts) == 1 else (own for own, _ in groupby(merge(*parts)))
        while len(some := np.fromiter(chain.from_iterable(islice(sets, _SETS)), np.int32)):
            yield from _tuples_of(levels, some.reshape(-1, size))


def require_few(levels: Sequence[int], groups: Sequence[Group]) -> None:
    advice = "lower -t, or split the model"
    for_all = cells = 0
    for columns, strength, _ in groups:
        limits.require_within(strength, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
        counts = [1] + [0] * strength  # of the tuples of each size among the columns so far
        for seen, column in enumerate(columns, 1):
            for size in range(min(strength, seen), 0, -1):
                counts[size] += counts[size - 1] * levels[column]
            if counts[strength] > 10**24:
                break
        for_all, cells = for_all + counts[strength], cells + strength * counts[strength]
    limits.require_within(for_all, limits.MAX_TUPLES, "the model has too many tuples", advice)
    need = f"listed one by one, its {for_all:,} tuples would have"
    limits.require_amount(cells, limits.MAX_TUPLE_CELLS, need, "values", advice)


def _tuples_of(levels: Sequence[int], sets: Table) -> Iterator[Table]:
    sizes, first = np.array(levels, np.int32), np.array(first_values(levels), np.int32)
    ends = sizes[sets].prod(axis=1).cumsum()
    starts, step = np.concatenate([[0], ends[:-1]]), _CELLS // sets.shape[1]
    for start in range(0, ends[-1], step):
        counts = np.clip(ends, start, start + step) - np.clip(starts, start, start + step)
        rest = (np.arange(start, start + counts.sum()) - np.repeat(starts, counts)).astype(np.int32)
        table = np.empty((len(rest), sets.shape[1]), np.int32)
        for place in reversed(range(sets.shape[1])):
            rest, value = np.divmod(rest, np.repeat(sizes[sets[:, place]], counts))
            table[:, place] = np.repeat(first[sets[:, place]], counts) + value
        checkpoint(table.size // 50)
        yield table


def as_ragged(table: Table) -> Ragged:
    starts = np.arange(len(table) + 1, dtype=np.uint32) * np.uint32(table.shape[1])
    return Ragged.from_bytes(table.astype(np.int32).tobytes(), starts.tobytes())


def in_lattice(bits: bytes, levels: Sequence[int], strength: int) -> Table:
    """The tuples that are set in the bits of lattice.hpp, in the order of the soft clauses."""
    num_values = sum(levels)
    words = -(-num_values // 64)
    if bits and len(bits) != 8 * words * comb(num_values, strength - 1):
        raise ValueError("the bits do not fit the model")
    flat = np.frombuffer(bits, "<u8")
    places = np.flatnonzero(flat)
    which, bit = np.nonzero(
        np.unpackbits(flat[places].view(np.uint8), bitorder="little").reshape(-1, 64)
    )
    line, word = np.divmod(places[which], words)
    values = [64 * word + bit]
    for size in range(strength - 1, 0, -1):
        below = np.array([min(comb(value, size), 2**62) for value in range(num_values)])
        values.append(np.searchsorted(below, line, side="right") - 1)
        line = line - below[values[-1]]
    table = np.column_stack(values[::-1])[values[0] > values[1]].astype(np.int32)
    columns = np.repeat(np.arange(len(levels)), levels)[table]
    return np.asarray(table[np.lexsort([*table.T[::-1], *columns.T[::-1]])])


def selected(tables: Sequence[Table], bits: bytes) -> list[Table]:
    """The tuples for which `bits`, which runs through all tables, has a 1."""
    return masked(tables, np.frombuffer(bits, np.uint8) == ord("1"))


def masked(tables: Sequence[Table], mask: Mask) -> list[Table]:
    ends = list(accumulate(map(len, tables)))
    return [table[part] for table, part in zip(tables, np.split(mask, ends[:-1]), strict=True)]
