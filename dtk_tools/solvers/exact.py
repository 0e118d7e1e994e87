"""memkc: the paper's two stages, model enumeration and then max-k-cover."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from dtk_tools import limits
from dtk_tools.arguments import require, require_amounts
from dtk_tools.checking.tuple_answers import hasty_answer
from dtk_tools.errors import InputError
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import require_unexpanded
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.reasons import Exhausted
from dtk_tools.native import _core
from dtk_tools.native._core import Ragged
from dtk_tools.solvers import paper
from dtk_tools.solvers.covers.oracles import ListOracle
from dtk_tools.solvers.covers.proving import Prover
from dtk_tools.solvers.covers.recombining import choose_greedily
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import Control, Progress
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.shapes import as_sets, recognise, tasks_for
from dtk_tools.solvers.solving import hint_at_variety, opened, require_room
from dtk_tools.stopping import Stopped
from dtk_tools.turns import TURN_STEPS, Task, Turn

_PLAIN_MODELS = 200_000


def memkc(
    instance: Instance,
    k: int,
    *,
    time_limit: float | None = None,
    max_models: int | None = None,
    plain: bool = False,
    certify: bool = False,
    watch: Callable[[Progress], None] | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Answer:
    """The optimum, or if it is stopped, the best answer among the models listed so far.

    Raises InputError past `max_models`, by default as many as take a few seconds to list.
    `plain` runs the paper's figures as they stand. With `certify` the answer carries the reason
    for its bound, for `check`.
    """
    require_unexpanded(instance)
    limits.require_k(k)
    require_amounts(max_models=max_models)
    require("certify", certify, bool)
    control = Control(time_limit, watch, interrupted)
    try:
        instance = opened(lambda given: given.spelled_out(), instance, control)
    except Stopped:
        return hasty_answer(instance, k, control.is_past_counting)
    shape = recognise(instance)
    board = Board(as_sets(shape) or shape, k)
    require_room(board.shape, k)
    board.certifies, sets = certify, Ragged()
    if plain:
        _run_plainly(board, sets, max_models or _PLAIN_MODELS, control)
    if not plain or (certify and not board.settled and not sets):
        scheduler = Scheduler(board, 1, counted=True)
        scheduler.spawn(_two_stages(board, sets, max_models or board.shape.listable))
        scheduler.run(control)
    if not board.settled:
        choose_greedily(board, sets)
        tasks_for(shape).offer_first(first := Board(shape, k), control.is_overdue)
        if first.covered > board.covered:
            same = board.shape is shape
            board.offer([p if same else board.shape.point(shape.solution(p)) for p in first.points])
    hint_at_variety(instance, answer := board.answer(instance, k, control.ending))
    return answer


def _two_stages(board: Board, sets: Ragged, max_models: int) -> Task:
    if not (yield from board.shape.enumerate_models(sets, max_models, board.stop)):
        raise _too_many(min(max_models, len(sets) - 1), "maximal solutions")
    if not sets:
        return board.refute()
    if board.weights.has_zero:  # otherwise no maximal solution dominates another
        budget = board.budget(100 * TURN_STEPS)
        (dominance := _core.Dominance(sets, board.weights, False)).run(budget)
        sets = _core.selected(sets, dominance.result().kept or [0])
        yield Turn(budget.used)
    choose_greedily(board, sets)
    yield from Prover(board, ListOracle(board, sets), Random(0)).prove()


class _Over(Exception):
    pass


def _run_plainly(board: Board, sets: Ragged, max_models: int, control: Control) -> None:
    """Figure 1."""

    def check() -> None:
        if control.is_over():
            raise _Over

    def point(model: paper.Model) -> Sequence[int]:
        return board.shape.point(bytes(48 + (x in model) for x in range(1, formula.num_vars + 1)))

    formula = board.shape.formula
    hard, soft = (as_lists(clauses) for clauses in (formula.hard, formula.soft))
    relevant = sorted({abs(literal) for clause in soft for literal in clause})
    kept: dict[paper.Cover, paper.Model] = {}
    try:
        for count, model in enumerate(paper.enumerate_models(hard, relevant, check)):
            if count == max_models:
                raise _too_many(max_models, "models")
            paper.keep_maximal(kept, model, soft)
        if not kept:
            return board.refute()
        weight, chosen = paper.max_k_cover(
            dict(enumerate(formula.weights.tolist())), list(kept), board.k, check
        )
    except _Over:
        sets.extend(Ragged(map(point, kept.values())))
    except RecursionError:
        raise InputError("k is too large for --plain; leave --plain out") from None
    else:
        board.offer([point(kept[cover]) for cover in chosen or list(kept)[:1]])
        if not board.certifies:  # or else the usual way proves it again, with a reason
            board.limit(weight, Exhausted())


def _too_many(limit: int, what: str) -> InputError:
    return InputError(
        f"more than {limit:,} {what}; use dtk-solve, which need not list them, or raise --max-models"
    )
