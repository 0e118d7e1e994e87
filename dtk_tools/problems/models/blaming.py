"""The fewest rules that leave no row for some values, in the user's own words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.model import All, Constraint, Model
from dtk_tools.native._core import Ragged, feature_clauses
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.solvers.sat.smallest import smallest_core
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

_SHOWN_CONSTRAINTS = 5
_BRIEF_STEPS = 20_000  # in search of fewer rules, for a message that nobody asked for


class Blame:
    """Each rule holds only while its switch is on."""

    def __init__(self, model: Model, clauses: RowClauses) -> None:
        self._model, self._sat = model, Sat(clauses.num_vars)
        finish(self._sat.load(clauses.structure))
        for clause in clauses.sign_rules:
            self._sat.add(clause)
        self._switches = []
        for own in _clauses_by_rule(model, clauses):
            self._switches.append(switch := self._sat.new_var())
            for clause in own:
                self._sat.add([-switch, *clause])

    def rules(self, values: Sequence[int] = (), steps: int = _BRIEF_STEPS) -> list[Constraint]:
        """No row has these values."""
        core = smallest_core(self._sat, [value + 1 for value in values], self._switches, steps)
        return [self._rule(switch - self._switches[0]) for switch in core]

    def quote(self, rules: Sequence[Constraint]) -> str:
        model = self._model
        files = {rule.file for rule in model.constraints} | {model.cnf.file if model.cnf else ""}
        has_one_file = len(files - {""}) == 1

        def shown() -> Iterator[str]:
            for rule in rules[:_SHOWN_CONSTRAINTS]:
                text = rule.text if len(rule.text) <= 100 else rule.text[:97] + "..."
                yield f"`{text}` ({'line ' if has_one_file else rule.file + ':'}{rule.line})"
            if len(rules) > _SHOWN_CONSTRAINTS:
                yield f"{len(rules) - _SHOWN_CONSTRAINTS} more"

        return " and ".join(shown())

    def _rule(self, at: int) -> Constraint:
        model, cnf = self._model, self._model.cnf
        if cnf is None or at < len(model.constraints):
            return model.constraints[at]
        at -= len(model.constraints)
        words = ("not " * (x < 0) + model.parameters[abs(x) - 1].name for x in cnf.clauses[at])
        return Constraint(All([]), cnf.file, cnf.lines[at], " or ".join(words))


def _clauses_by_rule(model: Model, clauses: RowClauses) -> Iterator[list[list[int]]]:
    yield from clauses.by_constraint
    for clause in as_lists(model.cnf.clauses) if model.cnf else ():
        yield as_lists(feature_clauses(Ragged([clause])))
