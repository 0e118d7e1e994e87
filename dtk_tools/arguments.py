"""Checks of what a program hands to the public calls."""

from __future__ import annotations

from collections.abc import Collection
from numbers import Integral, Real

from dtk_tools.errors import InputError


class WrongType(InputError, TypeError):
    pass


def wrong_type(name: str, value: object, wanted: str) -> WrongType:
    return WrongType(f"{name} must be {wanted}, not {type(value).__name__}")


def require(name: str, value: object, *kinds: type | None) -> None:
    if not any(value is None if kind is None else isinstance(value, kind) for kind in kinds):
        words: dict[object, str] = {Integral: "a whole number", Real: "a number", None: "None"}
        wanted = " or ".join(words.get(kind) or getattr(kind, "__name__", "") for kind in kinds)
        raise wrong_type(name, value, wanted)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} '{value}'; use one of {', '.join(choices)}")


def require_amounts(*, whole: bool = True, **amounts: float | None) -> None:
    """Each is None, or a number from 0."""
    for name, amount in amounts.items():
        require(name, amount, Integral if whole else Real, None)
        if amount is not None and not amount >= 0:
            raise InputError(f"{name} is {amount}; give 0 or more")


def require_callables(**callables: object) -> None:
    for name, value in callables.items():
        if value is not None and not callable(value):
            raise wrong_type(name, value, "a function")
