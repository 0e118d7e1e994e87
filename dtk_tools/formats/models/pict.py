"""PICT models: parameters, sub-models, constraints."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from dtk_tools.errors import log, suggestion
from dtk_tools.formats.models.pict_constraints import PictConstraints, UnknownParameter
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.tuples.wanted import Group, require_few_values

# Unlike PICT, this takes a first constraint that starts with NOT for what it is.
_CONSTRAINT = re.compile(
    r"(if\b)?[\s(]*+(not\b[\s(]*+)*+(\[|is(negative|positive)\s*(\(|$)|$|[-+*/%<>=(.\d\s]++\[[^:]*$)",
    re.IGNORECASE,
)
_SUB_MODEL = re.compile(r"\{([^}]*)\}\s*(?:@\s*([0-9]{1,9}))?")
_WEIGHT = re.compile(r"\(\s*0*([1-9][0-9]*)\s*\)$")


class Dialect(NamedTuple):
    """What PICT's options change."""

    separator: str = ","
    alias: str = "|"
    negative: str = "~"
    as_pict: bool = False  # take result parameters and own strengths, and skip what PICT skips


def read_pict(source: Source, case_sensitive: bool, dialect: Dialect) -> Model:
    model = Model([], case_sensitive=case_sensitive, negative_prefix=dialect.negative)
    _Reader(source, model, dialect).read(source.lines())
    return model


def add_pict_rules(
    source: Source, lines: Iterable[tuple[int, str]], model: Model, case_sensitive: bool
) -> None:
    """Sub-models and constraints for a model whose parameters are all there."""
    keys = {parameter.name.lower() for parameter in model.parameters}
    case_sensitive |= len(keys) < len(model.parameters)
    prefix = model.negative_prefix if model.has_negative else ""
    same_lists = replace(model, case_sensitive=case_sensitive, negative_prefix=prefix)
    _Reader(source, same_lists, Dialect()).read(lines, declares=False)


def split_weight(text: str) -> tuple[str, int | None]:
    """
    >>> split_weight("Linux (10)"), split_weight("f(0)")
    (('Linux', 10), ('f(0)', None))
    """
    found = _WEIGHT.search(text)
    return (text[: found.start()].rstrip(), int(found[1][:18])) if found else (text, None)


