"""The rows of an answer in the user's order: the kept ones, the required ones, and the rest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from dtk_tools.instances.answer import Answer
from dtk_tools.instances.model import Model
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.problems.models.keeping import Keeping
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

Wanted = Sequence[Sequence[int]]  # rows, whole or partial, as the variables of their values


class Arrangement:
    def __init__(self, instance: TupleInstance, model: Model, kept: Keeping | None) -> None:
        """The instance may have the model's columns in another order, and more."""
        self._instance, self.old = instance, kept.old if kept else None
        self._repeats = bool(kept and kept.is_intact)
        tests = [test for test in model.required if not test.optional]
        self._required = self._variables(model, [test.cells for test in tests])
        self._kept = self._variables(kept.model, [t.cells for t in kept.tests]) if kept else []
        for row, test in zip(self._kept, kept.tests if kept else (), strict=True):
            row += [sum(instance.tuples.levels) - 1] * test.positive  # the sign is the last column
        self.num_kept = len(set(map(frozenset, self._kept)))
        guesses = self._variables(model, kept.guesses) if kept else []
        self.starts = [self._start(guesses)] if guesses else []

    def _variables(self, model: Model, rows: Sequence[Mapping[int, int]]) -> list[list[int]]:
        notes = self._instance.notes
        spelled = notes.shown + (notes.hidden or []) if rows else []
        starts = accumulate((len(values) for _, values in spelled), initial=1)
        first = {name: start for (name, _), start in zip(spelled, starts, strict=False)}
        names = [parameter.name for parameter in model.parameters]
        return [[first[names[column]] + value for column, value in row.items()] for row in rows]

    def _start(self, guesses: Wanted) -> Solutions:
        formula, rows = self._instance.formula, []
        sat = Sat.of(formula)
        for kept, guess in zip(self._kept, guesses, strict=True):
            if finish(sat.solve(sorted({*kept, *guess}))) or finish(sat.solve(kept)):
                rows.append(sat.solution(formula.num_vars))
        return Solutions.of(dict.fromkeys(rows), formula.num_vars)

    def of(self, answer: Answer, k: int | None, *, thins: bool) -> tuple[Answer, list[int]]:
        """Also the old row from which each of the first rows comes. If it `thins`, a further row
        goes that adds nothing to those."""
        if not answer.solutions or not (self._kept or self._required):
            return answer, []
        holders = list(_holders(answer.solutions, [*self._kept, *self._required]))
        places = _matched(holders[: len(self._kept)], 0)
        if self._repeats and (k is None or len(answer.solutions) + places.count(None) <= k):
            places = [
                _lowest(own) if at is None else at for at, own in zip(places, holders, strict=False)
            ]
        first = [at for at in places if at is not None]
        first += _further(holders[len(self._kept) :], sum(1 << at for at in set(first)))
        origins = [row for row, at in enumerate(places) if at is not None]
        return _arranged(self._instance, answer, first, thins=thins), origins


def _further(holders: list[int], taken: int) -> Iterator[int]:
    """A solution for each of these rows that none of the `taken` has."""
    holders = [own for own in holders if own and not own & taken]
    for at, own in zip(_matched(holders, taken), holders, strict=True):
        at = _lowest(own) if at is None and not own & taken else at
        if at is not None and not taken >> at & 1:
            taken |= 1 << at
            yield at


def _holders(solutions: Solutions, rows: Wanted) -> Iterator[int]:
    """For each row, a bit for each solution that has it."""
    bits = {x: bytearray(1 + len(solutions) // 8) for x in set().union(*rows)}
    last = max(bits, default=0)
    for at in range(len(solutions)):
        for x in bits.keys() & solutions.true_variables(at, last):
            bits[x][at // 8] |= 1 << at % 8
    having = {x: int.from_bytes(own, "little") for x, own in bits.items()}
    for row in rows:
        common = (1 << len(solutions)) - 1
        for x in row:
            common &= having[x]
        yield common


def _matched(holders: list[int], taken: int) -> list[int | None]:
    """Each row gets a solution of its own while there is one, and those with least choice first."""
    chosen: list[int | None] = [None] * len(holders)
    for row in sorted(range(len(holders)), key=lambda row: holders[row].bit_count()):
        if (at := _lowest(holders[row] & ~taken)) is not None:
            chosen[row], taken = at, taken | 1 << at
    return chosen


def _lowest(bits: int) -> int | None:
    return (bits & -bits).bit_length() - 1 if bits else None


def _arranged(instance: TupleInstance, answer: Answer, first: list[int], *, thins: bool) -> Answer:
    """With these solutions first. If it `thins`, others go that then add nothing."""
    order = [*first, *sorted(set(range(len(answer.solutions))).difference(first))]
    if order == list(range(len(answer.solutions))):
        return answer
    rows, is_counted = answer.solutions.selected(order), answer.notes.unfinished != "count"
    gains = instance.gains(rows) if is_counted else [0] * len(rows)
    may_go = thins and is_counted
    kept = [at for at, gain in enumerate(gains) if gain or at < len(first) or not may_go]
    return answer._replace(
        k=len(kept) if answer.notes.fewest else answer.k,
        solutions=rows.selected(kept),
        gains=[gains[at] for at in kept],
    )
