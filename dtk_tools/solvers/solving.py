"""The engine's entry point."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from random import Random

from dtk_tools import limits
from dtk_tools.answer import Answer, checking_seconds
from dtk_tools.arguments import (
    require,
    require_amounts,
)
from dtk_tools.expanding import require_unexpanded
from dtk_tools.formats.source import PathLike
from dtk_tools.formula import Instance, satisfiable_weight
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.engine.work import Control, Progress
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.shapes import recognise

DEFAULT_TIME_LIMIT = 10.0
_INTERIM_SECONDS = 1.0  # for making the solutions of a checkpoint maximal


def solve(
    instance: Instance,
    k: int,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
    start: Iterable[Answer | PathLike] = (),
    cluster: str | None = None,
    watch: Callable[[Progress], None] | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Answer:
    """The best k solutions that our engine finds, with a proven bound.

    It ends at a proof, after `time_limit` seconds (0: never) or `max_steps`, or once
    `interrupted()` is true. With neither limit given it takes 10 s, or until a full answer.
    `watch` is called many times a second. One thread and `max_steps` give a repeatable answer.
    `start` has earlier answers, or their files, to carry on from. `cluster` is the address of a
    Dask scheduler whose workers search too.
    """
    require_unexpanded(instance)
    limits.require_k(k, instance.formula.num_vars)
    require("seed", seed, int)
    require("cluster", cluster, str, None)
    require("start", start, Iterable)
    require_amounts(threads=threads, max_steps=max_steps)
    if isinstance(start, Answer | str):
        start = [start]
    earlier = []
    if start := list(start):
        from dtk_tools.solvers import starting

        earlier = [starting.checked_solutions(instance, answer) for answer in start]
    control = Control(
        time_limit, watch, interrupted, default_limit=DEFAULT_TIME_LIMIT if max_steps is None else 0
    )
    board = Board(recognise(instance.formula), k)
    control.reserve(checking_seconds(instance, board.k))
    if earlier:
        starting.adopt(board, earlier, Random(seed))
    board.shape.offer_first(board)
    threads = threads or (available_cores() if cluster is None else 1)
    scheduler = Scheduler(board, threads, counted=max_steps is not None, max_steps=max_steps)
    board.shape.start(Plan(scheduler, seed))
    with _helpers(cluster, board, control, seed):
        scheduler.run(control, _interim_answers(board, instance, k, control))
    return board.answer(instance, k, control.is_past_finishing)


def _helpers(
    cluster: str | None, board: Board, control: Control, seed: int
) -> AbstractContextManager[None]:
    if cluster is None:
        return nullcontext()
    from dtk_tools.solvers.engine.cluster import on_cluster

    return on_cluster(cluster, board, recognise, control, seed)


def _interim_answers(
    board: Board, instance: Instance, k: int, control: Control
) -> Callable[[], Answer]:
    """Growing by SAT leaves traces in a shape. Answers on the way get their own, so that how
    many of them a watcher asks for has no effect on the last."""
    grower = cache(board.shape.for_growing)

    def answer() -> Answer:
        end = control.seconds + _INTERIM_SECONDS
        return board.answer(
            instance, k, lambda: control.seconds > end or control.is_over(board.full), grower()
        )

    return answer


def solve_locally(
    instance: Instance,
    k: int,
    control: Control,
    *,
    seed: int,
    threads: int | None,
    max_steps: int | None,
) -> Answer:
    """The local search alone. It proves nothing, so it may end without a solution."""
    from dtk_tools.solvers.general.tasks import start_local_search

    shape = General(instance.formula)
    board = Board(shape, k)
    board.limit(satisfiable_weight(instance.formula))
    scheduler = Scheduler(
        board, threads or available_cores(), counted=max_steps is not None, max_steps=max_steps
    )
    scheduler.waits_for_solution = False
    start_local_search(Plan(scheduler, seed), shape, scheduler.threads)
    scheduler.run(control, _interim_answers(board, instance, k, control))
    return board.answer(instance, k, control.is_past_finishing, recognise(instance.formula))


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