class _Reader:
    def __init__(self, source: Source, model: Model, dialect: Dialect) -> None:
        self._source, self._model, self._dialect = source, model, dialect
        self._column_of = {model.key(p.name): at for at, p in enumerate(model.parameters)}
        self._num_values = 0

    def read(self, numbered: Iterable[tuple[int, str]], *, declares: bool = True) -> None:
        source, model = self._source, self._model
        lines = [(number, line) for number, line in numbered if line.strip()[:1] not in ("", "#")]
        rules = (
            at
            for at, (_, line) in enumerate(lines)
            if (_CONSTRAINT.match(line.strip()) if declares else line.lstrip()[0] != "{")
        )
        first = next(rules, len(lines))
        for number, line in lines[:first]:
            if line.lstrip().startswith("{"):
                try:
                    model.groups.append(self._sub_model(line.strip(), number))
                except UnknownParameter as error:
                    if not self._dialect.as_pict:
                        raise
                    log.warning("%s (the sub-model is skipped, as in PICT)", error)
            else:
                self._add_parameter(line.strip(), number)
        if not model.parameters:
            raise source.error("no parameters; write one a line, as 'Name: value, value'", 1)
        model.constraints += PictConstraints(source, lines[first:], model, self._column).read(
            skips=self._dialect.as_pict, may_end=not declares
        )

    def _column(self, name: str, line: int) -> int:
        column = self._column_of.get(self._model.key(name))
        if column is None:
            advice = suggestion(name, (p.name for p in self._model.parameters), "declare it first")
            raise UnknownParameter(f"unknown parameter '{name}'; {advice}", self._source.name, line)
        return column

    def _add_parameter(self, line: str, number: int) -> None:
        error = self._source.error
        name, separator, rest = line.partition(":" if ":" in line else self._dialect.separator)
        name = name.strip()
        if not separator or not name:
            raise error(
                f"expected 'Name: value, value', found '{line[:40]}'; start a comment with #",
                number,
            )
        own = re.search(r"\s*@\s*([0-9]{1,9})$", name)
        if name.startswith("$") and not self._dialect.as_pict:
            raise error(
                f"result parameters such as '{name}' are only for dtk-suite; use that", number
            )
        if own and not self._dialect.as_pict:
            raise error(
                f"a strength for one parameter ('{name}') is only for dtk-suite; use that", number
            )
        if name.startswith("$"):
            self._model.hidden |= {len(self._model.parameters)}
        if own:
            name = name[: own.start()]
            self._model.own_strengths[len(self._model.parameters)] = int(own[1])
        if self._model.key(name) in self._column_of:
            raise error(f"a second parameter '{name}'; rename one", number)
        if re.fullmatch(r"\[[^][,]*,[^][]*\]", rest.strip()) and self._dialect.separator == ",":
            self._source.warn(
                f"in PICT the brackets belong to the values of '{name}'; if they are a list, "
                "put all values in brackets and use --from yaml",
                number,
            )
        weighed = [value for text in self._split(rest) for value in self._values(text.strip())]
        values = [names for names, _ in weighed]
        if len(distinct := list({tuple(names): names for names in values}.values())) < len(values):
            twice = next(names[0] for names in values if values.count(names) > 1)
            weight = ", since a final (number) is a weight" if "(" in rest else ""
            self._source.warn(
                f"two values of '{name}' have the one name '{twice}'{weight}; they count as one",
                number,
            )
            values = distinct
        negative = frozenset(
            at for at, names in enumerate(values) if names[0].startswith(self._dialect.negative)
        )
        if len(negative) == len(values):
            raise error(f"'{name}' has only negative values; add a positive one", number)
        if values == [[""]]:
            raise error(f"'{name}' has no values; list them on the same line", number)
        self._column_of[self._model.key(name)] = len(self._model.parameters)
        weight_of = {tuple(names): weight for names, weight in weighed}
        weights = {at: weight_of[tuple(names)] for at, names in enumerate(values)}
        self._model.parameters.append(Parameter(name, values, negative).weighing(weights))

    def _split(self, text: str) -> list[str]:
        separator = self._dialect.separator
        return (
            text.strip().split(separator)
            if not separator.isspace()
            else re.split(f"{separator}+", text.strip())
        )

    def _values(self, text: str) -> list[tuple[list[str], int]]:
        """The names and the weight of each."""
        reused = (
            self._column_of.get(self._model.key(text[1:-1].strip()))
            if re.fullmatch("<.*>", text)
            else None
        )
        if reused is not None:
            other = self._model.parameters[reused]
            values = [(names, other.weights.get(at, 1)) for at, names in enumerate(other.values)]
        else:
            text, weight = split_weight(text)
            names = [name.strip() for name in text.split(self._dialect.alias)]
            if names[0].startswith(self._dialect.negative):
                names = [
                    self._dialect.negative + name.removeprefix(self._dialect.negative).strip()
                    for name in names
                ]
            values = [(names, weight or 1)]
        self._num_values += len(values)
        require_few_values(self._num_values)
        return values

    def _sub_model(self, line: str, number: int) -> Group:
        found = _SUB_MODEL.fullmatch(line)
        if not found:
            raise self._source.error(
                "expected a sub-model such as '{ A, B, C } @ 2'; correct it", number
            )
        columns = [
            self._column(name.strip(), number)
            for name in self._split(
                found[1]
                if self._dialect.separator in found[1]
                else found[1].replace(",", self._dialect.separator)
            )
        ]
        if len(set(columns)) < len(columns):
            self._source.warn("a parameter is named twice in this sub-model", number)
        size = len(set(columns))
        if found[2] and not 1 <= int(found[2]) <= size:
            raise self._source.error(
                f"strength {found[2]} for a group of {size}; use 1 to {size}", number
            )
        return Group(tuple(sorted(set(columns))), int(found[2] or 0), replaces=True)
