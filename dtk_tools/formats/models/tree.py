"""Feature trees, whichever file they come from."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb

from dtk_tools.errors import suggestion
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import (
    All,
    AnyOf,
    AtLeast,
    Condition,
    Constraint,
    Model,
    Parameter,
    has_value,
    implies,
)
from dtk_tools.instances.tuples.wanted import require_few_values

# Listed clauses need no helper variables, which suits local search. Past these, a rule counts.
_MOST_LISTED, _MOST_LISTED_PAIRS = 5_000, 2_000_000


class Tree:
    """The root is on, a child implies its parent, and a group's rule holds where the parent is on."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._model = Model([], case_sensitive=True)
        self._column_of: dict[str, int] = {}
        self._abstract: set[int] = set()
        self._parents: set[int] = set()

    def add(self, name: str, parent: int | None, *, abstract: bool, line: int = 0) -> int:
        if not name or name in self._column_of:
            raise self._source.error(
                f"a second feature '{name}', or one without a name; rename it", line
            )
        column = self._column_of[name] = len(self._model.parameters)
        require_few_values(2 * column)
        self._model.parameters.append(Parameter.plain(name, "01"))
        self._abstract |= {column} if abstract else set()
        if parent is None:
            self.constrain(has_value(column, 1), f"{name} is the root", line)
        else:
            self._parents.add(parent)
            self.constrain(_some_of([column], [parent]), f"{name} needs its parent", line)
        return column

    def group(
        self, parent: int, children: Sequence[int], least: int, most: int, line: int = 0
    ) -> None:
        size, name = len(children), self._model.parameters[parent].name
        if least > size:
            return self.constrain(has_value(parent, 0), f"{name} has too few children", line)
        most = min(most, size)
        rules = _at_least(least, children, 1, unless_off=[parent])
        rules += _at_least(size - most, children, 0, unless_off=[])
        text = f"{name} has {least} to {most} of its group"
        if least == size:
            text = f"{name} needs {', '.join(self._model.parameters[at].name for at in children)}"
        if rules:
            self.constrain(All(rules), text, line)

    def feature(self, name: str, line: int = 0) -> Condition:
        if name not in self._column_of:
            advice = suggestion(name, self._column_of, "declare it first")
            raise self._source.error(f"unknown feature '{name}'; {advice}", line)
        return has_value(self._column_of[name], 1)

    def constrain(self, condition: Condition, text: str, line: int) -> None:
        self._model.constraints.append(Constraint(condition, self._source.name, line, text))

    def model(self, features: str) -> Model:
        hidden = {"all": set(), "concrete": self._abstract, "leaves": self._parents}[features]
        if len(hidden) == len(self._model.parameters):
            raise self._source.error("no feature counts; add one, or use --features all")
        self._model.hidden = frozenset(hidden)
        return self._model


def _at_least(
    least: int, columns: Sequence[int], value: int, unless_off: Sequence[int]
) -> list[Condition]:
    """So many columns have the value: any set that leaves out fewer has one that does."""
    excuses: list[Condition] = [has_value(column, 0) for column in unless_off]
    members: list[Condition] = [has_value(column, value) for column in columns]
    size = len(columns) - least + 1
    if size > 1 and comb(len(columns), size) > (_MOST_LISTED_PAIRS if size == 2 else _MOST_LISTED):
        return [AnyOf([*excuses, AtLeast(least, members)])]
    return [AnyOf([*excuses, *some]) for some in combinations(members, size)]


def _some_of(off: Sequence[int], on: Sequence[int]) -> Condition:
    return AnyOf(
        [*(has_value(column, 0) for column in off), *(has_value(column, 1) for column in on)]
    )


def equivalent(one: Condition, other: Condition) -> Condition:
    return All([implies(one, other), implies(other, one)])
