"""Which tuples an implicit instance wants covered, and how many they are."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, prod
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.native._core import Formula, Ragged


class Group(NamedTuple):
    """All combinations of `strength` values within `columns` are wanted."""

    columns: tuple[int, ...]
    strength: int  # 0 for the model's own
    replaces: bool = False  # whether the model's own strength stops applying within the group


class Tuples(NamedTuple):
    """What an implicit instance wants covered, in place of soft clauses.

    Values are numbered through all columns from 0, and value v is variable v + 1.
    """

    levels: list[int]  # the number of values in each column
    shown: int  # the first so many columns count
    strength: int  # all valid tuples of this size among them are wanted; 0 for none
    covered: Ragged  # rows, whole or partial, whose tuples of that size are not
    listed: Ragged  # further wanted tuples
    required: Ragged  # partial rows that an answer must complete
    groups: Sequence[Group] = ()  # which want tuples of their own
    # A tuple without one of these values counts only in a positive row. The last column says which
    # rows are, and `covered` rows have a value in it.
    negative: Sequence[int] = ()

    @property
    def is_plain(self) -> bool:
        return not (self.groups or self.negative)

    @property
    def positive(self) -> int:
        """The value, or -1 if all rows are."""
        return sum(self.levels) - 2 if self.negative else -1

    @property
    def shown_levels(self) -> list[int]:
        return self.levels[: self.shown]


def count_tuples(levels: Sequence[int], strength: int) -> int:
    """Valid or not.

    >>> count_tuples([2, 3, 4], 2)
    26
    """
    counts = [1] + [0] * strength  # of each size, among the columns so far
    for level in levels:
        for size in range(strength, 0, -1):
            counts[size] += counts[size - 1] * level
    return counts[strength]


def has_no_rules(formula: Formula, tuples: Tuples) -> bool:
    """Whether it has no clause but those that give each column one value."""
    return len(formula.hard) == sum(1 + comb(level, 2) for level in tuples.levels)


def lattice_words(num_values: int, strength: int) -> int:
    return (
        comb(num_values, strength - 1) * (-(-num_values // 64) + strength // 2) if strength else 0
    )


def require_few_bits(num_values: int, strength: int) -> None:
    limits.require_within(strength, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
    limits.require_amount(
        -(-8 * lattice_words(num_values, strength) // 10**6), 8 * limits.MAX_IMPLICIT_WORDS // 10**6,
        f"the tuples of strength {strength} would take", "MB", "lower -t, or split the model",
    )  # fmt: skip


def fits_in_bits(levels: Sequence[int], strength: int) -> bool:
    return lattice_words(sum(levels), strength) <= limits.MAX_IMPLICIT_WORDS


def is_sparse(levels: Sequence[int], strength: int) -> bool:
    """A high strength on few columns has far fewer tuples than lines of bits."""
    return count_tuples(levels, strength) <= lattice_words(sum(levels), strength) // 8


def largest_table(levels: Sequence[int], strength: int) -> int:
    """Without constraints, no fewer rows can cover all tuples."""
    return prod(sorted(levels, reverse=True)[:strength])


def require_few_values(count: int) -> None:
    limits.require_within(count, limits.MAX_VALUES, "the model has too many values", "split it")
