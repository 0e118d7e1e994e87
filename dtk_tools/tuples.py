"""Which combinations of values a model asks for, in the order of the soft clauses.

Values are numbered through all parameters from 0. Sets of columns go by size and then in
lexicographic order, and so do the tuples of one set.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, combinations
from math import comb

import numpy as np
from numpy.typing import NDArray

from dtk_tools import limits
from dtk_tools.model import Group
from dtk_tools.native._core import Ragged

Table = NDArray[np.int32]  # a tuple a row
Mask = NDArray[np.bool_]


def first_values(levels: Sequence[int]) -> list[int]:
    """The number of each parameter's first value, and last the number of all values."""
    return [0, *accumulate(levels)]


def candidate_tuples(levels: Sequence[int], strength: int, groups: Sequence[Group]) -> list[Table]:
    """Valid or not; a table for each strength that occurs."""
    wanted = [Group(tuple(range(len(levels))), strength), *groups]
    require_few(levels, wanted)
    tables = []
    for size in sorted({group.strength for group in wanted}):
        parts = [_column_sets(group) for group in wanted if group.strength == size]
        for group in groups:
            if size == strength and group.replaces and group.strength < strength:
                parts[0] = parts[0][~np.isin(parts[0], group.columns).all(axis=1)]
        sets = parts[0] if len(parts) == 1 else np.unique(np.concatenate(parts), axis=0)
        tables.append(_tuples_of(levels, sets))
    return tables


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
    limits.require_within(
        cells, limits.MAX_TUPLE_CELLS, "its tuples have too many values in all", advice
    )


def _column_sets(group: Group) -> Table:
    flat = chain.from_iterable(combinations(sorted(group.columns), group.strength))
    return np.fromiter(flat, np.int32).reshape(-1, group.strength)


def _tuples_of(levels: Sequence[int], sets: Table) -> Table:
    sizes, first = np.array(levels, np.int32), np.array(first_values(levels), np.int32)
    counts = sizes[sets].prod(axis=1)
    rest = np.arange(counts.sum(), dtype=np.int32) - np.repeat(
        counts.cumsum() - counts, counts
    ).astype(np.int32)
    table = np.empty((len(rest), sets.shape[1]), np.int32)
    for place in reversed(range(sets.shape[1])):
        columns = np.repeat(sets[:, place], counts)
        rest, value = np.divmod(rest, sizes[columns])
        table[:, place] = first[columns] + value
    return table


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


def within(table: Table, values: Iterable[int], num_values: int) -> Mask:
    """The tuples that have no value but these."""
    present = np.zeros(num_values, bool)
    present[list(values)] = True
    return np.asarray(present[table].all(axis=1))


def selected(tables: Sequence[Table], bits: bytes) -> list[Table]:
    """The tuples for which `bits`, which runs through all tables, has a 1."""
    mask = np.frombuffer(bits, np.uint8) == ord("1")
    ends = list(accumulate(map(len, tables)))
    return [table[part] for table, part in zip(tables, np.split(mask, ends[:-1]), strict=True)]
