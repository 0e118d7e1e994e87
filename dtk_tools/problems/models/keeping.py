"""An old suite's rows as required rows of a model that has changed.

A legal row is required as it is, and the search fills its open cells. Of an illegal one, the cells
are required that every least change keeps. A switch that does not count asks for enough of the
others, so the search also chooses among those changes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dtk_tools.formats.models.old_suite import OldRow, OldSuite
from dtk_tools.instances.model import (
    All,
    AtLeast,
    Constraint,
    Model,
    Parameter,
    Test,
    has_value,
    implies,
)
from dtk_tools.problems.models.validity import Legality
from dtk_tools.solvers.sat.smallest import fewest_given_up
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.stopping import checkpoint

Cells = dict[int, int]  # column: value


class Keeping(NamedTuple):
    model: Model  # with the rows among its required ones
    old: OldSuite  # with the cells that its configurations leave out
    tests: list[Test]  # one for each old row
    guesses: list[Cells]  # each row after renaming, or none if that leaves cells open
    is_intact: bool  # whether each row is whole and legal, and no column is gone


def keeping(model: Model, old: OldSuite) -> Keeping:
    mender = _Mender(model)
    old = old._replace(rows=list(map(mender.closed, old.rows)))
    tests = [mender.required(row.test) for row in old.rows]
    shown = set(range(len(model.parameters))) - model.hidden
    is_intact = {p.name for p in model.parameters}.issuperset(old.columns) and all(
        shown <= test.cells.keys() for test in tests
    )
    renamed = dict(_renamings(model, old))
    guesses = [
        dict(renamed[cell] for cell in row.texts.items() if cell in renamed) | row.test.cells
        for row in old.rows
    ]
    changed = replace(mender.model, required=[*tests, *model.required])
    return Keeping(
        changed, old, tests, guesses * all(shown <= g.keys() for g in guesses), is_intact
    )


class _Mender:
    def __init__(self, model: Model) -> None:
        self.model = self._given = model  # the first gains the switches
        self._legality = Legality(model)
        self._sat = Sat.of(self._legality.formula)
        self._switches: dict[tuple[object, ...], int] = {}

    def closed(self, row: OldRow) -> OldRow:
        if not row.test.closed:
            return row
        cells, parameters = self._legality.closed(row.test), self._given.parameters
        texts = {parameters[column].name: str(value) for column, value in cells.items()}
        return OldRow(row.test._replace(cells=cells, closed=False), row.texts | texts)

    def required(self, test: Test) -> Test:
        """A row without a negative value gets none. Cells that do not count give way first."""
        legality, model = self._legality, self._given
        checkpoint(len(test.cells))
        is_positive = not any(v in model.parameters[c].negative for c, v in test.cells.items())
        sign = [legality.clauses.all_positive - 1] * (is_positive and model.has_negative)
        shown = {c: value for c, value in test.cells.items() if c not in model.hidden}
        for cells, signs in ((test.cells, sign), (shown, sign), (shown, [])):
            if legality.allows([*signs, *legality.values_of(cells)]):
                return test._replace(cells=cells, positive=bool(signs))
        sign *= legality.allows(sign)
        return test._replace(cells=self._mended(shown, sign), positive=bool(sign))

    def _mended(self, cells: Cells, sign: list[int]) -> Cells:
        first = self._legality.clauses.first
        if self._sat.num_vars > 2 * self._legality.formula.num_vars + 1000:  # full of old counters
            self._sat = Sat.of(self._legality.formula)
        cell_of = {first[column] + value + 1: (column, value) for column, value in cells.items()}
        count, loose = fewest_given_up(self._sat, [x + 1 for x in sign], sorted(cell_of))
        choice = tuple(map(cell_of.pop, loose))
        switch = {self._switch(choice, len(choice) - count): 1} if count < len(choice) else {}
        return dict(cell_of.values()) | switch

    def _switch(self, cells: Sequence[tuple[int, int]], least: int) -> int:
        model, given = self.model, self._given
        column = self._switches.setdefault((cells, least), len(model.parameters))
        if column < len(model.parameters):
            return column
        name = f"{{kept {len(self._switches)}}}"
        name += "'" * sum(parameter.name.startswith(name) for parameter in given.parameters)
        switch = Parameter.plain(name, "01")._replace(
            typed=("0", "1") * bool(given.parameters[0].typed)
        )
        is_on, keeps = has_value(column, 1), AtLeast(least, [has_value(*cell) for cell in cells])
        rule = All([implies(is_on, keeps), implies(keeps, is_on)])  # so that it tells no rows apart
        self.model = replace(
            model,
            parameters=[*model.parameters, switch],
            constraints=[*model.constraints, Constraint(rule, "", 0, name)],
            hidden=model.hidden | {column},
            order=given.order or [parameter.name for parameter in given.parameters],
        )
        return column


def _renamings(model: Model, old: OldSuite) -> Iterator[tuple[tuple[str, str], tuple[int, int]]]:
    """Columns and values that are gone, beside as many that are new. This is only a start."""
    column_of = {parameter.name: at for at, parameter in enumerate(model.parameters)}
    gone = [name for name in old.columns if name not in column_of]
    new = [
        at for name, at in column_of.items() if name not in old.columns and at not in model.hidden
    ]
    column_of |= dict(zip(gone, new, strict=False))
    for name in column_of.keys() & old.columns:
        column = column_of[name]
        used = {row.test.cells.get(column) for row in old.rows}
        unused = {
            names[0]: at
            for at, names in enumerate(model.parameters[column].values)
            if at not in used
        }
        stale = {row.texts.get(name): 0 for row in old.rows if column not in row.test.cells}
        spare = (at for text, at in unused.items() if text not in stale)
        for text in stale:
            if (
                text
                and (value := unused[text] if text in unused else next(spare, None)) is not None
            ):
                yield (name, text), (column, value)
