"""Solutions: one spelled out as bytes, and many held as what they contain."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

from dtk_tools.native._core import HeldSolutions

# One assignment, as on a `v` line: b"0" or b"1" for each variable.
Solution = bytes
TRUE = ord("1")
_BATCH, _BATCH_BYTES = 64, 1 << 26  # of those that are spelled out together


class Solutions(Sequence[Solution]):
    """To a caller, a list of bytes. Each is made when it is asked for.

    >>> some = Solutions.with_true([[1, 3], [2]], 3)
    >>> some == [b"101", b"010"], some[-1], some.true_variables(0)
    (True, b'010', [1, 3])
    """

    def __init__(self, held: HeldSolutions) -> None:
        self.held, self.num_vars = held, held.num_vars

    @classmethod
    def of(cls, solutions: Iterable[Solution], num_vars: int) -> Solutions:
        return cls(HeldSolutions.of_digits(list(solutions), num_vars))

    @classmethod
    def with_true(cls, variables: Iterable[Sequence[int]], num_vars: int) -> Solutions:
        return cls(HeldSolutions.of_true(list(variables), num_vars))

    def selected(self, order: Sequence[int]) -> Solutions:
        return Solutions(self.held.selected(order))

    def first_variables(self, at: int, size: int) -> bytes:
        return self.held.spelled(at, at + 1, size)[0]

    def true_variables(self, at: int, last: int | None = None) -> list[int]:
        return self.held.true_variables(at, self.num_vars if last is None else last, True)

    def abridged(self, at: int) -> list[int]:
        """The true variables, but for counters and tuples' own, which follow from the others."""
        return self.held.true_variables(at, self.num_vars, False)

    def __len__(self) -> int:
        return len(self.held)

    @overload
    def __getitem__(self, at: int) -> Solution: ...
    @overload
    def __getitem__(self, at: slice) -> list[Solution]: ...
    def __getitem__(self, at: int | slice) -> Solution | list[Solution]:
        places = range(len(self))[at]
        if isinstance(places, range):
            return list(self.selected(places))
        return self.first_variables(places, self.num_vars)

    def __iter__(self) -> Iterator[Solution]:
        step = max(1, min(_BATCH, _BATCH_BYTES // (1 + self.num_vars)))
        for first in range(0, len(self), step):
            yield from self.held.spelled(first, min(first + step, len(self)), self.num_vars)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Solutions | list):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __add__(self, other: Iterable[Solution]) -> list[Solution]:
        return [*self, *other]

    def __radd__(self, other: Iterable[Solution]) -> list[Solution]:
        return [*other, *self]

    def __repr__(self) -> str:
        return (
            repr(list(self)) if len(self) * self.num_vars < 10**6 else f"<{len(self):,} solutions>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Solutions.of, (list(self), self.num_vars)


def holds(solution: Solution, literal: int) -> bool:
    return (solution[abs(literal) - 1] == TRUE) == (literal > 0)


def true_variables(bits: bytes) -> list[int]:
    """
    >>> true_variables(b"1001")
    [1, 4]
    """
    found = []
    at = 0
    while at := bits.find(b"1", at) + 1:
        found.append(at)
    return found
