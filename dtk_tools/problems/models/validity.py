"""What the constraints mean for values and for given rows, and which of them are to blame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dtk_tools.errors import InputError, located, log
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.model import All, Constraint, Model, Test
from dtk_tools.instances.tuples.validity import row_shape, settled
from dtk_tools.instances.tuples.wanted import Tuples
from dtk_tools.native._core import Formula, Ragged, feature_clauses
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

_SHOWN_CONSTRAINTS = 5
_SHOWN_VALUES = 8


class Legality:
    def __init__(self, model: Model, clauses: RowClauses, formula: Formula) -> None:
        self._model, self._clauses, self._formula = model, clauses, formula
        self._sat = None
        if model.num_constraints or clauses.negative:
            self._sat = Sat(formula.num_vars)
            finish(self._sat.load(formula.hard))
            if not finish(self._sat.solve()):
                raise no_row_error(model, clauses)

    def with_legal_tests(self) -> Model:
        """The others are named."""
        model = self._model
        existing = [test for test in model.existing if self._is_legal(test, "it is not counted")]
        required = [test for test in model.required if self._is_legal(test, "it is left out")]
        return replace(model, existing=existing, required=required)

    def legal_values(self) -> tuple[list[list[int]], list[tuple[int, ...]]]:
        """Of the existing tests, and of the required ones."""
        model, clauses = self.with_legal_tests(), self._clauses
        return (
            [self._signed(values_of(test, clauses)) for test in model.existing],
            sorted({tuple(values_of(test, clauses)) for test in model.required} - {()}),
        )

    def _signed(self, values: list[int]) -> list[int]:
        """A partial row is taken to have no negative value, unless it must."""
        positive = self._clauses.all_positive
        if self._sat is None or not positive:
            return values
        may = finish(self._sat.solve([positive, *(value + 1 for value in values)]))
        return [*values, positive - 1 if may else positive]

    def _is_legal(self, test: Test, otherwise: str) -> bool:
        values = values_of(test, self._clauses)
        if self._sat is None or finish(self._sat.solve([value + 1 for value in values])):
            return True
        if not test.optional:
            broken = quote(conflicting(self._model, self._clauses, values))
            cause = (
                f"breaks the constraint {broken}" if broken else "has more than one negative value"
            )
            log.warning("%s", located(f"this row {cause}; {otherwise}", test.file, test.line))
        return False

    def warn_of_dead_values(self) -> None:
        if self._sat is None:
            return
        model, first = self._model, self._clauses.first
        labels = {
            first[column] + at: f"{parameter.name}={names[0]}"
            for column, parameter in enumerate(model.parameters)
            if column not in model.hidden
            for at, names in enumerate(parameter.values)
        }
        singles = Ragged([value] for value in labels)
        shown = 1 + max(set(range(len(model.levels))) - model.hidden)
        tuples = Tuples(model.levels, shown, 0, Ragged(), singles, Ragged())
        alive = settled(row_shape(self._formula, tuples)).weights.tolist()
        if dead := [
            label for label, weight in zip(labels.values(), alive, strict=True) if not weight
        ]:
            more = (
                f" and {len(dead) - _SHOWN_VALUES} more values" if len(dead) > _SHOWN_VALUES else ""
            )
            log.warning("no row can have %s%s", ", ".join(dead[:_SHOWN_VALUES]), more)


def values_of(test: Test, clauses: RowClauses) -> list[int]:
    return sorted(clauses.first[column] + value for column, value in test.cells.items())


def _blameable(model: Model, clauses: RowClauses) -> Iterator[tuple[Constraint, list[list[int]]]]:
    yield from zip(model.constraints, clauses.by_constraint, strict=True)
    if cnf := model.cnf:
        for clause, line in zip(as_lists(cnf.clauses), cnf.lines, strict=True):
            words = (("" if x > 0 else "not ") + model.parameters[abs(x) - 1].name for x in clause)
            constraint = Constraint(All([]), cnf.file, line, " or ".join(words))
            yield constraint, feature_clauses(Ragged([clause])).part(0, 1)


def conflicting(model: Model, clauses: RowClauses, values: Sequence[int] = ()) -> list[Constraint]:
    """Constraints that together allow no row with these values, and of which none is spare."""
    sat = Sat(clauses.num_vars)
    finish(sat.load(clauses.structure))
    for clause in (*clauses.sign_rules, *([value + 1] for value in values)):
        sat.add(clause)
    switches = {}
    for constraint, own in _blameable(model, clauses):
        switches[switch := sat.new_var()] = constraint
        for clause in own:
            sat.add([-switch, *clause])
    finish(sat.solve(list(switches)))
    needed = sorted(sat.core())
    for switch in list(needed):
        rest = [other for other in needed if other != switch]
        if finish(sat.solve(rest, 100_000)) is False:
            needed = rest
    return [switches[switch] for switch in needed]


def quote(constraints: Sequence[Constraint]) -> str:
    def shown() -> Iterator[str]:
        for constraint in constraints[:_SHOWN_CONSTRAINTS]:
            text = constraint.text if len(constraint.text) <= 100 else constraint.text[:97] + "..."
            yield f"`{text}` (line {constraint.line})"
        if len(constraints) > _SHOWN_CONSTRAINTS:
            yield f"{len(constraints) - _SHOWN_CONSTRAINTS} more"

    return " and ".join(shown())


def no_row_error(model: Model, clauses: RowClauses) -> InputError:
    culprits = conflicting(model, clauses)
    verb = "conflict" if len(culprits) > 1 else "cannot hold"
    message = f"the constraints allow no row: {quote(culprits)} {verb}; relax one"
    return (
        InputError(message, culprits[0].file, culprits[0].line) if culprits else InputError(message)
    )
