"""Core-guided MaxSAT (OLL, as in RC2) in turns, with a valid lower bound at every moment."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from dtk_tools.instances.expanding import Expansion
from dtk_tools.instances.instance import ClauseInstance
from dtk_tools.instances.reasons import Cores, Item
from dtk_tools.instances.solutions import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Formula
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.sat import tunables
from dtk_tools.solvers.sat.maximal import MaximalFinder
from dtk_tools.solvers.sat.simplified import Simplified
from dtk_tools.turns import Patience, Task, Work, fading


class CoreGuided:
    """Reports models and lower bounds on the cost. Ends when the last of each meet."""

    def __init__(
        self,
        formula: Formula,
        possible: set[int],
        on_model: Callable[[Solution], None],
        on_bound: Callable[[int], None],
    ) -> None:
        self._formula, self._possible = formula, possible
        self._on_model, self._on_bound = on_model, on_bound
        self._finder = MaximalFinder(formula)
        self._sat = self._finder.sat
        self._wishes: dict[int, int] = {}  # the weight that is lost if a literal is false
        self._counts: dict[int, tuple[Any, int, int]] = {}  # wish: totalizer, its core, allowed
        self._bound = 0
        self._items: dict[int, Item] = {}  # what it means that a wish fails
        self.impossible = set(range(len(formula.soft))) - possible
        self.cores: list[tuple[int, list[Item]]] = []  # which with those add up to the bound

    def solve(self) -> Task:
        """The hard clauses must have a model."""
        formula = self._formula
        yield from self._finder.load()
        for at, (selector, weight) in enumerate(
            zip(self._finder.selectors, formula.weights.tolist(), strict=True)
        ):
            if selector and at in self._possible:
                self._wish(selector, weight)
                self._items[selector] = at
            else:
                self._bound += weight
        for level in self._levels():
            while cores := (yield from self._disjoint_cores(level)):
                for core, weight, place in cores:
                    yield from self._relax(core, weight, place)
        self._on_bound(self._bound)

    def _levels(self) -> Iterator[int]:
        """Heavy wishes are settled first, and the last level has them all."""
        level = max(self._wishes.values(), default=0) + 1
        while True:
            level = max((w for w in self._wishes.values() if w < level), default=0) // 2 + 1
            yield level
            if all(weight >= level for weight in self._wishes.values()):
                return

    def _wish(self, literal: int, weight: int) -> None:
        if weight:
            self._wishes[literal] = self._wishes.get(literal, 0) + weight

    def _disjoint_cores(self, level: int) -> Work[list[tuple[list[int], int, int]]]:
        """Pays for cores until the remaining wishes have a model."""
        sat, wishes = self._sat, self._wishes
        cores = []
        while not (yield from sat.solve([wish for wish, w in wishes.items() if w >= level])):
            core = yield from self._shrunk(sat.core())
            weight = min(wishes[wish] for wish in core)
            for wish in core:
                wishes[wish] -= weight
                if not wishes[wish]:
                    del wishes[wish]
            cores.append((core, weight, len(self.cores)))
            self._pay(core, weight)
        self._on_model(sat.solution(self._formula.num_vars))
        return cores

    def _pay(self, core: list[int], weight: int) -> None:
        self.cores.append((weight, [self._items[wish] for wish in core]))
        self._bound += weight
        self._on_bound(self._bound)

    def _shrunk(self, core: list[int]) -> Work[list[int]]:
        needed: list[int] = []
        untried = sorted(core, key=self._wishes.__getitem__, reverse=True)
        end = self._sat.steps + 100 * tunables.SHRINKING_STEPS
        while untried and len(needed) + len(untried) > 1 and self._sat.steps < end:
            wish = untried.pop()
            if (yield from self._sat.solve(needed + untried, tunables.SHRINKING_STEPS)) is False:
                smaller = set(self._sat.core())
                needed = [other for other in needed if other in smaller]
                untried = [other for other in untried if other in smaller]
            else:
                needed.append(wish)
        return needed + untried

    def _relax(self, core: list[int], weight: int, place: int) -> Work[None]:
        """One wish of the core is paid for. Each further one that fails costs the same again."""
        from pysat.card import ITotalizer

        sat = self._sat
        for wish in core:
            if wish in self._counts:
                totalizer, origin, allowed = self._counts[wish]
                if looser := self._allow(totalizer, origin, allowed + 1):
                    self._wish(looser, weight)
        sat.add([-wish for wish in core])
        if len(core) == 1:
            return
        totalizer = ITotalizer(lits=[-wish for wish in core], ubound=1, top_id=sat.num_vars)
        self._adopt(totalizer, len(totalizer.cnf.clauses))
        for allowed in range(1, len(core)):
            wish = self._allow(totalizer, place, allowed)
            if (yield from sat.solve([wish], 10 * tunables.SHRINKING_STEPS)) is not False:
                self._wish(wish, weight)
                return
            sat.add([-wish])
            self._pay([wish], weight)

    def _allow(self, totalizer: Any, place: int, allowed: int) -> int:
        """The wish that at most `allowed` inputs are true, or 0 if that says nothing."""
        if allowed >= len(totalizer.lits):
            return 0
        if allowed >= len(totalizer.rhs):
            totalizer.increase(ubound=allowed, top_id=self._sat.num_vars)
            self._adopt(totalizer, totalizer.nof_new)
        wish: int = -totalizer.rhs[allowed]
        self._counts[wish] = (totalizer, place, allowed)
        self._items[wish] = (place, allowed)
        return wish

    def _adopt(self, totalizer: Any, fresh: int) -> None:
        while self._sat.num_vars < totalizer.top_id:
            self._sat.new_var()
        clauses = totalizer.cnf.clauses
        for clause in clauses[len(clauses) - fresh :]:
            self._sat.add(clause)


def prove_by_cores(
    board: Board, simplified: Simplified, possible: Iterable[int], copies: int, patience: Patience
) -> Task:
    """Solves the expansion to `copies`, given the soft clauses that may be satisfiable at all."""
    shape, formula = board.shape, simplified.formula
    if copies > 1 and copies * (len(formula.hard) + formula.num_vars) > tunables.MAX_EXPANDED_SIZE:
        return
    expansion, total = Expansion(ClauseInstance(formula), copies), formula.weights.total

    def on_model(model: Solution) -> None:
        solutions = expansion.split(model)
        if formula.weights.of_union(formula.covers(solutions).part(0, copies)) > board.covered:
            board.offer([shape.point(simplified.restored(solution)) for solution in solutions])

    def on_bound(cost: int) -> None:
        # Some `copies` of any k solutions cover at least copies / k of what the k do.
        reason = Cores(copies, search.cores, search.impossible)
        if board.limit((total - cost) * board.k // copies, reason):
            patience.renew()

    expanded = formula if copies == 1 else _core.expand(formula, copies)
    search = CoreGuided(expanded, set(possible), on_model, on_bound)
    yield from fading(search.solve(), patience)
