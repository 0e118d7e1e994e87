"""Questions to the SAT solvers of python-sat, in limited time, and their export."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from pysat.solvers import Solver

from dtk_tools.checking.proofs.doubts import Doubt, insist

Clause = Sequence[int]
# CaDiCaL for hard questions, and Glucose, whose calls cost less, for many easy ones.
HARD, EASY = "cadical195", "glucose4"
_CONFLICTS = {HARD: 10_000, EASY: 2_000}  # between two looks at the clock


class Effort:
    def __init__(self, seconds: float | None, exports: bool, stopped: Callable[[], bool]) -> None:
        self._end = time.monotonic() + (seconds or float("inf"))
        self._stopped = stopped
        self.exported: list[Asker] | None = [] if exports else None

    def go_on(self) -> None:
        if time.monotonic() > self._end or self._stopped():
            raise Doubt("time ended")

    def solve(self, solver: Any, name: str, assumptions: Clause = ()) -> bool:
        verdict = None
        while verdict is None:
            self.go_on()
            solver.conf_budget(_CONFLICTS[name])
            verdict = solver.solve_limited(assumptions)
        return bool(verdict)


class Asker:
    """A formula that grows only by definitions, so that what was refuted stays a fact about it."""

    def __init__(self, effort: Effort, topic: str, num_vars: int, name: str = HARD) -> None:
        self.topic, self.num_vars = topic, num_vars
        self._effort, self._name, self._solver = effort, name, Solver(name=name)
        self.clauses: list[Clause] = []  # kept only for export
        self._refuted: list[Clause] = []
        if effort.exported is not None:
            effort.exported.append(self)

    def new(self) -> int:
        self.num_vars += 1
        return self.num_vars

    def add(self, clauses: Iterable[Clause]) -> None:
        add, keeps = self._solver.add_clause, self._effort.exported is not None
        for count, clause in enumerate(clauses, 1):
            add(clause)
            if keeps:
                self.clauses.append(clause)
            if count % 100_000 == 0:
                self._effort.go_on()

    def all_of(self, literals: Clause) -> int:
        """A literal that implies each."""
        if len(literals) == 1:
            return literals[0]
        own = self.new()
        self.add([-own, literal] for literal in literals)
        return own

    def any_of(self, literals: Iterable[int]) -> int:
        self.add([[*literals, -(own := self.new())]])
        return own

    def prefer(self, literals: Clause) -> None:
        self._solver.set_phases(literals)

    def model(self, assumptions: Clause) -> list[int] | None:
        """Its literals by variable. Those that no clause has may be missing at the end."""
        if self._effort.solve(self._solver, self._name, assumptions):
            return list(self._solver.get_model() or [])
        self._refuted.append(assumptions)
        self._solver.add_clause([-literal for literal in assumptions])
        return None

    def refute(self, assumptions: Clause, otherwise: str) -> None:
        insist(self.model(assumptions) is None, otherwise)

    def export(self, stem: Path) -> None:
        """One formula that has a model if any refuted question has, and a proof that it has none."""
        if not self._refuted:
            return
        self.add([[self.all_of(question) for question in self._refuted]])
        with Solver(name=EASY, with_proof=True) as solver:
            solver.append_formula(self.clauses)
            insist(not self._effort.solve(solver, EASY), "two SAT solvers disagree")
            steps = [step for step in solver.get_proof() if step != "0"]
        lines = [" ".join(map(str, [*clause, 0])) for clause in self.clauses]
        header = f"p cnf {self.num_vars} {len(lines)}"
        stem.with_suffix(".cnf").write_text("\n".join([header, *lines, ""]))
        stem.with_suffix(".drat").write_text("\n".join([*steps, "0", ""]))
