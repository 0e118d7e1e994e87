"""A test suite in one call: the three stages of the pipeline, without the text between them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import NamedTuple

from dtk_tools.checking.tuple_answers import hasty_answer
from dtk_tools.errors import InputError, NoAnswer, counted
from dtk_tools.formats.models.old_suite import OldSuite
from dtk_tools.formats.source import PathLike
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.model import Model
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import count_tuples
from dtk_tools.native._core import Ragged
from dtk_tools.problems.models.arranging import Arrangement
from dtk_tools.problems.models.covering import implicit_instance, stated_instance
from dtk_tools.problems.models.filling import filled
from dtk_tools.problems.models.keeping import keeping
from dtk_tools.problems.models.pict_meanings import with_own_strengths
from dtk_tools.problems.models.set_ups import with_set_ups
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request, earlier_solutions, search
from dtk_tools.stopping import Stopped, in_time

# The default effort: for any model, for each of its tuples, and at most.
_LEAST_STEPS, _STEPS_PER_TUPLE, _MOST_STEPS = 800_000, 25, 25_000_000


class Wishes(NamedTuple):
    strength: int
    fill: bool = False
    set_ups: bool = False  # whether sub-models mean what they do in PICT
    start: Sequence[PathLike] = ()
    lists_missed: bool = False
    old: OldSuite | None = None  # whose rows are to be kept
    warns: bool = True  # of values that no row can have


class Suite(NamedTuple):
    instance: TupleInstance
    answer: Answer
    old: OldSuite | None = None
    origins: Sequence[int] = ()  # the old row from which each of the first rows comes


def make_suite(model: Model, wishes: Wishes, request: Request, control: Control) -> Suite:
    """Without a time limit the effort is counted, so that the suite is the same everywhere."""
    if wishes.old and request.k is not None and len(wishes.old.rows) > request.k:
        rows = counted(len(wishes.old.rows), "row")
        raise InputError(f"the suite to keep has {rows}, more than k; raise -k, or remove some")
    try:
        instance, arrangement, steps = in_time(
            lambda: _prepared(model, wishes, request.seed), control.is_overdue
        )
    except Stopped:
        return _in_haste(model, wishes, request.k, control)
    earlier = [*arrangement.starts, *earlier_solutions(instance, wishes.start)]
    if not control.has_limit:
        steps = steps if request.max_steps is None else request.max_steps
        request = request._replace(max_steps=steps)
    if request.k == 0:
        return _no_rows(instance, request, control)
    answer = search(
        instance,
        request.checked(),
        control,
        earlier,
        repeats=not control.has_limit,
        lists_missed=wishes.lists_missed,
        enough=max(1, arrangement.num_kept),
    )
    answer, origins = arrangement.of(answer, request.k, thins=True)
    if wishes.fill and request.k is not None and answer.status in ("optimal", "feasible"):
        answer = filled(instance, answer, request.k, control, Random(request.seed))
        answer, origins = arrangement.of(answer, request.k, thins=False)
    return Suite(instance, answer, arrangement.old, origins)


def _prepared(model: Model, wishes: Wishes, seed: int) -> tuple[TupleInstance, Arrangement, int]:
    kept = keeping(model, wishes.old) if wishes.old and wishes.old.rows else None
    instance, steps = _encoded(kept.model if kept else model, wishes, seed)
    return instance, Arrangement(instance, model, kept), steps


def _encoded(model: Model, wishes: Wishes, seed: int) -> tuple[TupleInstance, int]:
    """With the default effort for it."""
    size, set_ups = len(model.parameters), wishes.set_ups and any(g.replaces for g in model.groups)
    if set_ups:
        model = with_set_ups(model, wishes.strength, seed)
    levels = [level for at, level in enumerate(model.levels) if at not in model.hidden]
    model, strength = with_own_strengths(model, min(wishes.strength, len(levels)))
    instance = implicit_instance(model, strength, warns=wishes.warns and not set_ups)
    if set_ups:
        instance = instance.noting(set_ups=sum(model.levels[size:]))
    return instance, min(
        _LEAST_STEPS + _STEPS_PER_TUPLE * count_tuples(levels, strength), _MOST_STEPS
    )


def _in_haste(model: Model, wishes: Wishes, k: int | None, control: Control) -> Suite:
    """Where any k rows will do, they can be had without listing the tuples."""
    has_more = model.groups or model.own_strengths or model.existing or model.required or wishes.old
    if k and wishes.strength > 1 and not (has_more or model.num_constraints or model.has_negative):
        with suppress(Stopped):
            instance = in_time(
                lambda: stated_instance(model, wishes.strength), control.is_past_counting
            )
            return Suite(instance, hasty_answer(instance, k, control.is_past_counting))
    raise NoAnswer("stopped while preparing the model, so there are no rows; allow more time")


def _no_rows(instance: TupleInstance, request: Request, control: Control) -> Suite:
    notes, tuples = instance.notes._replace(required=None), instance.tuples
    unbound = TupleInstance(instance.formula, notes, tuples._replace(required=Ragged()))
    answer = search(unbound, request._replace(k=None, cover=0).checked(), control, repeats=True)
    return Suite(unbound, answer.noting(fewest=None))
