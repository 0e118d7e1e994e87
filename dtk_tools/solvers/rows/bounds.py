"""What k rows must miss, and how few can miss nothing."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, prod
from random import Random

from dtk_tools.formula import as_lists
from dtk_tools.native import _core
from dtk_tools.native._core import (
    ExclusiveSearch,
    Ragged,
    Refuter,
    RowSearch,
    RowShape,
)
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.engine.work import TURN_STEPS, Patience, Task, Turn, Work, fading
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.packing import pack, until
from dtk_tools.solvers.rows.shape import Row, Rows, as_rows


def rare_tuples(
    board: Board, native: RowShape, rows: Sequence[Row], random: Random
) -> Work[Ragged]:
    """Of a suite that is near the smallest, these hold most of an exclusive set."""
    search, budget = RowSearch(native, len(rows), random.getrandbits(63)), board.budget(0)
    for row in rows:
        search.append(row, budget)
        if budget.used > TURN_STEPS:
            yield Turn(budget.used)
            budget = board.budget(0)
    found = search.rare_tuples(tunables.LEAST_CANDIDATES + tunables.CANDIDATES_PER_ROW * len(rows))
    yield Turn(budget.used + native.footprint // 200 + len(found) // 10)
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

    def find() -> Task:
        nonlocal loss, rest
        for failures in range(tunables.DISJOINT_ROUNDS):
            while True:
                search = ExclusiveSearch(rest, len(complete), random.getrandbits(63))
                search.begin(
                    (yield from rare_tuples(board, rest, complete, random)), False, 2000 << failures
                )
                yield from until(board, search.run)
                if len(search) <= board.k:
                    break
                loss += (len(search) - board.k) * native.unit
                rest = _core.without_tuples(rest, search.best())
                if board.limit(native.total - loss):
                    patience.renew()

    if not native.weights:
        yield from fading(find(), patience)


class Needs:
    """Proves how many rows full coverage takes: by an exclusive set, and then by refutation."""

    def __init__(self, board: Fewest, shape: Rows, random: Random) -> None:
        self._board, self._shape, self._random = board, shape, random
        assert isinstance(board.shape, Rows)
        self._native, self._whole = shape.native, board.shape.native
        self.exclusive = Ragged()
        self._candidates = Ragged()
        self._suites: list[Sequence[Row]] = []
        self._smallest = inf

    def find_exclusive_sets(self, complete: Sequence[Row]) -> Task:
        patience = Patience(
            10 * TURN_STEPS + 100 * len(complete),
            0.01 if not self._shape.num_rules else 0.04 if self._shape.has_few_rules else 0.25,
        )
        return fading(self._exclusive_sets(complete, patience), patience)

    def _exclusive_sets(self, rows: Sequence[Row], patience: Patience) -> Task:
        board, native = self._board, self._native
        search = ExclusiveSearch(native, len(rows), self._random.getrandbits(63))
        levels = sorted(self._shape.levels[: native.num_shown])[-native.strength :]
        k = max(1, min(prod(levels) // 2, len(rows) // 2))
        _, table, _ = yield from bound_by_tables(board, self._whole, k)
        search.begin(table, True, 0)
        walk = 0
        period = 8 if self._shape.has_few_rules else 1
        for round_ in range(tunables.EXCLUSIVE_ROUNDS):
            while not search.run(budget := board.budget(TURN_STEPS)):
                self._take(search, patience)
                yield Turn(budget.used)
            self._take(search, patience)
            yield Turn(budget.used)
            if not self._candidates or (self._shape.num_rules and round_ % period == 0):
                yield from self._renew_candidates(rows)
            walk = min(2 * walk + 500, 2000 + 3 * len(self._candidates))
            search.begin(self._candidates, self._random.random() < 0.5, walk)

    def _renew_candidates(self, rows: Sequence[Row]) -> Work[None]:
        """What is rare in several unrelated suites is rare for a reason."""
        board, native, random = self._board, self._native, self._random
        if board.share == 1 and board.reached and len(board.points) < self._smallest:
            rows, self._smallest = as_rows(board.points), len(board.points)
        elif self._suites:
            seeds = self.exclusive if random.random() < 0.5 else None
            rows = (yield from pack(board, self._shape, random, seeds=seeds)).rows()
            board.offer(rows, board.shape.coverable if board.share == 1 else None)
        self._suites = [*self._suites, rows][-max(2, tunables.COMPARED_ROWS // len(rows)) :]
        fresh = yield from rare_tuples(board, native, rows, random)
        tuples = [t for part in (fresh, self._candidates, self.exclusive) for t in as_lists(part)]
        every = [row for suite in self._suites for row in suite]
        ranked = _core.rarest_first(native, Ragged(tuples), every)
        kept = tunables.LEAST_CANDIDATES // 2 + tunables.KEPT_PER_ROW * len(rows)
        self._candidates = Ragged(ranked.part(0, min(kept, len(ranked))))
        yield Turn(2 * len(tuples) + len(every) * len(self._shape.levels) // 200)

    def _take(self, search: ExclusiveSearch, patience: Patience) -> None:
        if len(search) > len(self.exclusive):
            self.exclusive = search.best()
            lightest = 1 if self._native.weights else self._native.unit
            self._board.need_for([lightest] * len(search))
            patience.renew()

    def refute(self) -> Task:
        patience = Patience(tunables.REFUTING_PATIENCE, 0.3)
        return fading(self._refute(patience), patience)

    def _refute(self, patience: Patience) -> Task:
        """If the bound is not enough, it rises. If it is, the model is a smallest suite."""
        board, size = self._board, self._native.rules.num_items + len(self._shape.levels)
        while True:
            k, pinned = board.k_bound, self.exclusive
            hopeful = len(board.points) - k <= max(tunables.REFUTABLE_GAP, k // 5)
            if not self._candidates or not hopeful or k * size > tunables.REFUTABLE_SIZE:
                yield Turn(1, idle=True)
                continue
            refuter = Refuter(
                self._native, k, pinned, self._stubborn(), self._random.getrandbits(63)
            )
            verdict = 0
            while not verdict and board.k_bound == k and pinned is self.exclusive:
                verdict = refuter.run(budget := board.budget(TURN_STEPS))
                yield Turn(budget.used)
            if verdict > 0:
                board.offer(refuter.rows())
            elif verdict < 0:
                board.need(k + 1)
                patience.renew()

    def _stubborn(self) -> Ragged:
        """The tuples of the values that the suite is most pressed to combine."""
        tuples = as_lists(self._candidates)
        load: dict[int, int] = {}
        for values in tuples:
            for value in values:
                load[value] = load.get(value, 0) + 1
        return Ragged(sorted(tuples, key=lambda values: -min(load[value] for value in values)))
