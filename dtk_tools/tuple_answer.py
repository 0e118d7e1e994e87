"""The gate for answers to implicit instances. Their tuples are counted anew from the solutions.

Where all tuples of a strength are wanted, `missed` is the bits of native/rows/lattice.hpp, or empty.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import and_

from dtk_tools.answer import Answer, judged, require_legal
from dtk_tools.errors import InputError, SolverError, counted
from dtk_tools.formula import Instance, Solution, Tuples, as_lists, holds, true_variables
from dtk_tools.native._core import Ragged, TupleCheck, Weights, rank_greedily

_RANKING_WORDS = 30_000_000  # of counting, after which the rows stay in the order reached


def make_tuple_answer(
    instance: Instance,
    k: int,
    solutions: list[Solution],
    *,
    total: int,
    bound: int,
    settled: bool,
    missed_bits: Callable[[], bytes],
    unsatisfiable: bool,
) -> Answer:
    """`total` is the number of valid tuples, or unless it is `settled`, no less than that."""
    tuples = instance.implicit
    assert tuples is not None
    require_legal(instance, solutions)
    if tuples.strength:
        order, gains = _ranked(tuples, solutions)
        missed = missed_bits() if sum(gains) < total else b""
        if int.from_bytes(missed).bit_count() != tuples.strength * (total - sum(gains)):
            raise SolverError(
                "the rows do not cover what the search says; please report this as a bug"
            )
        notes = {"settled": settled or not missed}
        instance = instance._replace(notes=instance.notes | {"implicit": notes})
    else:
        order, gains, missed = _ranked_by_list(tuples.listed, solutions)
    needed = {
        _first_with(solutions, order, row, k) for row in as_lists(tuples.required) if solutions
    }
    kept = [at for at, gain in enumerate(gains) if gain or at in needed] or [0][: len(order)]
    chosen = [solutions[order[at]] for at in kept]
    return judged(
        instance, k, chosen, [gains[at] for at in kept], missed, total, bound, unsatisfiable
    )


def covered_by(tuples: Tuples, solutions: list[Solution]) -> int:
    ranking = (
        _ranked(tuples, solutions) if tuples.strength else _ranked_by_list(tuples.listed, solutions)
    )
    return sum(ranking[1])


def _ranked(tuples: Tuples, solutions: list[Solution]) -> tuple[list[int], list[int]]:
    """Sorting changes the gains, so it is repeated until they fall."""
    check = TupleCheck(
        solutions, tuples.covered, sum(tuples.levels[: tuples.shown]), tuples.strength
    )
    order = list(range(len(solutions)))
    while True:
        gains = check.gains(order)
        if gains == sorted(gains, reverse=True) or check.work > _RANKING_WORDS:
            return order, gains
        order = [order[at] for at in sorted(range(len(order)), key=lambda at: -gains[at])]


def _ranked_by_list(
    listed: Ragged, solutions: list[Solution]
) -> tuple[list[int], list[int], bytes]:
    holders: dict[int, int] = {}
    for at, solution in enumerate(solutions):
        for variable in true_variables(solution):
            holders[variable - 1] = holders.get(variable - 1, 0) | 1 << at
    sets: list[list[int]] = [[] for _ in solutions]
    for number, values in enumerate(as_lists(listed)):
        rows = reduce(and_, (holders.get(value, 0) for value in values))
        while rows:
            sets[(rows & -rows).bit_length() - 1].append(number)
            rows &= rows - 1
    order, gains, missed = rank_greedily(Ragged(sets), Weights([1] * len(listed)), len(sets))
    idle = sorted(set(range(len(sets))).difference(order))
    return order + idle, gains + [0] * len(idle), missed


def _first_with(solutions: list[Solution], order: list[int], row: list[int], k: int) -> int:
    for at, number in enumerate(order):
        if all(holds(solutions[number], value + 1) for value in row):
            return at
    raise InputError(
        f"no {counted(k, 'row')} were found that hold all required rows; raise -k or the time limit"
    )
