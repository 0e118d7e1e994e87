"""Finds the parameters and values that a user names."""

from __future__ import annotations

from collections.abc import Iterable

from dtk_tools.errors import InputError, suggestion
from dtk_tools.formats import tables
from dtk_tools.instances.model import Model, Parameter


class Spellings:
    """Finds a name as it is spelled, or failing that, as a person or a spreadsheet changed it."""

    def __init__(self, names: Iterable[tuple[int, str]], *, defused: bool) -> None:
        self._exact: dict[str, int] = {}
        self._loose: dict[str | float, set[int]] = {}
        self._defused = defused
        for index, name in names:
            self._exact.setdefault(name, index)
            self._loose.setdefault(_loosely(name), set()).add(self._exact[name])

    @classmethod
    def of_columns(cls, model: Model, *, defused: bool = False) -> Spellings:
        return cls(enumerate(parameter.name for parameter in model.parameters), defused=defused)

    @classmethod
    def of_values(cls, parameter: Parameter, *, defused: bool = False) -> Spellings:
        names = ((at, name) for at, own in enumerate(parameter.values) for name in own)
        return cls(names, defused=defused)

    def find(self, cell: str) -> int | None:
        index = self._find(cell)
        return self._find(unquoted(cell)) if index is None else index

    def _find(self, cell: str) -> int | None:
        if not self._defused and cell in self._exact:
            return self._exact[cell]
        spellings = (
            [tables.restored(cell), cell] if self._defused else [cell, tables.restored(cell)]
        )
        for spelling in spellings:
            if spelling in self._exact:
                return self._exact[spelling]
        alike = self._loose.get(_loosely(spellings[0]), ())
        return next(iter(alike)) if len(alike) == 1 else None

    def nearest(self, cell: str, otherwise: str) -> str:
        return suggestion(cell, self._exact, otherwise)


def _loosely(name: str) -> str | float:
    import unicodedata

    name = unicodedata.normalize("NFKC", name).lstrip("~").strip()
    return float(name) if tables.is_number(name) and len(name) < 16 else name.casefold()


def unquoted(cell: str) -> str:
    """A spreadsheet puts quotes into TSV too."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def column_named(model: Model, name: str, file: str, line: int = 0) -> int:
    if (column := (known := Spellings.of_columns(model)).find(name)) is None:
        advice = known.nearest(name, "correct it")
        raise InputError(f"unknown parameter '{name}'; {advice}", file, line)
    return column


def value_named(parameter: Parameter, name: str, file: str, line: int = 0) -> int:
    if (value := (known := Spellings.of_values(parameter)).find(name)) is None:
        advice = known.nearest(name, "correct it")
        raise InputError(f"{parameter.name} has no value '{name}'; {advice}", file, line)
    return value
