"""What k rows must miss."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native import _core
from dtk_tools.native._core import Census, ExclusiveSearch, Ragged, RowShape
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import Row, Rows
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading


def rare_tuples(
    board: Board, native: RowShape, rows: Sequence[Row], random: Random
) -> Work[Ragged]:
    """Of a suite that is near the smallest, these hold most of an exclusive set."""
    census = Census(native, rows)
    yield from board.until(census.run)
    most = tunables.LEAST_CANDIDATES + tunables.CANDIDATES_PER_ROW * len(rows)
    found = census.rare_tuples(most, random.getrandbits(63))
    yield Turn(native.footprint // 200 + len(found) // 10)
    return found


def bound_by_tables(board: Board, native: RowShape, k: int) -> Work[tuple[int, Ragged, RowShape]]:
    budget = board.budget(tunables.TABLE_STEPS)
    result = _core.bound_by_tables(native, k, budget)
    yield Turn(budget.used + native.footprint // 500)
    return result


def bound_by_exclusive_sets(
    board: Board, shape: Rows, complete: Sequence[Row], random: Random
) -> Task:
    """Each set C leaves |C| - k uncovered, so disjoint ones add up. The tables are the first."""
    native = shape.native
    loss, _, rest = yield from bound_by_tables(board, native, board.k)
    patience = Patience(5 * TURN_STEPS, 0.02)
    sets: list[Ragged] = []

    def find() -> Task:
        nonlocal loss, rest
        for failures in range(tunables.DISJOINT_ROUNDS):
            while True:
                search = ExclusiveSearch(rest, len(complete), random.getrandbits(63))
                search.begin(
                    (yield from rare_tuples(board, rest, complete, random)), False, 2000 << failures
                )
                yield from board.until(search.run)
                if len(search) <= board.k:
                    break
                loss += (len(search) - board.k) * native.unit
                rest = _core.without_tuples(rest, search.best())
                sets.append(shape.as_literals(search.best()))
                if board.limit(native.total - loss, Exclusive(tuples=sets, tables=True)):
                    patience.renew()

    if not native.weights:
        yield from fading(find(), patience)
