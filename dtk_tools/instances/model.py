"""Test models: parameters, the combinations wanted, constraints, and tests that exist already."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import NamedTuple

from dtk_tools import limits
from dtk_tools.instances.tuples.wanted import Group, require_few_values
from dtk_tools.native._core import Ragged


class Parameter(NamedTuple):
    name: str
    values: list[list[str]]  # each value's spellings: its name, then its aliases
    negative: frozenset[int] = frozenset()  # the values that are invalid on purpose
    typed: tuple[str, ...] = ()  # each value as JSON, where the model's format has types
    implies_negative: frozenset[int] = frozenset()  # of set-ups, those with a negative member
    weights: Mapping[int, int] = {}  # of the values to prefer; any other has 1

    @classmethod
    def plain(cls, name: str, values: Sequence[str]) -> Parameter:
        return cls(name, [[value] for value in values])

    def weighing(self, weights: Mapping[int, int]) -> Parameter:
        """These replace the earlier weights of their values."""
        every = sorted({**self.weights, **weights}.items())
        return self._replace(
            weights={at: min(w, limits.MAX_PREFERENCE) for at, w in every if w != 1}
        )


class Atom(NamedTuple):
    """True when the parameters in `columns` have one of the `allowed` combinations of values."""

    columns: tuple[int, ...]
    allowed: frozenset[tuple[int, ...]]


class Not(NamedTuple):
    operand: Condition


class All(NamedTuple):
    operands: list[Condition]


class AnyOf(NamedTuple):
    operands: list[Condition]


class AtLeast(NamedTuple):
    """True when `least` or more of the operands are."""

    least: int
    operands: list[Condition]


Condition = Atom | Not | All | AnyOf | AtLeast


class Constraint(NamedTuple):
    condition: Condition
    file: str
    line: int
    text: str


class Test(NamedTuple):
    """A row that will run anyway. Cells may be left open."""

    cells: dict[int, int]  # column: value
    file: str
    line: int
    optional: bool = False  # whether it may break a constraint without a warning
    closed: bool = False  # whether the features that it leaves out are off, where they can be
    positive: bool = False  # whether its open cells must not get a negative value


class Include(NamedTuple):
    """An entry of a CI matrix's `include`, after it was matched against the whole matrix."""

    rows: dict[str, list[str]] | None  # the values of the rows it extends; None if it is a job
    keys: dict[str, str]  # what it adds to each of them, or the whole job; values in JSON
    written: dict[str, str]  # the entry itself


class Cnf(NamedTuple):
    """Clauses over parameters with the values 0 and 1, where parameter i is variable i + 1."""

    clauses: Ragged
    file: str
    lines: list[int]


@dataclass
class Model:
    parameters: list[Parameter]
    strength: int | None = None  # if the file gives one
    groups: list[Group] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    existing: list[Test] = field(default_factory=list)
    case_sensitive: bool = False
    required: list[Test] = field(default_factory=list)  # rows that a suite must complete
    cnf: Cnf | None = None  # further constraints, too many to be objects
    hidden: frozenset[int] = frozenset()  # the columns whose combinations do not count
    order: list[str] | None = None  # the columns of a whole row, if not all in their order
    includes: list[Include] = field(default_factory=list)
    own_strengths: dict[int, int] = field(default_factory=dict)  # of single columns, as in PICT
    negative_prefix: str = "~"

    @classmethod
    def from_levels(cls, levels: Sequence[int]) -> Model:
        """Parameters p0, p1, ... with values 0, 1, ..."""
        require_few_values(sum(levels))
        values = {level: [[str(value)] for value in range(level)] for level in set(levels)}
        return cls([Parameter(f"p{at}", values[level]) for at, level in enumerate(levels)])

    @property
    def levels(self) -> list[int]:
        return [len(parameter.values) for parameter in self.parameters]

    @property
    def num_constraints(self) -> int:
        return len(self.constraints) + (len(self.cnf.lines) if self.cnf else 0)

    @property
    def has_negative(self) -> bool:
        return any(parameter.negative for parameter in self.parameters)

    @property
    def has_only_features(self) -> bool:
        return all(parameter.values == [["0"], ["1"]] for parameter in self.parameters)

    def key(self, name: str) -> str:
        """Names are the same if their keys are."""
        return name if self.case_sensitive else name.lower()

    def atom(self, columns: Sequence[int], test: Callable[..., bool]) -> Atom:
        """The condition `test(value of each column)`, tabulated."""
        levels = [len(self.parameters[column].values) for column in columns]
        limits.require_within(
            prod(levels), limits.MAX_ATOM_CASES,
            "one comparison ranges over too many combinations of values", "split it",
        )  # fmt: skip
        return Atom(tuple(columns), frozenset(c for c in product(*map(range, levels)) if test(*c)))


def has_value(column: int, value: int) -> Atom:
    return Atom((column,), frozenset({(value,)}))


def all_of(operands: list[Condition]) -> Condition:
    flat = [part for one in operands for part in (one.operands if isinstance(one, All) else [one])]
    return flat[0] if len(flat) == 1 else All(flat)


def any_of(operands: list[Condition]) -> Condition:
    flat = [
        part for one in operands for part in (one.operands if isinstance(one, AnyOf) else [one])
    ]
    return flat[0] if len(flat) == 1 else AnyOf(flat)


def implies(premise: Condition, conclusion: Condition) -> Condition:
    return AnyOf([Not(premise), conclusion])
