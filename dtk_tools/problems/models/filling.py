"""Further random rows, until a suite has as many as were asked for."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate, islice
from random import Random

from dtk_tools.checking.answers import require_legal
from dtk_tools.errors import counted, log
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.solutions import Solution, Solutions, true_variables
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.solvers.solving import Request, search
from dtk_tools.stopping import Stopped, checkpoint, in_time
from dtk_tools.turns import finish

# Rows that are drawn in vain before SAT is told to avoid the last, which slows all later draws.
_REPEATS = 20


def filled(
    instance: TupleInstance, answer: Answer, k: int, control: Control, random: Random
) -> Answer:
    """Each new row is legal, and unlike all others."""
    more, is_whole = _more_rows(instance, answer.solutions, k, control, random)
    rows = Solutions.of(answer.solutions + more, answer.num_vars)
    require_legal(instance, rows)
    if answer.cost and more:  # the new rows may cover some of what was missed
        request = Request(k, threads=1, max_steps=0, certify=answer.notes.reasons is not None)
        recounted = search(instance, request, control, [rows])
        if recounted.covered > answer.covered:
            return filled(instance, recounted, k, control, random)
        if recounted.notes.unfinished == "count" or control.is_overdue():
            rows, is_whole = answer.solutions, False
    size = sum(len(values) for _, values in instance.notes.shown)
    distinct = counted(
        len({rows.first_variables(at, size) for at in range(len(rows))}), "distinct row"
    )
    if not is_whole:
        log.warning("--fill was stopped at %s of %s", counted(len(rows), "row"), f"{k:,}")
    elif len(rows) < k and instance.notes.set_ups:
        log.warning(
            "the set-ups of the sub-models allow only %s; --sub-models tuples may allow more",
            distinct,
        )
    elif len(rows) < k:
        log.warning("the model has only %s", distinct)
    gains = answer.gains + [0] * (len(rows) - len(answer.gains))
    return answer._replace(k=k, solutions=rows, gains=gains).noting(fewest=None, keeps_rows=True)


def _more_rows(
    instance: TupleInstance, given: Solutions, k: int, control: Control, random: Random
) -> tuple[list[Solution], bool]:
    """Also whether there was the time to find all that there are."""
    found: list[Solution] = []
    draws, is_whole = islice(_new_rows(instance, given, random), k - len(given)), False
    with suppress(Stopped):
        in_time(lambda: found.extend(draws), control.is_overdue)
        is_whole = True
    return found.copy(), is_whole


def _new_rows(instance: TupleInstance, given: Solutions, random: Random) -> Iterator[Solution]:
    formula, levels = instance.formula, instance.tuples.levels[: len(instance.notes.shown)]
    *firsts, size = accumulate(levels, initial=0)
    weight_of = dict(instance.notes.preferred or ())
    spans = map(range, firsts, [*firsts[1:], size])
    odds = [
        [weight_of.get(x, 1) for x in span] if weight_of.keys() & span else [] for span in spans
    ]
    sat, seen, repeats = Sat.of(formula), {row[:size] for row in given}, 0
    while True:
        wishes = list(range(-1, -size - 1, -1))
        for first, level, own in zip(firsts, levels, odds, strict=True):
            value = random.choices(range(level), own)[0] if own else random.randrange(level)
            wishes[first + value] *= -1
        sat.prefer(wishes)
        checkpoint(10 + size // 3)
        if not finish(sat.solve()):
            return
        row = sat.solution(formula.num_vars)
        if row[:size] not in seen:
            seen.add(row[:size])
            repeats = 0
            yield row
        elif (repeats := repeats + 1) > _REPEATS:
            sat.add([-variable for variable in true_variables(row[:size])])
