"""A YAML or JSON map of lists with `exclude` and `include`, alone or in a GitHub workflow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from dtk_tools.errors import InputError, counted, located, log, suggestion
from dtk_tools.formats.github import ONLY_INCLUDE
from dtk_tools.formats.models.documents import (
    Scalar,
    as_json,
    as_text,
    line_of,
    read_document,
    scalars,
)
from dtk_tools.formats.models.matrix_extras import add_extras, take_extras
from dtk_tools.formats.models.matrix_filters import (
    Box,
    is_expression,
    key_among,
    surviving,
    unknowns,
)
from dtk_tools.formats.models.workflows import matrix_in
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import (
    All,
    AnyOf,
    Constraint,
    Include,
    Model,
    Not,
    Parameter,
    Test,
    has_value,
)
from dtk_tools.instances.tuples.wanted import require_few_values

_Entry = dict[str, Any]
_KEYWORDS = ("exclude", "include")
_LIKE_A_KEYWORD = re.compile(r"[\W_]*(ex|in)c?l?u(de?[sd]?|sions?)[\W_]*", re.IGNORECASE)
_SHOWN_JOBS = 3


def read_matrix(source: Source, job: str | None = None, case_sensitive: bool = False) -> Model:
    """`case_sensitive` is for the rules under `constraints`."""
    document = read_document(source)
    matrix = matrix_in(source, document, job)
    extras = take_extras(document, matrix) if isinstance(matrix, dict) else {}
    _refuse_computed_parts(source, matrix)
    if not isinstance(matrix, dict):
        raise source.error("expected a map from each parameter to a list of values; correct it", 1)
    model = _Reader(source, matrix, bare=matrix is document).read()
    add_extras(source, extras, model, case_sensitive)
    if passed := next(filter(is_expression, scalars(matrix)), None):
        source.warn(
            f"the expression '{passed.text[:60]}' is passed on as it stands, and fromJSON "
            "does not evaluate it; paste the rows into the workflow, or write its value out",
            passed.line,
        )
    return model


def _refuse_computed_parts(source: Source, matrix: Any) -> None:
    """An expression may stand for one value, but not for a key, a list or an entry."""
    parts = [matrix]
    for name, values in matrix.items() if isinstance(matrix, dict) else ():
        parts += [Scalar(name, "", name, line_of(values)), values]
        for item in values if isinstance(values, list) else ():
            if name in _KEYWORDS or (is_expression(item) and "fromjson" in item.text.lower()):
                parts.append(item)
    if computed := next(filter(is_expression, parts), None):
        raise _unknowable(source, computed)


def _unknowable(source: Source, expression: Scalar) -> InputError:
    return source.error(
        f"the expression '{expression.text[:60]}' cannot be known offline; write its values out",
        expression.line,
    )


class _Reader:
    def __init__(self, source: Source, matrix: dict[str, Any], *, bare: bool) -> None:
        """A `bare` matrix is a whole document, which GitHub will never read."""
        self._source, self._matrix, self._bare = source, matrix, bare
        self._axes = {
            name: self._axis(name, values)
            for name, values in matrix.items()
            if name not in _KEYWORDS
        }
        self._column_of = {name: column for column, name in enumerate(self._axes)}
        parameters = [_parameter(name, values) for name, values in self._axes.items()]
        self._model = Model(parameters, case_sensitive=True)

    def read(self) -> Model:
        model, includes = self._model, self._entries("include")
        require_few_values(sum(model.levels))
        if not self._axes and not includes:
            raise self._source.error("no parameters; give each a list of values", 1)
        for name in self._axes:
            self._check_is_parameter(name)
        excluded = list(map(self._exclude, self._entries("exclude"))) if self._axes else [{}]
        if includes and surviving({}, excluded, model.levels) is None:
            if self._axes:
                self._source.warn("'exclude' leaves no row, so the jobs are those of 'include'")
            jobs = _parameter(ONLY_INCLUDE, self._axis(ONLY_INCLUDE, includes))
            return Model([jobs], case_sensitive=True)
        model.includes += (self._include(entry, excluded) for entry in includes)
        pairs = zip(includes, model.includes, strict=True)
        self._name_own_jobs([entry for entry, include in pairs if include.rows is None])
        return model

    def _axis(self, name: str, values: Any) -> list[Any]:
        if not isinstance(values, list) or not values:
            raise self._source.error(
                f"'{name}' has no list of values; write it like [a, b]", line_of(values)
            )
        distinct = {as_text(value): value for value in values}
        if len(distinct) < len(values):
            self._source.warn(
                f"two values of '{name}' have one name; they count as one", line_of(values)
            )
        return list(distinct.values())

    def _entries(self, key: str) -> list[_Entry]:
        entries = self._matrix.get(key, [])
        if isinstance(entries, Scalar) and entries.value in (None, ""):
            return []
        if not isinstance(entries, list) or not all(
            isinstance(entry, dict) and entry for entry in entries
        ):
            raise self._source.error(
                f"'{key}' takes a list of maps, as [{{os: mac}}]; correct it", line_of(entries)
            )
        return entries

    def _check_is_parameter(self, name: str) -> None:
        """Values that map the other parameters were meant for `exclude` or `include`."""
        values = self._axes[name]
        if not all(isinstance(value, dict) and value for value in values):
            return
        keys = {key for value in values for key in value}
        named = [key_among(self._axes, key) not in (None, name) for key in keys]
        misspelled = _LIKE_A_KEYWORD.fullmatch(name)
        if not (any if misspelled else all)(named):
            return
        meant = "include" if name.lower().startswith("inc") else "exclude"
        message = f"the entries of '{name}' map other parameters; did you mean '{meant}'?"
        if misspelled or self._bare:
            raise self._source.error(f"{message} If not, rename their keys", line_of(values))
        self._source.warn(message, line_of(values))

    def _exclude(self, entry: _Entry) -> Box:
        for key, wanted in entry.items():
            if (name := key_among(self._axes, key)) is None:
                advice = suggestion(key, self._axes, "declare it first")
                raise self._source.error(f"unknown parameter '{key}'; {advice}", line_of(wanted))
            if not self._matching(name, wanted):
                known = map(as_text, self._axes[name])
                advice = suggestion(as_text(wanted), known, "it matches nothing")
                self._source.warn(
                    f"{name} has no value '{as_text(wanted)}'; {advice}", line_of(wanted)
                )
        box = self._box(entry)
        matches = All([AnyOf([has_value(c, at) for at in sorted(box[c])]) for c in box])
        self._model.constraints.append(
            Constraint(Not(matches), self._source.name, line_of(entry), f"exclude {_shown(entry)}")
        )
        return box

    def _include(self, entry: _Entry, excluded: Sequence[Box]) -> Include:
        """An entry that extends some rows makes one of those required, or it might extend none."""
        model, box = self._model, self._box(entry)
        typed = {key: as_json(value) for key, value in entry.items()}
        if (left := surviving(box, excluded, model.levels)) is None:
            return Include(None, typed, typed)
        if cells := {column: min(left[column]) for column in box}:
            model.required.append(Test(cells, self._source.name, line_of(entry), optional=True))
        named = ((model.parameters[column], sorted(values)) for column, values in box.items())
        return Include(
            {p.name: [p.values[at][0] for at in values] for p, values in named},
            {key: value for key, value in typed.items() if key_among(self._axes, key) is None},
            typed,
        )

    def _box(self, entry: _Entry) -> Box:
        """The rows that the entry matches. Keys that are no parameters play no part."""
        box: Box = {}
        undecided: list[Scalar] = []
        for key, wanted in entry.items():
            if (name := key_among(self._axes, key)) is None:
                continue
            found, column = self._matching(name, wanted), self._column_of[name]
            box[column] = frozenset(found).intersection(box.get(column, found))
            undecided += (expression for own in found.values() for expression in own)
            if len(found) > 1 and isinstance(wanted, Scalar) and not any(found.values()):
                alike = " and ".join(as_json(self._axes[name][at]) for at in found)
                self._source.warn(
                    f"{key}: {wanted.text} matches {alike}, as on GitHub; "
                    "to tell them apart, rename one",
                    wanted.line,
                )
        if undecided and all(box.values()):
            raise _unknowable(self._source, undecided[0])
        return box

    def _matching(self, name: str, wanted: Any) -> dict[int, list[Scalar]]:
        """The values that match, or may, each with the expressions on which that depends."""
        values = self._axes[name]
        found = {
            at: own
            for at, value in enumerate(values)
            if (own := unknowns(value, wanted)) is not None
        }
        numbers = {as_text(values[at]) for at in found if _is_number(values[at])}
        if self._bare and _is_number(wanted) and wanted.text in numbers:
            # A model that lists both 3.1 and 3.10 means two things.
            others = numbers - {wanted.text}
            return {at: own for at, own in found.items() if as_text(values[at]) not in others}
        return found

    def _name_own_jobs(self, entries: Sequence[_Entry]) -> None:
        if not entries:
            return
        shown = ", ".join(f"{{{_shown(entry)}}}" for entry in entries[:_SHOWN_JOBS])
        shown += f" and {len(entries) - _SHOWN_JOBS:,} more" if entries[_SHOWN_JOBS:] else ""
        message = (
            f"'include' adds {counted(len(entries), 'job')} to the rows, "
            f"which -k does not count and only --format github prints: {shown}"
        )
        log.info("%s", located(message, self._source.name, line_of(entries)))


def _parameter(name: str, values: list[Any]) -> Parameter:
    return Parameter.plain(name, list(map(as_text, values)))._replace(
        typed=tuple(map(as_json, values))
    )


def _is_number(value: Any) -> bool:
    return isinstance(value, Scalar) and isinstance(value.value, float)


def _shown(entry: _Entry) -> str:
    return ", ".join(f"{key}: {as_text(value)}" for key, value in entry.items())
