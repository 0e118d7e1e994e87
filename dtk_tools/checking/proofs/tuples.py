"""An implicit instance's tuples. Each is a prefix of values, and one bit of a mask of later ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, combinations, pairwise, product
from math import comb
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
        self._sizes = {self.strength, *(group.strength for group in stated.groups)}
        heavy = sum(comb(self.num_shown, size) for size in self._sizes) + len(listed) + 1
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
        self._groups = [
            (sum(1 << x for at in columns for x in self._shown[at]), size, replaces)
            for columns, size, replaces in stated.groups
        ]
        self._negative, self._positive = sum({2 << v for v in stated.negative}), stated.positive + 1
        self._existing, self._random = Rows(table_of(covered, self.num_vars)), Random(0)
        self.wanted: dict[Cube, int] = {}  # valid, and in no existing row; known after `count`

    def count(self, rows: Rows, counted: int) -> tuple[list[int], dict[Cube, int]]:
        """What each of the first `counted` legal rows adds, and what they all miss."""
        gains, missed = [0] * counted, dict[Cube, int]()

        def valid_of(prefix: Cube, sign: Cube, candidates: int, asked: int) -> int:
            own, left = prefix + sign, candidates
            masks = map(self._existing.masks.__getitem__, bits(self._existing.having(own)))
            new = lacking = asked and asked & candidates & ~reduce(or_, masks, 0)
            for at in bits(rows.having(own)):
                if found := left & rows.masks[at]:
                    if at < counted:
                        gains[at] += (found & lacking).bit_count()
                        lacking &= ~found
                    if not (left := left ^ found):
                        break
            valid = candidates & ~self._impossible(own, left, rows)
            if wanted := valid & new:
                self.wanted[prefix] = self.wanted.get(prefix, 0) | wanted
                if wanted & lacking:
                    missed[prefix] = missed.get(prefix, 0) | wanted & lacking
            return valid

        if not self._rules:
            rows.append(self._free)
        valid: dict[Cube, int] = {}
        for size in range(max(self._sizes)):
            smaller, valid = valid, {}
            for prefix, candidates in self._extended(smaller) if size else [((), self._later[0])]:
                self.effort.go_on()
                asked, needed = self._asked(prefix)
                is_unsigned = self._negative and not any(self._negative >> x & 1 for x in prefix)
                signed = asked & ~self._negative if is_unsigned else 0
                valid[prefix] = valid_of(prefix, (), candidates & needed, asked ^ signed)
                if signed:
                    valid_of(prefix, (self._positive,), valid[prefix] & signed, signed)
        return gains, missed

    def _asked(self, prefix: Cube) -> tuple[int, int]:
        """The values with which it is a tuple of the model, and those with which it is part of one."""
        size, mask = len(prefix) + 1, sum(1 << x for x in prefix) if self._groups else 0
        every, asked, needed = -(size == self.strength), 0, -(size <= self.strength)
        for values, strength, replaces in self._groups:
            if values & mask == mask:
                every &= ~values if replaces and strength < self.strength else -1
                asked |= values if size == strength else 0
                needed |= values if size <= strength else 0
        return asked | every, needed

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
        return product(*(self.columns[at] for at in columns)) if len(columns) in self._sizes else ()

    def table_loss(self, k: int, skipped: Collection[tuple[int, ...]]) -> int:
        loss, firsts, size = 0, [own[0] for own in self._shown], self.num_shown // 8 + 1
        column_of = {x: at for at, column in enumerate(self._shown) for x in column}
        widest, tables = max(map(len, self._shown), default=0), defaultdict(list)
        for prefix, mask in self.wanted.items() if widest ** max(self._sizes) > k else ():
            tables[tuple(map(column_of.__getitem__, prefix))].append(mask)
        for some, masks in tables.items():
            self.effort.go_on()
            if len(masks) * widest > k:
                packed = np.frombuffer(
                    b"".join(m.to_bytes(size, "little") for m in masks), np.uint8
                )
                values = np.unpackbits(packed, bitorder="little").reshape(-1, 8 * size)
                counts = np.add.reduceat(values.sum(0, np.int64), firsts)
                for last in np.flatnonzero(counts > k).tolist():
                    loss += 0 if (*some, last) in skipped else int(counts[last]) - k
        return loss
