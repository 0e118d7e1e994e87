"""Why no row has a combination of values, or else a row that has it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dtk_tools.errors import counted, located
from dtk_tools.instances.model import Model
from dtk_tools.problems.models.blaming import Blame
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

_STEPS = 5_000_000  # in search of fewer rules


class Explanation(NamedTuple):
    is_possible: bool
    lines: list[str]


def explain(model: Model, cells: Sequence[tuple[int, int]]) -> Explanation:
    clauses = RowClauses(model)
    values = sorted({clauses.first[column] + value for column, value in cells})
    asked, sat = ", ".join(_named(model, cells)), Sat.of(clauses.formula())
    literals = [value + 1 for value in values]
    is_positive = clauses.all_positive and finish(sat.solve([*literals, clauses.all_positive]))
    if is_positive or finish(sat.solve(literals)):
        solution, firsts = sat.solution(clauses.num_vars), clauses.first[:-1]
        row = [(at, solution.index(b"1", first) - first) for at, first in enumerate(firsts)]
        return Explanation(
            True, [f"This legal row has {asked}:", *(f"  {x}" for x in _named(model, row))]
        )
    if rules := Blame(model, clauses).rules(values, _STEPS):
        quoted = (f"  {located(rule.text, rule.file, rule.line)}" for rule in rules)
        head = f"No row can have {asked}, because of {counted(len(rules), 'rule')}:"
        return Explanation(False, [head, *quoted])
    is_double = len({column for column, _ in cells}) < len(values)
    reason = "one value of each parameter" if is_double else "at most one negative value"
    return Explanation(False, [f"No row can have {asked}, because a row has {reason}."])


def _named(model: Model, cells: Sequence[tuple[int, int]]) -> Iterator[str]:
    for column, value in cells:
        yield f"{model.parameters[column].name}={model.parameters[column].values[value][0]}"
