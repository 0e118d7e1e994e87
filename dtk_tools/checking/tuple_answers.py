"""The gate for answers to implicit instances. Their tuples are counted anew from the solutions.

Where all tuples of a strength are wanted, `missed` is the bits of native/rows/lattice.hpp, or empty.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

from dtk_tools.checking.answers import judged, require_legal
from dtk_tools.errors import InputError, SolverError, counted, log
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.notes import Total
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.families import num_candidates
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import Tuples, has_no_rules
from dtk_tools.native._core import Budget, ListCheck, Ragged
from dtk_tools.stopping import SPARED_STEPS, Stopped, checkpoint, in_time
from dtk_tools.turns import TURN_STEPS, finish, until

# Of counting, after which the rows stay in the order reached: if they are few, and otherwise.
_FEW_ROWS, _RANKING_STEPS, _BRIEF_RANKING_STEPS = 100, 300_000, 15_000

Missed = bytes | Ragged | None  # as bits, or one by one, or they are too many


class Claims(NamedTuple):
    """Of the search."""

    total: int  # the valid tuples, or unless that is `settled`, no fewer
    settled: bool
    covered: int  # at least
    bound: int
    missed: (
        Callable[[int], Missed] | None
    )  # lists the tuples that the rows miss, given their number
    unsatisfiable: bool = False


class _Count(NamedTuple):
    order: list[int]
    gains: list[int]
    missed: bytes  # of listed tuples
    whole: bool  # otherwise time ended, and the gains are too low


def make_tuple_answer(
    instance: TupleInstance,
    k: int,
    solutions: Solutions,
    claims: Claims,
    is_over: Callable[[], bool],
) -> Answer:
    """Once `is_over()` the answer says what it has had no time for, and claims nothing of that."""
    tuples = instance.tuples
    require_legal(instance, solutions)
    order, gains, missed, whole = _ranked(instance, solutions, is_over)
    if not whole:
        instance = instance.noting(unfinished="count")
        if claims.covered > sum(gains):
            total = "at most " * (not claims.settled) + f"{claims.total:,}"
            share = f"at least {claims.covered:,} of {total} tuples"
            log.warning("no time to check the search's count, by which the rows cover %s", share)
    elif sum(gains) < claims.covered:
        raise _miscount()
    elif tuples.strength and sum(gains) < claims.total:
        found = _missed(tuples, solutions, claims, claims.total - sum(gains), is_over)
        if isinstance(found, bytes):
            missed = found
        else:
            instance = instance.noting(unfinished="list", missing=found and as_lists(found))
    if tuples.strength:
        instance = instance.noting(implicit=Total(claims.settled or sum(gains) == claims.total))
    ranked = solutions.selected(order)
    needed = _holders_of_required(tuples, ranked, k)
    if not whole:  # then any row may add something, unless it repeats another
        needed.update(dict(reversed([(hash(row), at) for at, row in enumerate(ranked)])).values())
    kept = [at for at, gain in enumerate(gains) if gain or at in needed] or [0][: len(order)]
    return judged(
        instance, k, ranked.selected(kept), [gains[at] for at in kept], missed,
        claims.total, claims.bound, claims.unsatisfiable,
    )  # fmt: skip


def hasty_answer(instance: Instance, k: int, is_over: Callable[[], bool]) -> Answer:
    """For a run that ended before it could look at the tuples: random rows, if any row will do."""
    assert isinstance(instance, TupleInstance)
    tuples, random = instance.tuples, Random(0)
    is_free = has_no_rules(instance.formula, tuples) and not tuples.required
    spans = list(pairwise(accumulate(tuples.levels, initial=1)))
    cells = ([random.randrange(*span) for span in spans] for _ in range(k if is_free else 0))
    rows = Solutions.with_true(cells, instance.formula.num_vars)
    total = len(tuples.listed)
    if tuples.strength:
        total = num_candidates(tuples)
    claims = Claims(total, is_free and not tuples.covered, 0, 0, None)
    return make_tuple_answer(instance, k, rows, claims, is_over)


def _ranked(instance: TupleInstance, solutions: Solutions, is_over: Callable[[], bool]) -> _Count:
    """Sorting changes the gains, so it is repeated until they fall."""
    check, order, steps, last = instance.counter(solutions), list(range(len(solutions))), 0, None
    allowed = _RANKING_STEPS if len(order) <= _FEW_ROWS else _BRIEF_RANKING_STEPS
    while True:
        check.begin(order)
        whole = False
        while not whole and (steps < SPARED_STEPS or not is_over()):
            whole = check.run(budget := Budget(TURN_STEPS, None))
            steps += budget.used + len(order) // 5
            checkpoint(budget.used)
        count = _Count(order, gains := check.gains, getattr(check, "missed", b""), whole)
        if not whole:
            return last or count
        if gains == sorted(gains, reverse=True) or steps > allowed:
            return count
        order, last = (
            [order[at] for at in sorted(range(len(order)), key=lambda at: -gains[at])],
            count,
        )


def _missed(
    tuples: Tuples, solutions: Solutions, claims: Claims, cost: int, is_over: Callable[[], bool]
) -> Missed:
    def checked() -> Missed:
        missed = claims.missed(cost) if claims.missed else None
        if isinstance(missed, Ragged):
            if len(missed) != cost or any(_list_check(solutions, missed, tuples).gains):
                raise _miscount()
        elif missed is not None and _ones(missed) != tuples.strength * cost:
            raise _miscount()
        return missed

    try:
        return in_time(checked, is_over)
    except Stopped:
        return None


def _ones(bits: bytes) -> int:
    part, count = 1 << 20, 0
    for start in range(0, len(bits), part):
        checkpoint(part // 500)
        count += int.from_bytes(bits[start : start + part]).bit_count()
    return count


def _list_check(solutions: Solutions, listed: Ragged, tuples: Tuples) -> ListCheck:
    check = ListCheck(solutions.held, listed, sum(tuples.levels))
    check.begin(range(len(solutions)))
    finish(until(check.run))
    return check


def _miscount() -> SolverError:
    return SolverError("the rows do not cover what the search says; please report this as a bug")


def _holders_of_required(tuples: Tuples, solutions: Solutions, k: int) -> set[int]:
    check = _list_check(solutions, tuples.required, tuples)
    if solutions and b"1" in check.missed:
        raise required_rows_error(k)
    return {at for at, count in enumerate(check.gains) if count}


def required_rows_error(k: int) -> InputError:
    return InputError(
        f"the required rows did not all fit into {counted(k, 'row')}; raise -k or the time limit"
    )
