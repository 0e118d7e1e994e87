"""A model's constraints as clauses over its value variables. Value v is variable v + 1."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import accumulate, combinations, product
from math import comb
from operator import neg

from dtk_tools import limits
from dtk_tools.instances.model import All, AtLeast, Atom, Condition, Model, Not
from dtk_tools.native._core import Formula, Ragged, Weights, feature_clauses
from dtk_tools.stopping import checkpoint

# A clause in the making: for each column, the values that satisfy it, as a bit mask. A helper
# variable x is column -x, whose mask is 1 for false and 2 for true.
_Clause = dict[int, int]
# Multiplying a disjunction out needs no helper variables, which suits local search. Past this
# many clauses, helpers it is.
_MULTIPLIED_OUT = 200
_MOST_COUNTER_CELLS = 1_000_000


class RowClauses:
    def __init__(self, model: Model) -> None:
        self._levels, self._cnf = model.levels, model.cnf
        self.first = [0, *accumulate(self._levels)]
        self.num_vars = self.first[-1]
        limits.require_amount(
            sum(comb(level, 2) for level in self._levels), limits.MAX_CLAUSES // 10,
            "with so many values in one parameter, the model would need", "clauses",
            "merge values that are alike",
        )  # fmt: skip
        self.negative = [
            self.first[column] + value
            for column, parameter in enumerate(model.parameters)
            for value in sorted(parameter.negative)
        ]
        # The clauses that make an assignment a row, and those of each constraint.
        self.structure = Ragged()
        for column in range(len(self._levels)):
            self._add_exactly_one(self._variables(column))
        self.sign_rules: list[list[int]] = []
        self.all_positive = self.one_negative = 0  # variables, if the model has negative values
        if self.negative:
            self._add_sign_rules()
        self._definitions: list[_Clause] = []
        self.by_constraint = [
            self.clauses_of(constraint.condition) for constraint in model.constraints
        ]

    def rules(self) -> list[list[int]]:
        """The clauses that tie parameters to each other."""
        hard = self.formula().hard
        return hard.part(len(self.structure), len(hard))

    def formula(self) -> Formula:
        """Its solutions are the legal rows."""
        hard = Ragged()
        hard.extend(self.structure)
        for clauses in (self.sign_rules, *self.by_constraint):
            hard.extend(Ragged(clauses))
        if self._cnf:
            hard.extend(feature_clauses(self._cnf.clauses))
        return Formula(self.num_vars, hard, Ragged(), Weights([]))

    def _variables(self, column: int) -> range:
        return range(self.first[column] + 1, self.first[column + 1] + 1)

    def _add_exactly_one(self, variables: range) -> None:
        self.structure.append(variables)
        negated, starts = (
            array("i", map(neg, variables)),
            array("I", range(0, 2 * len(variables), 2)),
        )
        for seen in range(1, len(variables)):
            pairs = negated[seen - 1 : seen] * (2 * (count := len(variables) - seen))
            pairs[1::2] = negated[seen:]
            self.structure.extend(Ragged.from_bytes(pairs.tobytes(), starts[: count + 1].tobytes()))
            checkpoint(2 + count // 50)

    def _add_sign_rules(self) -> None:
        """A row has at most one negative value, and one more column that says whether it has."""
        self.all_positive, self.one_negative = self.num_vars + 1, self.num_vars + 2
        self.num_vars += 2
        self._add_exactly_one(range(self.all_positive, self.one_negative + 1))
        negative = [value + 1 for value in self.negative]
        self.sign_rules += ([-a, -b] for a, b in combinations(negative, 2))
        self.sign_rules += ([-variable, self.one_negative] for variable in negative)
        self.sign_rules.append([self.all_positive, *negative])

    def clauses_of(self, condition: Condition) -> list[list[int]]:
        self._definitions = []
        clauses = self._normal_form(condition, True) + self._definitions
        checkpoint(5 + 5 * len(clauses))
        return [list(self._literals(clause)) for clause in clauses]

    def _full(self, column: int) -> int:
        return 3 if column < 0 else (1 << self._levels[column]) - 1

    def _normal_form(self, condition: Condition, true: bool) -> list[_Clause]:
        if isinstance(condition, Not):
            return self._normal_form(condition.operand, not true)
        if isinstance(condition, Atom):
            return self._tabulated(condition, true)
        parts = []
        for operand in condition.operands:
            parts.append(self._normal_form(operand, true))
        if isinstance(condition, AtLeast):
            # Fewer than k of n are true if at least n - k + 1 are false.
            least = condition.least if true else len(parts) - condition.least + 1
            return self._counted(parts, least)
        if isinstance(condition, All) == true:
            return [clause for part in parts for clause in part]
        return self._disjunction(parts)

    def _tabulated(self, atom: Atom, true: bool) -> list[_Clause]:
        """For each combination of all columns but the last, the values that the last may have."""
        if not atom.columns:
            return [] if bool(atom.allowed) == true else [{}]
        *leading, last = atom.columns
        masks: dict[tuple[int, ...], int] = {}
        for values in atom.allowed:
            masks[values[:-1]] = masks.get(values[:-1], 0) | 1 << values[-1]
        clauses = []
        for values in product(*(range(self._levels[column]) for column in leading)):
            mask = masks.get(values, 0) ^ (0 if true else self._full(last))
            if mask != self._full(last):
                clause = {
                    c: self._full(c) ^ 1 << value for c, value in zip(leading, values, strict=True)
                }
                clauses.append({c: m for c, m in (clause | {last: mask}).items() if m})
        return clauses

    def _disjunction(self, parts: list[list[_Clause]]) -> list[_Clause]:
        if not all(parts):
            return []
        common: _Clause | None = {}
        for part in parts:
            if len(part) == 1 and common is not None:
                common = self._merged(common, part[0], in_place=True)
        clauses = [] if common is None else [common]
        for part in sorted((part for part in parts if len(part) > 1), key=len):
            if len(clauses) > 1 and len(clauses) * len(part) > _MULTIPLIED_OUT:
                part = [self._helper_for(part)]
            merged = (self._merged(one, other) for one in clauses for other in part)
            distinct = {
                frozenset(clause.items()): clause for clause in merged if clause is not None
            }
            clauses = list(distinct.values())
        if len(clauses) > _MULTIPLIED_OUT and max(map(len, clauses)) > 8:
            return [self._helper_for(clauses)]
        return clauses

    def _counted(self, parts: list[list[_Clause]], least: int) -> list[_Clause]:
        """At least `least` parts hold, by a sequential counter (Sinz, CP 2005)."""
        limits.require_within(
            max(least, 0) * (len(parts) - least + 1), _MOST_COUNTER_CELLS,
            "counting the members of a group takes too many variables", "split the group",
        )  # fmt: skip
        reached: dict[int, list[_Clause]] = {0: []}  # what says that so many of those seen hold
        for seen, part in enumerate(parts, 1):
            before, reached = reached, {0: []}
            for count in range(max(1, least - (len(parts) - seen)), min(seen, least) + 1):
                now = self._disjunction([before.get(count, [{}]), part])
                reached[count] = [self._helper_for(now + before[count - 1])]
        return reached.get(max(least, 0), [{}])

    def _merged(self, one: _Clause, other: _Clause, *, in_place: bool = False) -> _Clause | None:
        """None if it is always true."""
        merged = one if in_place else dict(one)
        for column, mask in other.items():
            merged[column] = merged.get(column, 0) | mask
            if merged[column] == self._full(column):
                return None
        return merged

    def _helper_for(self, clauses: list[_Clause]) -> _Clause:
        self.num_vars += 1
        self._definitions += (clause | {-self.num_vars: 1} for clause in clauses)
        return {-self.num_vars: 2}

    def _literals(self, clause: _Clause) -> Iterator[int]:
        for column, mask in clause.items():
            excluded = self._full(column) ^ mask
            if column < 0:
                yield column if mask == 1 else -column
            elif excluded.bit_count() == 1:
                yield -(self.first[column] + excluded.bit_length())
            else:
                yield from (x for at, x in enumerate(self._variables(column)) if mask >> at & 1)
