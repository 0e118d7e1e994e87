"""From solutions back to test rows under the model's own names."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING, Any

from dtk_tools.formats.row_table import LazyRow, Legend
from dtk_tools.instances.bitmaps import unpack_bits
from dtk_tools.instances.formula import Notes, Solution, true_variables
from dtk_tools.instances.model import Group, Model, Parameter

if TYPE_CHECKING:
    from dtk_tools.instances.tuples.listing import Table


class RowDecoder:
    def __init__(self, notes: Notes, *, whole: bool = False) -> None:
        """With `whole`, rows also have the parameters that do not count."""
        self._notes = notes
        if "levels" in notes:
            self._model = Model.from_levels(notes["levels"])
        else:
            self._model = Model([_parameter(name, values) for name, values in notes["parameters"]])
        hidden = (
            [_parameter(name, values) for name, values in notes.get("hidden", [])] if whole else []
        )
        self._parameters = self._model.parameters + hidden
        self._values = [(p, names) for p in self._parameters for names in p.values]
        self._names = (
            [str(name) for name in notes["order"]] if hidden else [p.name for p in self._parameters]
        )
        self._plain = notes["encoding"] != "paper"
        self._plain &= all(len(names) == 1 for _, names in self._values)
        self._plain &= len(set(self._names)) == len(self._names) == len(self._parameters)
        self._uses: Counter[int] = Counter()
        self.extras: dict[str, Any] = {"parameters": self._names}
        if "existing" in notes:
            self.extras["existing"] = {
                key: int(notes["existing"][key]) for key in ("rows", "covered")
            }
        if "implicit" in notes and not notes["implicit"]["settled"]:
            self.extras["total_settled"] = False
        if notes.get("unfinished") == "count":
            self.extras["counted"] = False
        self.extras |= {key: int(notes[key]) for key in ("required", "set_ups") if key in notes}

    def solution(self, solution: Solution) -> dict[str, Any]:
        """Aliases of a value take turns from row to row, as in PICT."""
        if self._plain:
            return {"row": LazyRow(self._legend, solution)}
        if self._notes["encoding"] == "paper":
            chosen = {value for values in self._tuples(solution) for value in values}
        else:
            chosen = {variable - 1 for variable in true_variables(solution[: len(self._values)])}
        # The paper's encoding leaves a parameter open if no tuple of it is still wanted.
        row = {parameter.name: parameter.values[0][0] for parameter in self._parameters}
        for value in chosen:
            parameter, names = self._values[value]
            row[parameter.name] = names[self._uses[value] % len(names)]
        self._uses.update(chosen)
        return {"row": {name: row[name] for name in self._names}}

    def elements(self, bits: bytes) -> list[Any]:
        cells = [(parameter.name, names[0]) for parameter, names in self._values]
        return [dict(cells[value] for value in values) for values in self._tuples(bits)]

    def _tuples(self, bits: bytes) -> list[list[int]]:
        from dtk_tools.instances.tuples.listing import in_lattice, selected

        if "implicit" in self._notes:
            tables = [in_lattice(bits, self._model.levels, self._notes["strength"])]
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

        groups = [Group(*group) for group in self._notes.get("groups", [])]
        tables = list(candidate_tuples(self._model.levels, self._notes["strength"], groups))
        if "tuples" in self._notes:
            return selected(tables, unpack_bits(self._notes["tuples"], sum(map(len, tables))))
        return tables


def _parameter(name: str, values: list[str | list[str]]) -> Parameter:
    return Parameter(
        str(name),
        [[value] if isinstance(value, str) else list(map(str, value)) for value in values],
    )
