"""Carries a search on from earlier answers. Their solutions are checked, their bounds ignored."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from random import Random

from dtk_tools.errors import InputError
from dtk_tools.formats.answers import is_own_answer, parse_answer
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.solver_output import copies_in
from dtk_tools.formats.source import PathLike, Source
from dtk_tools.instances.answer import Answer, fingerprint
from dtk_tools.instances.formula import Instance, Solution
from dtk_tools.native._core import CoverSolver, Prices, Ragged
from dtk_tools.solvers.covers.recombining import choose_greedily, recombine
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.work import TURN_STEPS
from dtk_tools.stopping import Stopped, in_time

Start = Answer | PathLike


def checked_solutions(instance: Instance, start: Start) -> list[Solution]:
    """Of an answer, a file with one, or a file with any solver's output on an expansion."""
    formula, name = instance.formula, ""
    solutions: list[Solution] | None = None
    if not isinstance(start, Answer):
        source = Source.open(start)
        name = source.name
        if is_own_answer(source):
            start = parse_answer(source)
        else:
            require_content(source, "answer", unsure=True)
            solutions = copies_in(source, formula.num_vars)
    if isinstance(start, Answer) and (start.fingerprint, start.num_vars) == (
        fingerprint(instance),
        formula.num_vars,
    ):
        solutions = start.solutions
    if solutions is None:
        raise InputError(
            "this is an answer to another instance; start from answers to this one", name
        )
    if (illegal := instance.find_illegal(solutions)) is not None:
        raise InputError(
            f"solution {illegal + 1} breaks a hard clause, so this is no answer to this instance; leave it out",
            name,
        )
    return solutions


def adopt_in_time(
    board: Board, answers: Sequence[list[Solution]], random: Random, is_over: Callable[[], bool]
) -> None:
    """Without the time to compare them, the first answer stays as it is."""
    try:
        in_time(lambda: adopt(board, answers, random), is_over)
    except Stopped:
        board.offer(list(map(board.shape.point, answers[0][: board.k])), 0)
        board.stop.set()


def adopt(board: Board, answers: Iterable[list[Solution]], random: Random) -> None:
    """Leaves the board with an answer no worse than any of these at its k."""
    shape, answers = board.shape, list(answers)
    joined = [one for solutions in answers for one in solutions]
    as_sets = shape.as_sets()
    if isinstance(board, Fewest):
        for solutions in [*answers, joined]:
            board.start_from(list(map(shape.point, solutions)))
    elif as_sets is shape:
        _recombine(board, answers, random)
    else:
        for solutions in [*answers, joined]:
            board.offer(shape.ranked(list(map(shape.point, solutions)))[0][: board.k])
        if as_sets is not None:
            _recombine(other := Board(as_sets, board.k), answers, random)
            board.offer([shape.point(as_sets.solution(point)) for point in other.points])


def _recombine(board: Board, answers: list[list[Solution]], random: Random) -> None:
    everything = Ragged()
    for solutions in answers:
        points = [board.shape.point(solution) for solution in solutions]
        board.offer(points[: board.k])
        choose_greedily(board, Ragged(points))
        for point in points:
            everything.append(point)
            board.pool.add(point)
    if len(everything) > 1:
        choose_greedily(board, everything)
        recombine(board, everything, board.points, TURN_STEPS + everything.num_items // 10, random)
        solver = CoverSolver(everything, Prices(board.weights), board.k)
        solver.run(board.covered, board.budget(5 * TURN_STEPS))
        board.offer([everything[at] for at in solver.best])
