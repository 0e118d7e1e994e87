"""Which rows an entry of `include` or `exclude` matches, by the rules of GitHub's runner.

Those are in actions/runner, MatrixBuilder.cs: each leaf of the entry must be `==` to what the
row has at the same path.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from dtk_tools.errors import InputError
from dtk_tools.formats.models.documents import Scalar, as_number

# The rows that have, in each of these columns, one of these values.
Box = dict[int, frozenset[int]]
_NULL = Scalar("null", "null", None)
_MOST_STEPS = 5_000_000


def is_expression(value: Any) -> bool:
    return isinstance(value, Scalar) and "${{" in value.text


def key_among(keys: Iterable[str], wanted: str) -> str | None:
    """Keys ignore case, but one that is spelled alike comes first."""
    alike = [key for key in keys if _folded(key) == _folded(wanted)]
    return wanted if wanted in alike else next(iter(alike), None)


def unknowns(value: Any, wanted: Any) -> list[Scalar] | None:
    """None if they do not match. Else the expressions that may yet keep them from it."""
    found: list[Scalar] = []
    for own, leaf in _leaves(value, wanted):
        expressions = list(filter(is_expression, (leaf, own)))
        if not expressions and not _equal(own, leaf):
            return None
        if len(expressions) < 2 or own.text != leaf.text:
            found += expressions
    return found


def _leaves(value: Any, wanted: Any) -> Iterator[tuple[Any, Scalar]]:
    if isinstance(wanted, Scalar):
        yield value, wanted
        return
    for key, part in wanted.items() if isinstance(wanted, dict) else enumerate(wanted):
        yield from _leaves(_inside(value, str(key)), part)


def _inside(value: Any, key: str) -> Any:
    """As `value[key]` in an expression, where what is missing is null."""
    if isinstance(value, dict):
        own = key_among(value, key)
        return _NULL if own is None else value[own]
    if isinstance(value, list):
        return value[int(at)] if 0 <= (at := _coerced(key)) < len(value) else _NULL
    return value if is_expression(value) else _NULL


def _equal(own: Any, leaf: Scalar) -> bool:
    if not isinstance(own, Scalar):
        return False
    if isinstance(own.value, str) and isinstance(leaf.value, str):
        return _folded(own.value) == _folded(leaf.value)
    return _coerced(own.value) == _coerced(leaf.value)


def _coerced(value: str | float | bool | None) -> float:
    if not isinstance(value, str):
        return float(value or 0)
    if (text := value.strip()) in ("Infinity", "-Infinity"):
        return float(text)
    number = as_number(text or "0")
    return math.nan if number is None else number


def _folded(text: str) -> str:
    """Letter by letter, so that ß is not ss."""
    return "".join(upper if len(upper := letter.upper()) == 1 else letter for letter in text)


def surviving(box: Box, excluded: Sequence[Box], levels: Sequence[int]) -> Box | None:
    """A part of `box` of which no row is excluded, or None if all its rows are."""
    whole = {column: frozenset(range(level)) for column, level in enumerate(levels)} | box
    pending, steps = [(whole, excluded)] if all(whole.values()) else [], 0
    while pending:
        part, threats = pending.pop()
        if (steps := steps + len(part) + len(threats)) > _MOST_STEPS:
            raise InputError("the entries of 'exclude' are too entangled to follow; merge some")
        threats = [one for one in threats if all(part[c] & values for c, values in one.items())]
        if not threats:
            return part
        escapes = ({c: part[c] - one[c] for c in one if part[c] - one[c]} for one in threats)
        for column, values in min(escapes, key=len).items():
            pending.append((part | {column: values}, threats))
            part = part | {column: part[column] - values}
    return None
