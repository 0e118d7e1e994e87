"""The gate for answers to implicit instances. Their tuples are counted anew from the solutions.

Where all tuples of a strength are wanted, `missed` is the bits of native/rows/lattice.hpp, or empty.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

from dtk_tools.errors import InputError, SolverError, counted, log
from dtk_tools.instances.answer import Answer, judged, require_legal
from dtk_tools.instances.formula import (
    Instance,
    Notes,
    Solution,
    Tuples,
    as_lists,
    holds,
    with_true,
)
from dtk_tools.instances.tuples.validity import count_tuples, has_no_rules
from dtk_tools.native._core import Budget, ListCheck, TupleCheck
from dtk_tools.stopping import SPARED_STEPS, Stopped, checkpoint, in_time

_RANKING_STEPS = 300_000  # of counting, after which the rows stay in the order reached
_TURN_STEPS = 25_000


class Claims(NamedTuple):
    """Of the search."""

    total: int  # the valid tuples, or unless that is `settled`, no fewer
    settled: bool
    covered: int  # at least
    bound: int
    missed: Callable[[], bytes] | None  # lists the tuples that the rows miss
    unsatisfiable: bool = False


class _Count(NamedTuple):
    order: list[int]
    gains: list[int]
    missed: bytes  # of listed tuples
    whole: bool  # otherwise time ended, and the gains are too low


def make_tuple_answer(
    instance: Instance,
    k: int,
    solutions: list[Solution],
    claims: Claims,
    is_over: Callable[[], bool],
) -> Answer:
    """Once `is_over()` the answer says what it has had no time for, and claims nothing of that."""
    tuples = instance.implicit
    assert tuples is not None
    require_legal(instance, solutions)
    order, gains, missed, whole = _ranked(tuples, solutions, is_over)
    notes: Notes = {}
    if not whole:
        notes["unfinished"] = "count"
        if claims.covered > sum(gains):
            share = f"{claims.covered:,} of {claims.total:,} tuples"
            log.warning("no time to check the search's count, by which the rows cover %s", share)
    elif sum(gains) < claims.covered:
        raise _miscount()
    elif tuples.strength and sum(gains) < claims.total:
        try:
            missed = _missed(claims, tuples.strength * (claims.total - sum(gains)), is_over)
        except Stopped:
            notes["unfinished"] = "list"
    if tuples.strength:
        notes["implicit"] = {"settled": claims.settled or sum(gains) == claims.total}
    needed = {
        _first_with(solutions, order, row, k) for row in as_lists(tuples.required) if solutions
    }
    if not whole:
        needed.update(
            {solutions[number]: at for at, number in reversed([*enumerate(order)])}.values()
        )
    kept = [at for at, gain in enumerate(gains) if gain or at in needed] or [0][: len(order)]
    return judged(
        instance._replace(notes=instance.notes | notes), k, [solutions[order[at]] for at in kept],
        [gains[at] for at in kept], missed, claims.total, claims.bound, claims.unsatisfiable,
    )  # fmt: skip


def hasty_answer(instance: Instance, k: int, is_over: Callable[[], bool]) -> Answer:
    """For a run that ended before it could look at the tuples: random rows, if any row will do."""
    tuples, random, rows = instance.implicit, Random(0), []
    assert tuples is not None
    is_free = has_no_rules(instance.formula, tuples) and not tuples.required
    spans = list(pairwise(accumulate(tuples.levels, initial=1)))
    for _ in range(k if is_free else 0):
        rows.append(
            with_true((random.randrange(*span) for span in spans), instance.formula.num_vars)
        )
    total = len(tuples.listed)
    if tuples.strength:
        total = count_tuples(tuples.levels[: tuples.shown], tuples.strength)
    claims = Claims(total, is_free and not tuples.covered, 0, 0, None)
    return make_tuple_answer(instance, k, rows, claims, is_over)


def covered_by(tuples: Tuples, solutions: list[Solution]) -> int:
    return sum(_ranked(tuples, solutions, bool, 0).gains)


def _ranked(
    tuples: Tuples,
    solutions: list[Solution],
    is_over: Callable[[], bool],
    most: int = _RANKING_STEPS,
) -> _Count:
    """Sorting changes the gains, so it is repeated until they fall, for about `most` steps."""
    check: TupleCheck | ListCheck
    if tuples.strength:
        shown = sum(tuples.levels[: tuples.shown])
        check = TupleCheck(solutions, tuples.covered, shown, tuples.strength)
    else:
        check = ListCheck(solutions, tuples.listed, sum(tuples.levels))
    order, steps, last = list(range(len(solutions))), 0, None
    while True:
        check.begin(order)
        whole = False
        while not whole and (steps < SPARED_STEPS or not is_over()):
            whole = check.run(budget := Budget(_TURN_STEPS, None))
            steps += budget.used + len(order) // 5
            checkpoint(budget.used)
        count = _Count(order, gains := check.gains, getattr(check, "missed", b""), whole)
        if not whole:
            return last or count
        if gains == sorted(gains, reverse=True) or steps > most:
            return count
        order, last = (
            [order[at] for at in sorted(range(len(order)), key=lambda at: -gains[at])],
            count,
        )


def _missed(claims: Claims, ones: int, is_over: Callable[[], bool]) -> bytes:
    def checked() -> bytes:
        if claims.missed is None:
            raise Stopped
        missed, part, count = claims.missed(), 1 << 20, 0
        for start in range(0, len(missed), part):
            checkpoint(part // 500)
            count += int.from_bytes(missed[start : start + part]).bit_count()
        if count != ones:
            raise _miscount()
        return missed

    return in_time(checked, is_over)


def _miscount() -> SolverError:
    return SolverError("the rows do not cover what the search says; please report this as a bug")


def _first_with(solutions: list[Solution], order: list[int], row: list[int], k: int) -> int:
    for at, number in enumerate(order):
        if all(holds(solutions[number], value + 1) for value in row):
            return at
    raise InputError(
        f"the required rows did not all fit into {counted(k, 'row')}; raise -k or the time limit"
    )
