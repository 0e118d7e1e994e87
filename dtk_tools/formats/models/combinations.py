"""Values as they are typed on a command line: `OS=Win, Browser=Safari`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from dtk_tools.errors import InputError
from dtk_tools.formats.models.pict import split_weight
from dtk_tools.formats.models.spellings import column_named, value_named
from dtk_tools.instances.model import Model

T = TypeVar("T")
_PREFERRED = 10  # the weight of a value that is given without one
_MOST_COMMAS = 10  # in one name and its value


def read_combination(text: str, model: Model, option: str) -> list[tuple[int, int]]:
    """The column and the value of each item."""
    return list(_items(text, lambda item: _cell(item, model, option)))


def add_preferences(text: str, model: Model, option: str) -> None:
    """Each item may end with a weight, as in PICT."""

    def weighed(item: str) -> tuple[int, int, int]:
        with suppress(InputError):
            return *_cell(item, model, option), _PREFERRED
        item, weight = split_weight(item)
        return *_cell(item, model, option), weight or _PREFERRED

    for column, value, weight in _items(text, weighed):
        model.parameters[column] = model.parameters[column].weighing({value: weight})


def _items(text: str, parse: Callable[[str], T]) -> Iterator[T]:
    """A comma ends an item, unless only a longer one makes sense."""
    pieces = text.split(",")
    while pieces:
        failure = None
        for size in range(1, min(len(pieces), _MOST_COMMAS) + 1):
            try:
                yield parse(",".join(pieces[:size]).strip())
                break
            except InputError as error:
                failure = failure or error
        else:
            assert failure
            raise failure
        del pieces[:size]


def _cell(item: str, model: Model, option: str) -> tuple[int, int]:
    """A feature's name alone says that it is on."""
    names = {parameter.name for parameter in model.parameters}
    signs = [at for at, sign in enumerate(item) if sign == "="]
    if not signs and not model.has_only_features:
        raise InputError(f"expected NAME=VALUE, found '{item}'; correct it", option)
    end = next((at for at in signs if item[:at].strip() in names), signs[0] if signs else len(item))
    column = column_named(model, item[:end].strip(), option)
    return column, value_named(
        model.parameters[column], item[end + 1 :].strip() if signs else "1", option
    )
