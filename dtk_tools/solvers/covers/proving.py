"""Proves how much k solutions can cover, the cheapest argument first. See docs/engine.md.

For any prices 0 <= u <= w:  covered <= sum(w - u) + k * (the dearest single solution under u).
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from random import Random
from typing import TYPE_CHECKING

from dtk_tools.instances.reasons import Priced, Tree
from dtk_tools.native._core import CoverSolver, Prices, Ragged
from dtk_tools.solvers.covers import tunables
from dtk_tools.solvers.covers.oracles import Dearest, ListOracle, Oracle
from dtk_tools.solvers.covers.recombining import choose_greedily, recombine
from dtk_tools.solvers.covers.trees import recorded_steps
from dtk_tools.solvers.engine.board import Board
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading

if TYPE_CHECKING:
    from dtk_tools.solvers.covers.master import Master


class Prover:
    def __init__(self, board: Board, oracle: Oracle, random: Random) -> None:
        self._board, self._oracle, self._random = board, oracle, random
        self._effort = tunables.FIRST_EFFORT
        self._want = min(50 + 10 * board.k, 2000)  # solutions from each pricing
        self._patience = Patience(20 * TURN_STEPS, 0.02)
        prices = Prices(board.weights)
        self._best = Priced(prices, board.weights.total * prices.scale)

    def prove(self) -> Task:
        return fading(self._stages(), lambda steps: self._patience(steps))

    def bound(self) -> Task:
        """Only the bound from prices, for an oracle that cannot list solutions."""
        self._patience = Patience(100 * TURN_STEPS, 0.1)
        return fading(self._relax(), self._patience)

    def try_prices(self, prices: Prices) -> Work[Dearest]:
        """That were found in another way. The proof goes on from the best."""
        return self._price(prices, 0, 1)

    def _stages(self) -> Task:
        board = self._board
        while not (yield from self._price(self._best.prices, 0, 1)).exact:
            pass
        yield from self._close(0, tunables.SMALL_LIST, 3 * TURN_STEPS)
        if board.settled:
            return
        self._patience = Patience(150 * TURN_STEPS, 0.1)
        master = yield from self._start_master()
        covered = yield from self._generate_columns(master)
        self._patience.renew()
        if (yield from self._close(0, tunables.SMALL_LIST, 2 * TURN_STEPS)):
            return
        yield from self._cut(master, covered)
        self._patience.renew()
        if not (yield from self._close(0, tunables.LONGEST_LIST, 30 * TURN_STEPS)):
            for _ in range(tunables.STAGES):
                halfway = (board.covered + board.ceiling) // 2
                if halfway > board.covered:
                    yield from self._insist(halfway)
            yield from self._insist(0)

    def _price(
        self, prices: Prices, floor: int, want: int, *, hasty: bool = False
    ) -> Work[Dearest]:
        board = self._board
        effort = tunables.FIRST_EFFORT if hasty else self._effort
        pricing = yield from self._oracle.dearest(prices, floor, want, effort)
        sets = pricing.sets
        priced = Priced(prices, pricing.bound, pricing.cores)
        if priced.scaled_ceiling(board.k) < self._best.scaled_ceiling(board.k):
            self._best = priced
            ceiling = priced.scaled_ceiling(board.k) // prices.scale
            if board.limit(ceiling, self._oracle.explained(priced)):
                self._patience.renew()
        board.offer(sets[:1])
        for point in sets:
            board.pool.add(point)
        scarce = want == 1 or len(sets) < min(want // 4, self._oracle.plenty)
        if scarce and not pricing.exact and not hasty:
            self._effort *= 2
        return pricing

    def _relax(self) -> Work[None]:
        yield from self._generate_columns((yield from self._start_master()))

    def _start_master(self) -> Work[Master]:
        from dtk_tools.solvers.covers.master import Master

        board = self._board
        master = Master(board.weights, board.k)
        master.add(board.points + (yield from self._price(self._best.prices, 0, self._want)).sets)
        return master

    def _generate_columns(self, master: Master, *, gap: float = inf) -> Work[float | None]:
        """Finds the prices with the least bound, and returns that unless it ends early.

        Quick pricing will do while the relaxation leads the best answer by more than `gap`.
        """
        board = self._board
        while not board.settled and (relaxed := (yield from master.solve())):
            board.offer(relaxed.used[: board.k])
            choose_greedily(board, Ragged(relaxed.used))
            quick = relaxed.covered > board.covered + gap
            pricing = yield from self._price(relaxed.prices, relaxed.floor, self._want, hasty=quick)
            added = master.add(pricing.sets + board.points)
            if (not added and pricing.exact) or (quick and added < tunables.FEW_COLUMNS):
                return relaxed.covered
        return None

    def _cut(self, master: Master, covered: float | None) -> Work[None]:
        """Adds triples for as long as a few rounds close a good part of what is left of the gap."""
        board, trail = self._board, []
        while covered is not None and not board.settled:
            trail.append(covered)
            gain, gap = trail[-tunables.CUT_ROUNDS :][0] - covered, covered - board.covered - 1
            if len(trail) >= tunables.CUT_ROUNDS and gain <= tunables.CUT_PACE * max(gap, 0.01):
                break
            added = master.cut(tunables.TRIPLES_PER_ROUND, budget := board.budget(4 * TURN_STEPS))
            yield Turn(budget.used + TURN_STEPS // 10)
            if not added:
                break
            covered = yield from self._generate_columns(master, gap=tunables.PROMISING_GAP)
        yield from self._generate_columns(master)

    def _insist(self, floor: int) -> Work[None]:
        """Tries again, with more steps, for as long as there are too many solutions to list."""
        steps = 100 * TURN_STEPS
        while not (yield from self._close(floor, tunables.LONGEST_LIST, steps, endless=True)):
            steps *= 2
            self._patience = Patience(TURN_STEPS, 0.05)

    def _close(self, floor: int, limit: int, steps: int, *, endless: bool = False) -> Work[bool]:
        """Finds the optimum, or proves that it is at most `floor`, by branch and bound over the
        solutions that are dear enough to matter. False if they or the tree are too large."""
        board, priced = self._board, self._best
        floor = max(floor, board.covered, 0)
        if floor >= board.ceiling:
            return True
        threshold = priced.threshold(board.k, floor)
        sets = yield from self._oracle.dear_enough(priced.prices, threshold, limit, steps)
        if sets is None:
            return False
        if endless:
            self._patience = Patience(600 * TURN_STEPS, 0.2)
        solver = CoverSolver(sets, priced.prices, board.k, tunables.RECORDED * board.certifies)
        spent, mixing = 0, 0
        while endless or spent < steps:
            budget = board.budget(TURN_STEPS)
            proven = solver.run(max(floor, board.covered), budget)
            board.offer([sets[at] for at in solver.best])
            if proven:
                tree = Tree(priced, solver.floor, sets, recorded_steps(solver))
                board.limit(solver.floor, self._oracle.explained(tree))
                return True
            spent += budget.used
            yield Turn(budget.used)
            if mixing < min(spent // 2, 30 * TURN_STEPS + spent // 20):
                length = TURN_STEPS + mixing // 4
                recombine(board, sets, board.points, length, self._random)
                mixing += length
                yield Turn(length)
            if solver.done > 0.05:  # the end is in sight
                self._patience.renew()
        return False


def prove_by_listing(board: Board, make_random: Callable[[], Random]) -> Task:
    """Few maximal solutions make the problem plain max-k-cover, free of the copies' symmetry."""
    random, sets = make_random(), Ragged()
    listing = board.shape.enumerate_models(sets, board.shape.listable // 2, board.stop)
    if (yield from fading(listing, Patience(10 * TURN_STEPS, 0.1))):
        choose_greedily(board, sets)
        yield from Prover(board, ListOracle(board, sets), random).prove()
