"""From solutions back to test rows under the model's own names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from dtk_tools.formats.row_table import Legend, Sheet
from dtk_tools.instances.bitmaps import unpack_bits
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions

if TYPE_CHECKING:
    from dtk_tools.instances.tuples.listing import Table


class RowDecoder:
    def __init__(self, notes: Notes, *, whole: bool = False) -> None:
        """With `whole`, rows also have the parameters that do not count."""
        self._notes = notes
        self._model = Model([_parameter(*spelled) for spelled in notes.shown])
        hidden = [_parameter(*spelled) for spelled in notes.hidden or []] if whole else []
        self._parameters = self._model.parameters + hidden
        self._values = [(p, names) for p in self._parameters for names in p.values]
        self._names = (hidden and notes.order) or [p.name for p in self._parameters]
        self._plain = notes.encoding != "paper"
        self._plain &= all(len(names) == 1 for _, names in self._values)
        self._plain &= len(set(self._names)) == len(self._names) == len(self._parameters)
        self._uses: Counter[int] = Counter()
        self.extras: dict[str, Any] = {"parameters": self._names}
        if notes.existing:
            self.extras["existing"] = notes.existing._asdict()
        if notes.implicit and not notes.implicit.settled:
            self.extras["total_settled"] = False
        if notes.unfinished == "count":
            self.extras["counted"] = False
        counts = {"required": notes.required, "set_ups": notes.set_ups}
        self.extras |= {key: count for key, count in counts.items() if count}

    def solutions(self, solutions: Solutions, gains: list[int]) -> Sequence[dict[str, Any]]:
        if self._plain:
            return Sheet(self._legend, solutions, gains)
        return [{"gain": gain, "row": self._row(solutions, at)} for at, gain in enumerate(gains)]

    def _row(self, solutions: Solutions, at: int) -> dict[str, str]:
        """Aliases of a value take turns from row to row, as in PICT."""
        if self._notes.encoding == "paper":
            chosen = {value for values in self._tuples(solutions[at]) for value in values}
        else:
            chosen = {variable - 1 for variable in solutions.true_variables(at, len(self._values))}
        # The paper's encoding leaves a parameter open if no tuple of it is still wanted.
        row = {parameter.name: parameter.values[0][0] for parameter in self._parameters}
        for value in chosen:
            parameter, names = self._values[value]
            row[parameter.name] = names[self._uses[value] % len(names)]
        self._uses.update(chosen)
        return {name: row[name] for name in self._names}

    def elements(self, bits: bytes) -> list[Any]:
        cells = [(parameter.name, names[0]) for parameter, names in self._values]
        return [dict(cells[value] for value in values) for values in self._tuples(bits)]

    def _tuples(self, bits: bytes) -> list[list[int]]:
        from dtk_tools.instances.tuples.listing import in_lattice, selected

        if self._notes.missing is not None:
            size = sum(self._model.levels)
            return [[value for value in values if value < size] for values in self._notes.missing]
        if self._notes.implicit:
            tables = (
                [in_lattice(bits, self._model.levels, self._notes.strength or 0)] if bits else []
            )
        else:
            tables = selected(self._tables, bits)
        return [values for table in tables for values in table.tolist()]

    @cached_property
    def _legend(self) -> Legend:
        place = {parameter.name: at for at, parameter in enumerate(self._parameters)}
        order = [place[name] for name in self._names]
        shown = {name: at for at, name in enumerate(self._names)}
        return Legend(
            self._names,
            order,
            [names[0] for _, names in self._values],
            [shown[parameter.name] for parameter, _ in self._values],
        )

    @cached_property
    def _tables(self) -> list[Table]:
        from dtk_tools.instances.tuples.listing import candidate_tuples, selected

        groups = self._notes.groups or []
        tables = list(candidate_tuples(self._model.levels, self._notes.strength or 0, groups))
        if self._notes.tuples is not None:
            return selected(tables, unpack_bits(self._notes.tuples, sum(map(len, tables))))
        return tables


def _parameter(name: str, values: list[str | list[str]]) -> Parameter:
    return Parameter(name, [[value] if isinstance(value, str) else value for value in values])
