"""A formula as SAT gets it, and the way back from its solutions."""

from __future__ import annotations

from typing import NamedTuple

from dtk_tools.instances.solutions import Solution
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged
from dtk_tools.turns import Work, until


class Simplified(NamedTuple):
    """It has the original's variables, soft clauses and covers."""

    formula: Formula
    witnesses: Ragged | None = None

    def restored(self, solution: Solution) -> Solution:
        return _core.extend(self.witnesses, solution) if self.witnesses else solution


def simplify(formula: Formula) -> Work[Simplified]:
    simplifier = _core.Simplifier(formula)
    yield from until(simplifier.run)
    return Simplified(*simplifier.finish())
