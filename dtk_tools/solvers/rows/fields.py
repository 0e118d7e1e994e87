"""Finite fields, as tables."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple


class Field(NamedTuple):
    plus: list[list[int]]
    times: list[list[int]]


def prime_and_power(size: int) -> tuple[int, int] | None:
    """
    >>> prime_and_power(9), prime_and_power(6)
    ((3, 2), None)
    """
    prime = next((divisor for divisor in range(2, size + 1) if size % divisor == 0), 0)
    power = next(power for power in range(size + 1) if prime**power >= size) if prime else 0
    return (prime, power) if prime and prime**power == size else None


def field(size: int) -> Field:
    """Elements are polynomials over a prime field, written as numbers to that base."""
    prime, power = prime_and_power(size) or (0, 0)
    digits = [tuple(reversed(one)) for one in product(range(prime), repeat=power)]
    number = {one: at for at, one in enumerate(digits)}
    plus = [
        [number[tuple((x + y) % prime for x, y in zip(a, b, strict=True))] for b in digits]
        for a in digits
    ]
    for rest in digits:  # x ** power, in a polynomial of which x generates all but 0
        powers = [digits[1]]
        for _ in range(size - 2):
            *low, top = powers[-1]
            powers.append(
                tuple((x + top * y) % prime for x, y in zip((0, *low), rest, strict=True))
            )
        if len(set(powers) - {digits[0]}) == size - 1 and rest[0]:
            break
    exponent = {number[one]: at for at, one in enumerate(powers)}
    times = [
        [a and b and number[powers[(exponent[a] + exponent[b]) % (size - 1)]] for b in range(size)]
        for a in range(size)
    ]
    return Field(plus, times)
