"""Stated tuples as families of tables, no two of which share one."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from math import comb
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.instances.tuples.wanted import (
    Tuples,
    count_tuples,
    largest_table,
    require_few_bits,
)
from dtk_tools.native._core import Scope

Columns = frozenset[int]
_ADVICE = "lower -t, or split the model"


class Family(NamedTuple):
    """Each set of `strength` of the columns has a table, unless it lies within an excluded set."""

    columns: Columns
    strength: int
    excluded: list[Columns]


def families(tuples: Tuples) -> list[Family]:
    every, strength = frozenset(range(tuples.shown)), tuples.strength
    replaced = [frozenset(g.columns) for g in tuples.groups if g.replaces and g.strength < strength]
    groups = {(frozenset(g.columns), g.strength): None for g in tuples.groups}
    found: list[Family] = []
    larger: dict[int, list[Columns]] = {strength: []}  # than their strength
    for columns, size in sorted(groups, key=lambda group: -len(group[0])):
        if size != strength or _overlaps(columns, replaced, size):
            found.append(
                Family(columns, size, _overlaps(columns, larger.setdefault(size, []), size))
            )
            larger[size] += [columns] if len(columns) > size else []
    others = [*replaced, *(family.columns for family in found if family.strength == strength)]
    return [Family(every, strength, _overlaps(every, others, strength)), *found]


def _overlaps(columns: Columns, others: Iterable[Columns], size: int) -> list[Columns]:
    shared = (columns & other for other in others)
    return list(dict.fromkeys(some for some in shared if len(some) >= size))


def num_candidates(tuples: Tuples) -> int:
    """Valid or not."""

    @cache
    def count(columns: Columns, size: int, *excluded: Columns) -> int:
        if columns in excluded:
            return 0
        return count_tuples([tuples.levels[at] for at in columns], size) - sum(
            count(own, size, *_overlaps(own, excluded[:at], size))
            for at, own in enumerate(excluded)
        )

    return sum(count(columns, size, *excluded) for columns, size, excluded in families(tuples))


def levels_of(tuples: Tuples, family: Family) -> list[int]:
    return [tuples.levels[column] for column in family.columns]


def least_rows(tuples: Tuples) -> int:
    """That cover them, if all are valid and wanted."""
    return max(
        0 if family.excluded else largest_table(levels_of(tuples, family), family.strength)
        for family in families(tuples)
    )


def scope_of(tuples: Tuples) -> Scope:
    every = families(tuples)
    return Scope(
        [sorted(family.columns) for family in every],
        [family.strength for family in every],
        [list(map(sorted, family.excluded)) for family in every],
        tuples.positive,
        tuples.negative,
        tuples.covered,
    )


def required_weight(tuples: Tuples) -> int:
    """The search takes a required row for a tuple that outweighs all others together."""
    if tuples.groups:
        return num_candidates(tuples) + 1
    return comb(sum(tuples.shown_levels), tuples.strength) + len(tuples.listed) + 1


def require_few_for_columns(tuples: Tuples) -> None:
    """That the tuples can be had a column at a time."""
    every = families(tuples)
    highest = max(family.strength for family in every)
    limits.require_within(highest, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
    if highest == 2 and tuples.is_plain:
        require_few_bits(sum(tuples.shown_levels), 2)
    need = "its parameters would have"
    limits.require_amount(
        sum(tuples.shown_levels), limits.MAX_COLUMN_VALUES, need, "values", _ADVICE
    )
    many = f"the model has too many tuples of strength {highest}"
    limits.require_within(num_candidates(tuples), limits.MAX_STATED_TUPLES, many, _ADVICE)
    tables, bits = [0] * tuples.shown, [0] * tuples.shown
    for family in every:
        widest, size = sorted(levels_of(tuples, family), reverse=True), family.strength - 1
        cells = largest_table(widest, size)
        need = f"{size} of its parameters would have"
        limits.require_amount(cells, limits.MAX_COMBINATIONS, need, "combinations", _ADVICE)
        lasts = {level: at for at, level in enumerate(widest)}
        most = {
            n: count_tuples(widest[:at], size) << (n - 1).bit_length() for n, at in lasts.items()
        }
        for column in family.columns:
            tables[column] += comb(len(widest) - 1, size)
            bits[column] += most[tuples.levels[column]]
    need = "one of its parameters would be in"
    limits.require_amount(
        max(tables), limits.MAX_COLUMN_TABLES, need, "sets of parameters", _ADVICE
    )
    need, megabytes = "the tuples of one of its parameters would take", -(-max(bits) // 8_000_000)
    limits.require_amount(megabytes, limits.MAX_COLUMN_BITS // 8_000_000, need, "MB", _ADVICE)
