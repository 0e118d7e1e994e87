"""A new suite beside the old one: its spellings, its order of columns, and what has changed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dtk_tools.formats.models.old_suite import OldSuite
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.model import Model


class Update(NamedTuple):
    old: OldSuite
    origins: Sequence[int]  # the old row from which each of the first rows comes
    untouched: set[int]  # the old rows that stay as they were
    is_same: bool  # whether that is all of them, and there is no other


def update(decoded: Decoded, model: Model, old: OldSuite, origins: Sequence[int]) -> Update:
    """Changes `decoded`, and gives it the key `kept`."""
    column_of = {parameter.name: at for at, parameter in enumerate(model.parameters)}
    names = _in_old_order(decoded["parameters"], old.columns)
    gone = [name for name in old.columns if name not in column_of]
    solutions = [{**one, "row": dict(one["row"].items())} for one in decoded["solutions"]]
    changes, filled, untouched = [], set(), set()
    for solution, origin in zip(solutions, origins, strict=False):
        row, (test, texts) = solution["row"], old.rows[origin]
        for name in row.keys() & texts:
            value, parameter = test.cells.get(column_of[name]), model.parameters[column_of[name]]
            aliases = [] if value is None else parameter.values[value]
            row[name] = texts[name] if {row[name], texts[name]}.issubset(aliases) else row[name]
        changes.append(sum(row[name] != texts[name] for name in row.keys() & texts))
        filled |= (new := {n for n in row.keys() - texts if column_of[n] not in model.hidden})
        untouched |= set() if changes[-1] or new or texts.keys() - column_of else {origin}
    decoded["parameters"] = names
    decoded["solutions"] = [{**s, "row": {n: s["row"][n] for n in names}} for s in solutions]
    decoded["kept"] = {
        "rows": changes.count(0),
        "changed": len(changes) - changes.count(0),
        "changed_cells": sum(changes),
        "dropped": len(old.rows) - len(origins),
        "added": len(solutions) - len(origins),
        "filled_columns": [name for name in names if name in filled],
        "removed_columns": gone,
    }
    is_same = len(untouched) == len(old.rows) == len(solutions) and not gone
    return Update(old, origins, untouched, is_same and set(names).issubset(old.columns))


def _in_old_order(names: Sequence[str], old: Sequence[str]) -> list[str]:
    """A new column follows the one that it follows in the model."""
    place, last, keys = {name: at for at, name in enumerate(old)}, -1, {}
    for name in names:
        keys[name] = (last := place.get(name, last), name not in place)
    return sorted(names, key=keys.__getitem__)
