"""Finds by SAT which combinations of values no legal row has, implied exclusions included."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, compress
from random import Random

from dtk_tools.errors import InputError
from dtk_tools.model import Constraint, Model
from dtk_tools.problems.constraints import RowClauses
from dtk_tools.solvers.engine.work import finish
from dtk_tools.solvers.sat.solver import Sat

Values = tuple[int, ...]  # ascending
_SHOWN_CONSTRAINTS = 5
_AS_FLAGS = bytes.maketrans(b"01", b"\0\1")


class Validity:
    """Every row that SAT finds is kept as a witness, so most tuples need no call of their own."""

    def __init__(self, clauses: RowClauses, *, positive_rows: bool = False) -> None:
        self._first = clauses.first
        self._sat = Sat(clauses.num_vars)
        for clause in (*clauses.structure, *clauses.rules()):
            self._sat.add(clause)
        if positive_rows:
            self._sat.add([clauses.all_positive])
        self._components = _tied_columns(clauses)
        self._rows_with = [0] * self._first[-1]  # for each value, its witnesses as a bit mask
        self._next_row = 1
        self._random = Random(0)
        self.excluded: set[Values] = set()

    def allows(self, values: Iterable[int]) -> bool:
        return bool(finish(self._sat.solve([value + 1 for value in values])))

    def explore(self, columns: Iterable[int], strength: int) -> None:
        """Adds to `excluded` a part of each invalid tuple of up to `strength` of these columns."""
        wanted = set(columns)
        for component in self._components:
            tied = sorted(component & wanted)
            values = [
                v for column in tied for v in range(self._first[column], self._first[column + 1])
            ]
            for size in range(1, min(strength, len(tied)) + 1):
                self._extend((), values, size, tied)
                values = [value for value in values if (value,) not in self.excluded]

    def _extend(self, prefix: Values, later: list[int], size: int, columns: list[int]) -> None:
        """Settles the tuples of `size` that start with a valid prefix. Smaller ones are settled."""
        rows_with, witnesses = self._rows_with, self._witnesses(prefix)
        if len(prefix) == size - 1:
            for value in later:
                if not witnesses & rows_with[value] and self._settle((*prefix, value), columns):
                    witnesses = self._witnesses(prefix)
            return
        for value in later:
            if witnesses & rows_with[value]:
                next_column = self._first[bisect_right(self._first, value)]
                self._extend(
                    (*prefix, value), later[bisect_right(later, next_column - 1) :], size, columns
                )

    def _witnesses(self, values: Values) -> int:
        rows = -1
        for value in values:
            rows &= self._rows_with[value]
        return rows

    def _settle(self, values: Values, columns: list[int]) -> bool:
        """Finds a witness, or else excludes the values. Says whether it found one."""
        if values in self.excluded or not all(
            map(self._witnesses, combinations(values, len(values) - 1))
        ):
            return False
        first, random = self._first, self._random
        if not self.allows(values):
            self.excluded.add(values)
            return False
        solution = self._sat.solution(first[-1])
        for value in compress(range(first[-1]), solution.translate(_AS_FLAGS)):
            self._rows_with[value] |= self._next_row
        self._next_row <<= 1
        # The next witness should be unlike this one.
        phases = []
        for column in columns:
            chosen = random.randrange(first[column], first[column + 1])
            phases += [
                v + 1 if v == chosen else -v - 1 for v in range(first[column], first[column + 1])
            ]
        self._sat.prefer(phases)
        return True


def _tied_columns(clauses: RowClauses) -> list[set[int]]:
    """Constrained columns, grouped so that no clause ties one group to another."""
    first = clauses.first
    leader: dict[int, int] = {}

    def find(node: int) -> int:
        while leader.setdefault(node, node) != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for clause in clauses.rules():
        # Helper variables are nodes too, below 0.
        nodes = [bisect_right(first, x - 1) - 1 if x <= first[-1] else -x for x in map(abs, clause)]
        for node in nodes:
            leader[find(node)] = find(nodes[0])
    groups: dict[int, set[int]] = {}
    for node in sorted(node for node in leader if node >= 0):
        groups.setdefault(find(node), set()).add(node)
    return list(groups.values())


def conflicting(model: Model, clauses: RowClauses, values: Sequence[int] = ()) -> list[Constraint]:
    """Constraints that together allow no row with these values, and of which none is spare."""
    sat = Sat(clauses.num_vars)
    for clause in (*clauses.structure, *clauses.sign_rules, *([value + 1] for value in values)):
        sat.add(clause)
    switches = {sat.new_var(): constraint for constraint in model.constraints}
    for switch, own in zip(switches, clauses.by_constraint, strict=True):
        for clause in own:
            sat.add([-switch, *clause])
    finish(sat.solve(list(switches)))
    needed = sorted(sat.core())
    for switch in list(needed):
        rest = [other for other in needed if other != switch]
        if finish(sat.solve(rest, 100_000)) is False:
            needed = rest
    return [switches[switch] for switch in needed]


def quote(constraints: Sequence[Constraint]) -> str:
    def shown() -> Iterator[str]:
        for constraint in constraints[:_SHOWN_CONSTRAINTS]:
            text = constraint.text if len(constraint.text) <= 100 else constraint.text[:97] + "..."
            yield f"`{text}` (line {constraint.line})"
        if len(constraints) > _SHOWN_CONSTRAINTS:
            yield f"{len(constraints) - _SHOWN_CONSTRAINTS} more"

    return " and ".join(shown())


def no_row_error(model: Model, clauses: RowClauses) -> InputError:
    culprits = conflicting(model, clauses)
    verb = "conflict" if len(culprits) > 1 else "cannot hold"
    message = f"the constraints allow no row: {quote(culprits)} {verb}; relax one"
    return (
        InputError(message, culprits[0].file, culprits[0].line) if culprits else InputError(message)
    )
