"""Any formula as hard clauses and weighted cubes: sets of literals that a solution must all have."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain, combinations
from typing import Any

from dtk_tools.checking.proofs.asking import EASY, HARD, Asker, Clause, Effort
from dtk_tools.checking.proofs.doubts import insist, wholes
from dtk_tools.checking.proofs.prices import Prices
from dtk_tools.native._core import Formula

Cube = tuple[int, ...]  # ascending


class Cubes:
    def __init__(
        self, effort: Effort, num_vars: int, hard: list[list[int]], cubes: list[Cube], weights: list[int]
    ) -> None:  # fmt: skip
        self.effort, self.num_vars, self.hard = effort, num_vars, hard
        self.cubes, self.weights = cubes, weights  # of the elements
        self.listed: Counter[Cube] = Counter()
        for cube, weight in zip(cubes, weights, strict=True):
            self.listed[cube] += weight
        self.impossible: set[Cube] = set()
        self.seen: set[Cube] = set()  # in legal solutions
        self.columns: list[list[int]] = []
        self.defined: dict[int, Cube] = {}  # the variables that were replaced by cubes

    @staticmethod
    def of(formula: Formula, effort: Effort) -> Cubes:
        hard, soft = (clauses.part(0, len(clauses)) for clauses in (formula.hard, formula.soft))
        num_vars, cubes, defined = formula.num_vars, list[Cube](), _definitions(hard, soft)
        hard = [clause for clause in hard if not clause or -min(clause) not in defined]
        for clause in soft:
            if len(set(clause)) == 1:
                cubes.append(defined.get(clause[0], (clause[0],)))
            else:
                cubes.append((num_vars := num_vars + 1,))
                hard.append([-num_vars, *clause])
        space = Cubes(effort, num_vars, hard, cubes, formula.weights.tolist())
        space.defined = defined
        space.impossible = {cube for cube, clause in zip(cubes, soft, strict=True) if not clause}
        return space

    def weight(self, cube: Cube) -> int:
        return 0 if cube in self.impossible else self.listed[cube]

    def possible(self) -> int:
        """The weight that is not known to be beyond every solution."""
        return sum(self.listed.values()) - sum(self.listed[cube] for cube in self.impossible)

    def table_loss(self, k: int, skipped: Collection[tuple[int, ...]]) -> int:
        """What k solutions miss of the tuples that are not listed, but for some sets of columns."""
        return 0

    def unlisted(self, columns: tuple[int, ...]) -> Iterable[Cube]:
        return ()

    def cube(self, literals: Any) -> Cube:
        insist(0 not in wholes([abs(x) for x in literals], self.num_vars + 1), "0 is no literal")
        return tuple(sorted(set(literals)))

    def set_columns(self, columns: Sequence[Any]) -> list[list[int]]:
        """Each must have the clauses that give it one value. Returns the others, the rules."""
        self.columns = [wholes(column, self.num_vars + 1) for column in columns]
        values = list(chain(*self.columns))
        insist(len(set(values)) == len(values), "its columns overlap")
        pairs = (frozenset((-a, -b)) for own in self.columns for a, b in combinations(own, 2))
        needed, clauses = {*pairs, *map(frozenset, self.columns)}, list(map(frozenset, self.hard))
        insist(needed.issubset(clauses), "the clauses do not give each column one value")
        return [list(clause) for clause in clauses if clause not in needed]

    def asker(self, topic: str, name: str = HARD, copies: int = 1) -> Asker:
        asker = Asker(self.effort, topic, copies * self.num_vars, name)
        asker.add(self.hard)
        for copy in range(1, copies):
            asker.add(self.in_copy(clause, copy) for clause in self.hard)
        return asker

    def in_copy(self, literals: Clause, copy: int) -> list[int]:
        shift = copy * self.num_vars
        return [x + shift if x > 0 else x - shift for x in literals]

    @cached_property
    def single(self) -> Asker:
        return self.asker("one-solution", EASY)

    def rule_out(self, elements: Any) -> None:
        if cubes := {self.cubes[at] for at in wholes(elements, len(self.cubes))} - self.impossible:
            asker = self.asker("impossible")
            some = asker.any_of([asker.all_of(cube) for cube in sorted(cubes)])
            asker.refute([some], "a soft clause that its reason calls impossible is not")
            self.impossible |= cubes

    def settle(self) -> None:
        """After this, each cube with weight is known to be possible or impossible."""
        left = {cube for cube in self.listed if self.weight(cube)} - self.seen
        wishes = {cube: self.single.all_of(cube) for cube in sorted(left)}
        while wishes:
            self.single.prefer(list(wishes.values()))
            model = self.single.model([self.single.any_of(wishes.values())])
            if model is None:
                return self.impossible.update(wishes)
            self.seen.update(filter(set(model).issuperset, wishes))
            wishes = {cube: wish for cube, wish in wishes.items() if cube not in self.seen}

    def require_exclusive(self, cubes: Sequence[Cube]) -> None:
        column_of = {x: at for at, column in enumerate(self.columns) for x in column}
        tables = {frozenset(map(column_of.get, cube)) for cube in cubes}
        if len(tables) == 1 and None not in tables.pop() and len(set(cubes)) == len(cubes):
            return  # any two differ in a column
        earlier: list[int] = []
        for cube in cubes:
            own = self.single.all_of(cube)
            if earlier:
                self.single.refute(
                    [own, *earlier], "a solution has two members of an exclusive set"
                )
            earlier = [self.single.any_of([own, *earlier])]

    def require_within(self, sets: list[list[int]], prices: Prices, threshold: int) -> None:
        """Every solution, whatever it costs."""
        asker = self.asker("listed")
        wishes = {at: asker.all_of(cube) for at, cube in enumerate(self.cubes) if self.weights[at]}
        asker.add([wishes[at] for at in wishes.keys() - members] for members in sets)
        asker.refute([], "a solution lies outside the sets that its reason lists")


def _definitions(hard: list[list[int]], soft: list[list[int]]) -> dict[int, Cube]:
    """Soft variables that only imply some others. Each can be true just when all those are."""
    if not all(len(clause) <= 1 and min(clause, default=1) > 0 for clause in soft):
        return {}
    implied = {x: set[int]() for x in {*chain(*soft)}.difference(chain(*hard))}
    for clause in hard:
        for literal in clause:
            if -literal in implied:
                if len(clause) != 2 or max(clause) < 0:
                    return {}
                implied[-literal].add(max(clause))
    return {variable: tuple(sorted(others)) for variable, others in implied.items()}
