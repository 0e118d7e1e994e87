"""An implicit instance's tuples. Each is a prefix of values, and one bit of a mask of later ones."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, combinations, pairwise, product
from math import comb, prod
from operator import and_, or_
from random import Random

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.cubes import Cube, Cubes
from dtk_tools.checking.proofs.doubts import Array, as_masks, bits
from dtk_tools.instances.tuples.instance import TupleInstance


class Rows:
    """Each row as a mask of its variables, and each variable as a mask of its rows."""

    def __init__(self, table: Array) -> None:
        self.masks, self._holders = as_masks(table), as_masks(table.T)

    def append(self, mask: int) -> None:
        for variable in bits(mask):
            self._holders[variable] |= 1 << len(self.masks)
        self.masks.append(mask)

    def having(self, variables: Iterable[int]) -> int:
        return reduce(and_, map(self._holders.__getitem__, variables), (1 << len(self.masks)) - 1)


def table_of(lists: Sequence[Sequence[int]], num_vars: int) -> Array:
    table = np.zeros((len(lists), num_vars + 1), bool)
    for line, variables in zip(table, lists, strict=True):
        line[list(variables)] = True
    return table


class Tuples(Cubes):
    """A required row is an element that outweighs all tuples together."""

    def __init__(self, instance: TupleInstance, effort: Effort) -> None:
        stated, formula = instance.tuples, instance.formula
        listed, self.required, covered = (
            [tuple(sorted({value + 1 for value in values})) for values in some.part(0, len(some))]
            for some in (stated.listed, stated.required, stated.covered)
        )
        self.strength, self.num_shown = stated.strength, sum(stated.shown_levels)
        heavy = comb(self.num_shown, self.strength) + len(listed) + 1
        self.obligatory = heavy * len(self.required)
        weights = [1] * len(listed) + [heavy] * len(self.required)
        hard = formula.hard.part(0, len(formula.hard))
        super().__init__(effort, formula.num_vars, hard, listed + self.required, weights)
        spans = list(pairwise(accumulate(stated.levels, initial=1)))
        self._rules = self.set_columns([list(range(*span)) for span in spans])
        self._shown = self.columns[: stated.shown]
        ruled = {abs(literal) for rule in self._rules for literal in rule}
        self._free = sum(1 << x for own in self.columns if ruled.isdisjoint(own) for x in own)
        self._later = {0: (1 << self.num_shown + 1) - 2}  # the values in columns after a value's
        for column in self._shown:
            self._later |= dict.fromkeys(column, self._later[0] >> column[-1] + 1 << column[-1] + 1)
        self._existing, self._random = Rows(table_of(covered, self.num_vars)), Random(0)
        self.wanted: dict[Cube, int] = {}  # valid, and in no existing row; known after `count`

    def count(self, rows: Rows, counted: int) -> tuple[list[int], dict[Cube, int]]:
        """What each of the first `counted` legal rows adds, and what they all miss."""
        gains, missed = [0] * counted, {}
        if not self._rules:
            rows.append(self._free)
        valid: dict[Cube, int] = {}
        for size in range(self.strength):
            smaller, valid = valid, {}
            for prefix, candidates in self._extended(smaller) if size else [((), self._later[0])]:
                self.effort.go_on()
                is_last, left = size + 1 == self.strength, candidates
                masks = map(self._existing.masks.__getitem__, bits(self._existing.having(prefix)))
                new = lacking = candidates & ~reduce(or_, masks, 0) if is_last else 0
                for at in bits(rows.having(prefix)):
                    if found := left & rows.masks[at]:
                        if at < counted:
                            gains[at] += (found & lacking).bit_count()
                            lacking &= ~found
                        if not (left := left ^ found):
                            break
                valid[prefix] = candidates & ~self._impossible(prefix, left, rows)
                if wanted := valid[prefix] & new:
                    self.wanted[prefix] = wanted
                    if wanted & lacking:
                        missed[prefix] = wanted & lacking
        return gains, missed

    def _extended(self, valid: dict[Cube, int]) -> Iterator[tuple[Cube, int]]:
        """A tuple is valid only if all smaller ones within it are."""
        for shorter, mask in valid.items():
            for value in bits(mask):
                parts = combinations(prefix := (*shorter, value), len(shorter))
                yield prefix, reduce(and_, map(valid.__getitem__, parts), self._later[value])

    def _impossible(self, prefix: Cube, left: int, rows: Rows) -> int:
        """A row that SAT finds is legal with any value of a column that no rule mentions."""
        while left and (model := self.single.model([*prefix, self.single.any_of(bits(left))])):
            rows.append(mask := self._free | sum(1 << x for x in model[: self.num_vars] if x > 0))
            left &= ~mask
            wishes = {self._random.choice(column) for column in self._shown}
            self.single.prefer([x if x in wishes else -x for x in range(1, self.num_shown + 1)])
        return left

    def weight(self, cube: Cube) -> int:
        is_wanted = bool(cube) and cube[0] > 0 and self.wanted.get(cube[:-1], 0) >> cube[-1] & 1
        return super().weight(cube) + is_wanted

    def possible(self) -> int:
        return super().possible() + sum(mask.bit_count() for mask in self.wanted.values())

    def unlisted(self, columns: tuple[int, ...]) -> Iterable[Cube]:
        return (
            product(*(self.columns[at] for at in columns)) if len(columns) == self.strength else ()
        )

    def table_loss(self, k: int, skipped: Collection[tuple[int, ...]]) -> int:
        loss, firsts, size = 0, [own[0] for own in self._shown], self.num_shown // 8 + 1
        widest = max(map(len, self._shown), default=0)
        for some in combinations(range(len(firsts)), self.strength - 1) if self.strength else ():
            self.effort.go_on()
            columns = [self._shown[at] for at in some]
            if prod(map(len, columns)) * widest > k:
                masks = (self.wanted.get(prefix, 0) for prefix in product(*columns))
                packed = np.frombuffer(
                    b"".join(m.to_bytes(size, "little") for m in masks), np.uint8
                )
                values = np.unpackbits(packed, bitorder="little").reshape(-1, 8 * size)
                counts = np.add.reduceat(values.sum(0, np.int64), firsts)
                for last in np.flatnonzero(counts > k).tolist():
                    loss += 0 if (*some, last) in skipped else int(counts[last]) - k
        return loss
