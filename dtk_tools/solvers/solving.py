"""The engine's entry point."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from functools import cache, partial
from math import inf
from random import Random
from typing import NamedTuple, TypeVar

from dtk_tools import limits
from dtk_tools.arguments import require, require_amounts
from dtk_tools.checking.tuple_answers import hasty_answer
from dtk_tools.errors import InputError, log
from dtk_tools.formats.source import PathLike
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import require_unexpanded
from dtk_tools.instances.formula import satisfiable_weight
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import EVERYTHING
from dtk_tools.instances.solutions import Solutions
from dtk_tools.solvers.columns.choice import Allowance
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import Control, Ending, Progress
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.engine.shape import Shape
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.shapes import recognise, with_tasks
from dtk_tools.stopping import Stopped, in_time
from dtk_tools.turns import TURN_STEPS

T = TypeVar("T")
DEFAULT_TIME_LIMIT = 10.0
_FAVOURING_SHARE, _FAVOURING_SECONDS = 0.1, 3.0  # of a time limit, for preferred values
_INTERIM_SECONDS = 1.0  # for making the solutions of a checkpoint maximal


def solve(
    instance: Instance,
    k: int | None = None,
    *,
    cover: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
    start: Iterable[Answer | PathLike] = (),
    cluster: str | None = None,
    certify: bool = False,
    watch: Callable[[Progress], None] | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Answer:
    """The best k solutions that our engine finds, with a proven bound.

    With `cover`, or without k, the fewest solutions that cover so many percent (100) of what can
    be covered; k is then the most allowed.

    It ends at a proof, after `time_limit` seconds (0: never) or `max_steps`, or once
    `interrupted()` is true. With neither limit given it takes 10 s, or until a full answer.
    `watch` is called many times a second. One thread and `max_steps` give a repeatable answer.
    `start` has earlier answers, or their files, to carry on from. `cluster` is the address of a
    Dask scheduler whose workers search too. With `certify` the answer carries the reasons for its
    bounds, for `check`.
    """
    require_unexpanded(instance)
    request = Request(k, cover, seed, threads, max_steps, cluster, certify).checked()
    earlier = earlier_solutions(instance, start)
    return search(instance, request, request.control(time_limit, watch, interrupted), earlier)


class Request(NamedTuple):
    """The arguments of `solve` that say what to search for, and with what."""

    k: int | None = None
    cover: float | None = None
    seed: int = 0
    threads: int | None = None
    max_steps: int | None = None
    cluster: str | None = None
    certify: bool = False

    def checked(self) -> Request:
        _share(self.cover)
        limits.require_k(1 if self.k is None else self.k)
        require("seed", self.seed, int)
        require("cluster", self.cluster, str, None)
        require("certify", self.certify, bool)
        require_amounts(threads=self.threads, max_steps=self.max_steps)
        return self

    def control(
        self,
        time_limit: float | None,
        watch: Callable[[Progress], None] | None,
        interrupted: Callable[[], bool] | None,
    ) -> Control:
        default = DEFAULT_TIME_LIMIT if self.max_steps is None else 0
        return Control(time_limit, watch, interrupted, default_limit=default)


def earlier_solutions(instance: Instance, start: Iterable[Answer | PathLike]) -> list[Solutions]:
    require("start", start, Iterable)
    if not (start := [start] if isinstance(start, Answer | str) else list(start)):
        return []
    from dtk_tools.solvers.starting import checked_solutions

    return [checked_solutions(instance, answer) for answer in start]


def search(
    instance: Instance,
    request: Request,
    control: Control,
    earlier: Sequence[Solutions] = (),
    *,
    repeats: bool = False,
    lists_missed: bool = True,
    enough: int = 1,
) -> Answer:
    """If it `repeats`, it uses only as many threads as leave the answer the same. It does not look
    for fewer solutions than `enough`."""
    k, cover, seed, _, max_steps, cluster, certify = request
    time = min(1e6 * control.limit, inf if max_steps is None else max_steps)
    allowance = Allowance(time if cover in (None, 0, 100) and cluster is None else inf, k)
    try:
        shape, tasks = opened(partial(with_tasks, allowance=allowance), instance, control)
    except Stopped:
        return hasty_answer(instance, k or 1, control.is_past_counting)
    if repeats and not shape.has_one_task:
        request = request._replace(threads=1)
    most, shape.lists_missed = k or shape.largest_k, lists_missed
    shape.seed = seed % 2**63
    require_room(shape, most)
    share = _share(100 if k is None and cover is None else cover)
    before = instance.notes.existing.covered if instance.notes.existing else 0
    board = Board(shape, most) if share is None else Fewest(shape, share, most, before, enough)
    board.certifies = certify
    _begin(board, tasks, earlier, control, seed)
    steps = _run(board, tasks, instance, request, control, most)
    if (
        share is None
        and board.covered >= shape.coverable
        and len(board.points) > enough
        and not control.is_over()
    ):
        _thin(board, tasks, control, seed, max_steps and max_steps - steps)
    if instance.notes.preferred and board.points:
        tasks.favour(board, instance.notes.preferred, control.is_overdue)
    answer = board.answer(instance, most, control.ending)
    at_limit = k is None and len(board.points) == most < shape.num_elements
    if at_limit and answer.notes.fewest and not answer.notes.fewest.reached:
        log.warning("an answer to an instance of this size holds at most %s solutions", f"{most:,}")
    if k is not None:
        hint_at_variety(instance, answer)
    return answer


def require_room(shape: Shape, k: int) -> None:
    need = "an answer to an instance of this size would hold"
    limits.require_amount(k, shape.most_solutions, need, "solutions", "lower k")


def opened(open_up: Callable[[Instance], T], instance: Instance, control: Control) -> T:
    """Raises Stopped if time ends first, unless this takes only about as long as reading did."""
    return in_time(lambda: open_up(instance), control.is_overdue if instance.is_concise else bool)


def _begin(
    board: Board, tasks: Tasks, earlier: Sequence[Solutions], control: Control, seed: int
) -> None:
    def is_over() -> bool:
        control.watch(board.progress(control.seconds, None))
        return control.is_overdue()

    if earlier:
        from dtk_tools.solvers.starting import adopt_in_time

        adopt_in_time(board, earlier, Random(seed), is_over)
    tasks.offer_first(board, is_over)


def _run(
    board: Board, tasks: Tasks, instance: Instance, request: Request, control: Control, k: int
) -> int:
    """Returns the steps taken."""
    _, _, seed, threads, max_steps, cluster, _ = request
    threads = threads or (available_cores() if cluster is None else 1)
    scheduler = Scheduler(board, threads, counted=max_steps is not None, max_steps=max_steps)
    if isinstance(board, Fewest):
        tasks.start_covering(Plan(scheduler, seed), board)
    else:
        tasks.start(Plan(scheduler, seed))
    favouring = (
        min(_FAVOURING_SHARE * control.limit, _FAVOURING_SECONDS) if instance.notes.preferred else 0
    )
    control.reserve(lambda: favouring + instance.checking_seconds(len(board.points)))
    with _helpers(None if board.shape.has_one_task else cluster, board, instance, control, seed):
        scheduler.run(control, _interim_answers(board, instance, k, control))
    return scheduler.steps


def hint_at_variety(instance: Instance, answer: Answer) -> None:
    """Who gives a plain CNF and a k may want solutions that differ, and not ones that add."""
    formula = instance.formula
    is_plain = not (formula.hard and formula.soft) and instance.notes.kind in (None, "wcnf")
    if is_plain and answer.k > 1 and len(answer.solutions) == 1 and not answer.cost:
        log.info(
            "one solution satisfies every clause, so further ones add nothing; "
            "for %d that differ as much as they can, give a CNF to dtk-suite -k %d",
            answer.k, answer.k,
        )  # fmt: skip


def _share(percent: float | None) -> Fraction | None:
    require_amounts(cover=percent, whole=False)
    if percent is not None and percent > 100:
        raise InputError(f"cover is {percent}; give a percentage from 0 to 100")
    return None if percent is None else Fraction(str(percent)) / 100


def _thin(board: Board, tasks: Tasks, control: Control, seed: int, steps_left: int | None) -> None:
    """All is covered, so a short, counted effort goes into needing fewer solutions."""
    steps = min(tunables.THINNING_STEPS, tunables.THINNING_STEPS_EACH * (len(board.points) - 2))
    steps += TURN_STEPS // 2
    steps = steps if steps_left is None else min(steps, steps_left)
    if len(board.points) < 2 or steps <= board.shape.formula.hard.num_items // 20:
        return
    fewest = Fewest(board.shape, Fraction(1), len(board.points))
    fewest.offer(board.points, board.covered)
    fewest.reach(board.covered)
    scheduler = Scheduler(fewest, 1, counted=True, max_steps=steps)
    tasks.start_covering(Plan(scheduler, seed), fewest)
    scheduler.run(control)
    board.offer(fewest.points, fewest.covered, ties=True)


def _helpers(
    cluster: str | None, board: Board, instance: Instance, control: Control, seed: int
) -> AbstractContextManager[None]:
    if cluster is None:
        return nullcontext()
    from dtk_tools.solvers.engine.cluster import on_cluster

    return on_cluster(cluster, board, instance, with_tasks, control, seed)


def _interim_answers(
    board: Board, instance: Instance, k: int, control: Control
) -> Callable[[], Answer]:
    """Growing by SAT leaves traces in a shape. Answers on the way get their own, so that how
    many of them a watcher asks for has no effect on the last."""
    grower = cache(board.shape.for_growing)

    def answer() -> Answer:
        end = control.seconds + _INTERIM_SECONDS
        ending = Ending(
            lambda: control.seconds > end or control.is_over(board.ready), control.is_past_counting
        )
        return board.answer(instance, k, ending, grower())

    return answer


def solve_locally(instance: Instance, request: Request, control: Control) -> Answer:
    """The local search alone. It proves nothing, so it may end without a solution."""
    from dtk_tools.solvers.general.local_search import start_local_search

    _, _, seed, threads, max_steps, _, _ = request
    shape, k = General(instance.formula), request.k or 1
    require_room(shape, k)
    board = Board(shape, k)
    board.limit(satisfiable_weight(instance.formula), EVERYTHING)
    scheduler = Scheduler(
        board, threads or available_cores(), counted=max_steps is not None, max_steps=max_steps
    )
    scheduler.waits_for_solution = False
    start_local_search(Plan(scheduler, seed), shape, scheduler.threads)
    scheduler.run(control, _interim_answers(board, instance, k, control))
    return board.answer(instance, k, control.ending, recognise(instance))


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
