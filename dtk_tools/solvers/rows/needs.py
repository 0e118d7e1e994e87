"""How many rows full coverage takes: by an exclusive set, and then by refutation."""

from __future__ import annotations

from collections import Counter
from contextlib import ExitStack, closing
from math import inf, prod
from random import Random

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive, Refuted
from dtk_tools.native._core import ExclusiveSearch, Ragged, Refuter
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.bounds import bound_by_tables, rare_tuples
from dtk_tools.solvers.rows.packing import pack
from dtk_tools.solvers.rows.shape import Rows, as_rows
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading


class Needs:
    def __init__(self, board: Fewest, shape: Rows, most: int, random: Random) -> None:
        """`most` rows are known to cover everything."""
        self._board, self._shape, self._most, self._random = board, shape, most, random
        assert isinstance(board.shape, Rows)
        self._native, self._whole = shape.native, board.shape.native
        self._exclusive = Ragged()
        self._has_tried = False
        least = 0.01 if not shape.num_rules else 0.04 if shape.has_few_rules else 0.25
        self._patience = Patience(10 * TURN_STEPS + tunables.PATIENCE_PER_ROW * most, least)

    def find_exclusive_sets(self, openers: Ragged) -> Task:
        """`openers` are the tuples for which a packing began its rows."""
        return fading(self._exclusive_sets(openers), self._patience)

    def _exclusive_sets(self, openers: Ragged) -> Task:
        """Each chain of rounds ends once it stalls, and the next has more time."""
        levels = sorted(self._shape.levels[: self._native.num_shown])[-self._native.strength :]
        table = Ragged()
        if self._shape.has_few_rules or max(levels) > 2:
            k = max(1, min(prod(levels) // 2, self._most // 2))
            _, table, _ = yield from bound_by_tables(self._board, self._whole, k)
        stall: float = tunables.STALLED_ROUNDS
        while True:
            search = ExclusiveSearch(self._native, self._most, self._random.getrandbits(63))
            if table:
                yield from self._round(search, as_lists(table), True, 0)
            yield from self._chain(search, openers, stall)
            openers, stall = Ragged(), stall * tunables.GROWTH
            if not self._shape.has_few_rules:
                table = Ragged()

    def _chain(self, search: ExclusiveSearch, openers: Ragged, stall: float) -> Work[None]:
        """What a packing around the set must open further rows for is what the set lacks."""
        period = tunables.ROUNDS_PER_PACKING if self._shape.has_few_rules else 1
        rounds = improved = 0
        while rounds <= improved + stall * period:
            if rounds % period == 0 and (rounds or not openers):
                openers = yield from self._repack(search.best())
            members, size = as_lists(search.best()), len(search)
            self._random.shuffle(members)
            hardest_first = as_lists(openers)[::-1]
            if rounds % tunables.ROUNDS_PER_CENSUS == tunables.ROUNDS_PER_CENSUS - 1:
                hardest_first += yield from self._rare()
            keeps = rounds % 2 == 1
            walk = tunables.LEAST_WALK + len(members) + len(openers) * (1 if rounds else 3)
            yield from self._round(search, members + hardest_first, keeps, walk)
            rounds, self._has_tried = rounds + 1, True
            improved = rounds if len(search) > size else improved

    def _round(
        self, search: ExclusiveSearch, candidates: list[list[int]], in_order: bool, walk: int
    ) -> Work[None]:
        search.begin(Ragged(candidates), in_order, walk)
        yield Turn(10 + len(candidates))
        for turn in self._board.until(search.run):
            if len(search) > len(self._exclusive):
                self._exclusive = search.best()
                lightest = 1 if self._native.weights else self._native.unit
                reason = Exclusive(tuples=[self._shape.as_literals(self._exclusive)])
                self._board.need_for([lightest] * len(search), reason)
                self._patience.renew()
            yield turn

    def _repack(self, seeds: Ragged) -> Work[Ragged]:
        """Where exclusive tuples call for most of the rows, this also gives the smallest suites."""
        board = self._board
        packer = yield from pack(board, self._shape, self._random, seeds=seeds)
        if board.share < 1:
            board.offer(packer.rows())
        elif len(packer) < len(board.points) or not board.reached:
            board.offer(packer.rows(), board.shape.coverable)
        return packer.openers()

    def refute(self, is_timed: bool) -> Task:
        """CaDiCaL helps only if `is_timed`, since its work is not counted."""
        board, patience = self._board, Patience(tunables.REFUTING_PATIENCE, 0.3)

        def share(steps: int) -> float:
            """The wider the gap, the less hope that this closes it."""
            return patience(steps) * min(1, 2 / max(1, len(board.points) - board.k_bound))

        return fading(self._refute(patience, is_timed), share)

    def _refute(self, patience: Patience, is_timed: bool) -> Task:
        """If the bound is not enough, it rises. If it is, the model is a smallest suite."""
        board, size = self._board, self._native.rules.num_items + len(self._shape.levels)
        while True:
            k, pinned = board.k_bound, self._exclusive
            hopeful = len(board.points) - k <= max(tunables.REFUTABLE_GAP, k // 5)
            if not self._has_tried or not hopeful or k * size > tunables.REFUTABLE_SIZE:
                yield Turn(1, idle=True)
                continue
            stubborn, seed = (yield from self._stubborn()), self._random.getrandbits(63)
            refuter = Refuter(self._native, self._whole, k, pinned, stubborn, seed)
            verdict = yield from self._decide(refuter, k, pinned, is_timed)
            if verdict > 0:
                board.offer(refuter.rows())
            elif verdict < 0:
                board.need(k + 1, _refutation(self._shape, refuter, k, pinned))
                patience.renew()

    def _decide(self, refuter: Refuter, k: int, pinned: Ragged, is_timed: bool) -> Work[int]:
        """0 if the question is outdated first. Our solver has the many easy rounds."""
        board, verdict, stuck, cadical = self._board, 0, 0.0, None
        with ExitStack() as stack:
            while not verdict and board.k_bound == k and pinned is self._exclusive:
                if stuck < tunables.STUCK_STEPS or not is_timed or (cadical and cadical.is_lost):
                    rounds = refuter.rounds
                    verdict = refuter.run(budget := board.budget(TURN_STEPS))
                    stuck = stuck + budget.used if refuter.rounds == rounds else 0
                    yield Turn(budget.used)
                elif cadical is None:
                    from dtk_tools.solvers.sat.cadical import Cadical

                    cadical = stack.enter_context(closing(Cadical(board.stop)))
                elif has_model := (yield from cadical.go_on(refuter.new_clauses())):
                    refuter.adopt(cadical.model)
                    stuck = -inf  # until our solver has come to that model too
                elif has_model is not None:
                    verdict = -1
        return verdict

    def _rare(self) -> Work[list[list[int]]]:
        rows = as_rows(self._board.points)
        return as_lists((yield from rare_tuples(self._board, self._native, rows, self._random)))

    def _stubborn(self) -> Work[Ragged]:
        """The tuples of the values that the best suite is most pressed to combine."""
        tuples = yield from self._rare()
        load = Counter(value for values in tuples for value in values)
        return Ragged(sorted(tuples, key=lambda values: -min(load[value] for value in values)))


def _refutation(shape: Rows, refuter: Refuter, k: int, pinned: Ragged) -> Refuted:
    rules, in_order, eldest, renamable, rows = refuter.grounds()
    literals, twins = shape.native.literals, dict[int, list[int]]()
    for column in in_order:
        twins.setdefault(eldest[column], []).append(column)
    return Refuted(
        k,
        [[-literals[x // 2] if x % 2 else literals[x // 2] for x in rule] for rule in rules],
        shape.as_literals(pinned),
        shape.as_literals(refuter.required),
        [column for column in in_order if renamable[column]],
        [columns for columns in twins.values() if len(columns) > 1],
        min(rows, len(pinned)),
    )
