"""The weights of vertices or elements, from a file with a name and a weight a line."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice

from dtk_tools.errors import InputError, counted, suggestion
from dtk_tools.formats import tables
from dtk_tools.formats.source import Source
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import Names
from dtk_tools.native._core import Weights

_NEAREST_AMONG = 20_000  # names; comparing with more would delay the message


def read_weights(source: Source, names: Names, defaults: Weights) -> Weights:
    """A vertex that the file leaves out keeps its default."""
    given = _given(source, {*names}, are_all=True)
    if len(given) < len(names):
        source.warn(
            f"no weight for {counted(len(names) - len(given), 'vertex', 'vertices')}; each keeps its own, by default 1"
        )
    return _checked(source, map(given.get, names, defaults.tolist()))


def read_element_weights(source: Source, names: Names) -> tuple[Names, Weights]:
    """The file may name further elements, which no set has."""
    given = _given(source, known := {*names}, are_all=False)
    if further := [name for name in given if name not in known]:
        if len(further) == len(given):
            advice = suggestion(further[0], islice(names, _NEAREST_AMONG), "weigh the elements")
            raise source.error(f"no set has '{further[0]}' or any other name here; {advice}")
        more = f" and {len(further) - 1:,} more" * (len(further) > 1)
        source.warn(f"no set has '{further[0]}'{more}; each counts, and stays uncovered")
    if lacking := len(known.difference(given)):
        source.warn(f"no weight for {counted(lacking, 'element')}; each weighs 1")
    names = Names([*names.runs, *further])
    return names, _checked(source, (given.get(name, 1) for name in names))


def _checked(source: Source, weights: Iterable[int]) -> Weights:
    try:
        return make_weights(weights)
    except InputError as error:
        raise source.error(str(error)) from None


def _given(source: Source, names: set[str], *, are_all: bool) -> dict[str, int]:
    given: dict[str, int] = {}
    name_at, weight_at, width, headed = 0, 1, 0, False
    for index, (line, cells) in enumerate(_rows(source)):
        headings = [cell.lower() for cell in cells]
        if not given and "weight" in headings and cells[0] not in names:
            weight_at = headings.index("weight")
            # pandas and R put a row number first, under no heading.
            name_at = int(weight_at == 0 or (not cells[0] and weight_at > 1))
            width, headed = len(cells), True
            continue
        name, weight = (cells[at] if at < len(cells) else "" for at in (name_at, weight_at))
        if name not in names:
            heading = (
                not given
                and index < 4
                and not (name and tables.is_number(weight.replace(",", ".")))
            )
            if heading or name.startswith(("#", "%")):
                continue
            if are_all:
                advice = suggestion(name, sorted(names)[:_NEAREST_AMONG], "remove the line")
                raise source.error(f"the graph has no vertex '{name}'; {advice}", line)
        width = width or len(list(filter(None, cells)))
        if any(cells[width:]) or (
            len(cells) > 2 and not headed and re.fullmatch("[0-9]{3}", cells[2])
        ):
            raise source.error(
                "this row has a cell too many; write weights without thousands separators", line
            )
        value = _whole(source, weight, line)
        if given.setdefault(name, value) != value:
            raise source.error(f"a second weight for '{name}'; keep one", line)
    if not given and len(names):
        raise source.error("no weights; give a name and a weight a line", 1)
    return given


def _rows(source: Source) -> list[tables.Row]:
    lines = [(number, text.strip()) for number, text in source.lines() if text.strip()]
    sample = [text for _, text in lines[-20:]]
    separator = tables.find_separator(sample)
    if separator != " " and not all(re.search(r"[^,;|\s] +\d+$", text) for text in sample):
        return list(tables.read_rows(source, separator))
    # The weight is the last word, so a name may have spaces.
    return [
        tables.Row(number, [cell.strip('"') for cell in text.rsplit(None, 1)])
        for number, text in lines
    ]


def _whole(source: Source, text: str, line: int) -> int:
    if whole := re.fullmatch(r"\+?([0-9]{1,30})(\.0{1,2})?", text):
        return int(whole[1])
    if re.fullmatch(r"\+?[0-9.]{1,30}[eE]\+?[0-9]{1,2}", text) and tables.is_number(text):
        exact = Fraction(text)
        if exact.denominator == 1:
            return exact.numerator
    if re.fullmatch(r"[1-9][0-9]{0,2}([.,][0-9]{3})+", text):
        raise source.error(
            f"the weight {text} is fractional or has thousands separators; write whole numbers without",
            line,
        )
    if not tables.is_number(text.replace(",", ".")):
        raise source.error(
            f"expected a weight, found '{text[:30]}'; give a name and a whole number", line
        )
    if text.startswith("-"):
        raise source.error(f"negative weight {text[:30]}; weights are whole numbers from 0", line)
    raise source.error(
        f"fractional weight {text[:30]}; scale the weights to whole numbers, in digits", line
    )
