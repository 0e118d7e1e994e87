"""What a model's constraints rule out, decided by SAT, and which constraints are to blame."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from dtk_tools.errors import InputError, counted, located, log
from dtk_tools.instances.model import Model, Test
from dtk_tools.instances.tuples.validity import row_shape, settled
from dtk_tools.instances.tuples.wanted import Tuples
from dtk_tools.native._core import Ragged
from dtk_tools.problems.models.blaming import Blame
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

# Dead values that are named. Where there are more, few get their reasons, and under very many rules
# none does, since each costs a search.
_SHOWN_VALUES, _FEW_REASONS, _MANY_RULES = 8, 2, 20_000


class Legality:
    """Raises InputError if the model has no row."""

    def __init__(self, model: Model) -> None:
        self._model, self.clauses = model, RowClauses(model)
        self.formula = self.clauses.formula()
        self._has_rules = bool(model.num_constraints or self.clauses.negative)
        if not self.allows([]):
            raise self._no_row_error()

    @cached_property
    def sat(self) -> Sat:
        return Sat.of(self.formula)

    @cached_property
    def blame(self) -> Blame:
        return Blame(self._model, self.clauses)

    def values_of(self, cells: Mapping[int, int]) -> list[int]:
        return sorted(self.clauses.first[column] + value for column, value in cells.items())

    def allows(self, values: Iterable[int]) -> bool:
        """No two are of one column."""
        return not self._has_rules or bool(finish(self.sat.solve([x + 1 for x in values])))

    def closed(self, test: Test) -> dict[int, int]:
        """The cells of a configuration, which need not be legal. A feature that it leaves out is
        off, unless those that it names need it."""
        first, named = self.clauses.first, self.values_of(test.cells)
        shown = (at for at in range(len(first) - 1) if at not in self._model.hidden)
        off = {first[at]: at for at in shown if at not in test.cells}
        cells = dict.fromkeys(off.values(), 0) | test.cells
        while not self.allows([*named, *off]):
            suspects = [x - 1 for x in self.sat.core() if x - 1 in off]
            needed = [value for value in suspects if not self.allows([*named, value])]
            if not needed or not self.allows(named):
                break
            cells |= {off.pop(value): 1 for value in needed}
        return cells

    def with_legal_tests(self) -> Model:
        """The others are named."""
        model = self._model
        existing = (self._legal(test, "it is not counted") for test in model.existing)
        required = (self._legal(test, "it is left out") for test in model.required)
        return replace(
            model, existing=[*filter(None, existing)], required=[*filter(None, required)]
        )

    def legal_values(self) -> tuple[list[list[int]], list[tuple[int, ...]]]:
        """Of the existing tests, and of the required ones."""
        model = self.with_legal_tests()
        required = (
            self._signed(t) if t.positive else self.values_of(t.cells) for t in model.required
        )
        return list(map(self._signed, model.existing)), sorted({*map(tuple, required)} - {()})

    def _signed(self, test: Test) -> list[int]:
        """A partial row is taken to have no negative value, unless it must."""
        values, positive = self.values_of(test.cells), self.clauses.all_positive
        if not positive:
            return values
        return [*values, positive - 1 if self.allows([positive - 1, *values]) else positive]

    def _legal(self, test: Test, otherwise: str) -> Test | None:
        is_named_legal = self.allows(values := self.values_of(test.cells))
        if test.closed and is_named_legal:
            if self.allows(values := self.values_of(cells := self.closed(test))):
                return test._replace(cells=cells, closed=False)
            otherwise = "only the features that it names count"
        elif is_named_legal:
            return test
        if not test.optional:
            broken = self.blame.quote(self.blame.rules(values))
            cause = (
                f"breaks the constraint {broken}" if broken else "has more than one negative value"
            )
            log.warning("%s", located(f"this row {cause}; {otherwise}", test.file, test.line))
        return test._replace(closed=False) if is_named_legal else None

    def warn_of_dead_values(self) -> None:
        if not self._has_rules or not log.isEnabledFor(logging.WARNING):
            return
        dead = self._dead_values()
        explained = len(dead) if len(dead) <= _SHOWN_VALUES else _FEW_REASONS
        explained *= self._model.num_constraints <= _MANY_RULES
        for value, label in dead[:explained]:
            rules = self.blame.quote(self.blame.rules([value])) or "the other negative values"
            log.warning("no row can have %s, because of %s", label, rules)
        if rest := [label for _, label in dead[explained:]]:
            more = counted(len(rest) - _SHOWN_VALUES, "more value")
            names = ", ".join(rest[:_SHOWN_VALUES]) + f" and {more}" * (len(rest) > _SHOWN_VALUES)
            log.warning("no row can have %s; dtk-suite --why gives the rules", names)

    def _dead_values(self) -> list[tuple[int, str]]:
        model, first = self._model, self.clauses.first
        labels = {
            first[column] + at: f"{parameter.name}={names[0]}"
            for column, parameter in enumerate(model.parameters)
            if column not in model.hidden
            for at, names in enumerate(parameter.values)
        }
        singles = Ragged([value] for value in labels)
        shown = 1 + max(set(range(len(model.levels))) - model.hidden)
        tuples = Tuples(model.levels, shown, 0, Ragged(), singles, Ragged())
        alive = settled(row_shape(self.formula, tuples)).weights.tolist()
        return [one for one, weight in zip(labels.items(), alive, strict=True) if not weight]

    def _no_row_error(self) -> InputError:
        rules = self.blame.rules()
        verb = "conflict" if len(rules) > 1 else "cannot hold"
        message = f"the constraints allow no row: {self.blame.quote(rules)} {verb}; relax one"
        return InputError(message, rules[0].file, rules[0].line) if rules else InputError(message)
