"""A formula as SAT gets it, and the way back from its solutions."""

from __future__ import annotations

from typing import NamedTuple

from dtk_tools.instances.formula import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Formula, Ragged
from dtk_tools.solvers.engine.work import TURN_STEPS, Turn, Work


class Simplified(NamedTuple):
    """It has the original's variables, soft clauses and covers."""

    formula: Formula
    witnesses: Ragged | None = None

    def restored(self, solution: Solution) -> Solution:
        return _core.extend(self.witnesses, solution) if self.witnesses else solution


def simplify(formula: Formula) -> Work[Simplified]:
    simplifier, done = _core.Simplifier(formula), False
    while not done:
        done = simplifier.run(budget := Budget(TURN_STEPS, None))
        yield Turn(budget.used)
    return Simplified(*simplifier.finish())
