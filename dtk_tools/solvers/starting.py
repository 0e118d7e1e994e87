"""Carries a search on from earlier answers. Their solutions are checked, their bounds ignored."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formats.answers import is_own_answer, parse_answer
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.solver_output import copies_in
from dtk_tools.formats.source import PathLike, Source
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.families import num_candidates
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.native._core import CoverSolver, Prices, Ragged
from dtk_tools.solvers.covers.recombining import choose_greedily, recombine
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.shapes import as_sets, completed
from dtk_tools.stopping import Stopped, in_time
from dtk_tools.turns import TURN_STEPS

Start = Answer | PathLike


def checked_solutions(instance: Instance, start: Start) -> Solutions:
    """Of an answer, a file with one, or a file with any solver's output on an expansion."""
    num_vars, name = instance.formula.num_vars, ""
    solutions = None
    if not isinstance(start, Answer):
        source = Source.open(start)
        name = source.name
        if is_own_answer(source):
            start = parse_answer(source)
        else:
            require_content(source, "answer", unsure=True)
            copies = copies_in(source, num_vars)
            solutions = None if copies is None else Solutions.of(copies, num_vars)
    if isinstance(start, Answer) and _is_to(start, instance):
        solutions = completed(instance, start)
    elif isinstance(start, Answer) and start.notes.encoding != instance.notes.encoding:
        solutions = _of_spelled_out(start, instance)
    if solutions is None:
        advice = "start from answers to this one"
        if isinstance(instance, TupleInstance):
            advice += ", which ca2dtk writes with --encoding implicit"
        raise InputError(f"this is an answer to another instance; {advice}", name)
    if (illegal := instance.find_illegal(solutions)) is not None:
        raise InputError(
            f"solution {illegal + 1} breaks a hard clause, so this is no answer to this instance; leave it out",
            name,
        )
    return solutions


def _of_spelled_out(answer: Answer, instance: Instance) -> Solutions | None:
    """memkc and outside solvers answer the form with all clauses, which has further variables."""
    try:
        spelled = instance.spelled_out()
    except InputError:
        return None
    if not answer.is_to(spelled):
        return None
    given, size = completed(spelled, answer), instance.formula.num_vars
    return Solutions.with_true((given.true_variables(at, size) for at in range(len(given))), size)


def _is_to(answer: Answer, instance: Instance) -> bool:
    """An earlier release may have listed the tuples that this one states."""
    if answer.is_to(instance):
        return True
    if not isinstance(instance, TupleInstance) or answer.notes.implicit:
        return False
    was_listed = instance.tuples.strength and num_candidates(instance.tuples) <= limits.MAX_TUPLES
    return bool(was_listed) and answer.is_to(instance.listed()[0])


def adopt_in_time(
    board: Board, answers: Sequence[Solutions], random: Random, is_over: Callable[[], bool]
) -> None:
    """Without the time to compare them, the first answer stays as it is."""
    try:
        in_time(lambda: adopt(board, answers, random), is_over)
    except Stopped:
        board.offer(board.shape.points(answers[0])[: board.k], 0)
        board.stop.set()


def adopt(board: Board, answers: Sequence[Solutions], random: Random) -> None:
    """Leaves the board with an answer no worse than any of these at its k."""
    shape = board.shape
    each = list(map(shape.points, answers))
    joined = [point for points in each for point in points]
    if isinstance(board, Fewest):
        for points in [*each, joined]:
            board.start_from(points)
    elif shape.points_are_sets:
        _recombine(board, each, random)
    else:
        for points in [*each, joined]:
            board.offer(shape.ranked(points)[0][: board.k])
        is_small = len(joined) * shape.formula.num_vars <= tunables.MAX_REMEMBERED_BYTES
        if is_small and (sets := as_sets(shape)) is not None:
            _recombine(other := Board(sets, board.k), list(map(sets.points, answers)), random)
            board.offer(shape.points(sets.solutions(other.points)))


def _recombine(board: Board, answers: list[list[Point]], random: Random) -> None:
    everything = Ragged()
    for points in answers:
        board.offer(points[: board.k])
        choose_greedily(board, Ragged(points))
        for point in points:
            everything.append(point)
            board.pool.add(point)
    if len(everything) > 1:
        choose_greedily(board, everything)
        recombine(board, everything, board.points, TURN_STEPS + everything.num_items // 10, random)
        solver = CoverSolver(everything, Prices(board.weights), board.k, 0)
        solver.run(board.covered, board.budget(5 * TURN_STEPS))
        board.offer([everything[at] for at in solver.best])
