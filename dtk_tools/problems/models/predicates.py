"""Constraints from a caller: functions of its own objects, and rules in PICT's language."""

from __future__ import annotations

import inspect
import keyword
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from dtk_tools import arguments
from dtk_tools.errors import InputError, suggestion
from dtk_tools.formats.models.pict import add_pict_rules
from dtk_tools.formats.models.pict_constraints import UnknownParameter
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Atom, Condition, Constraint, Model, Not, Parameter
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

Rule = Callable[..., object] | str


class Argument(NamedTuple):
    """What a name means. Several may go with one column."""

    column: int
    values: Sequence[Any]  # for each of the column's


Names = Mapping[str, Argument]


class Rules:
    """Adds constraints to a model, and knows what those so far allow."""

    def __init__(self, model: Model, names: Names) -> None:
        self._model, self._names, self._clauses = model, names, RowClauses(model)
        self._sat = Sat.of(self._clauses.formula())
        self._ruled = {at for at, parameter in enumerate(model.parameters) if parameter.negative}

    def allows(self, cells: Iterable[tuple[int, int]]) -> bool:
        literals = [self._clauses.first[c] + value + 1 for c, value in cells if c in self._ruled]
        return bool(finish(self._sat.solve(literals)))

    def add(self, rule: Rule) -> None:
        for constraint in self._written(rule) if isinstance(rule, str) else [self._called(rule)]:
            self._model.constraints.append(constraint)
            self._ruled.update(_columns(constraint.condition))
            clauses = self._clauses.clauses_of(constraint.condition)
            while self._sat.num_vars < self._clauses.num_vars:
                self._sat.new_var()
            for clause in clauses:
                self._sat.add(clause)

    def _called(self, rule: Callable[..., object]) -> Constraint:
        """It is not asked about values that the earlier rules allow in no row."""
        taken = self._arguments(rule)
        columns = list(dict.fromkeys(argument.column for argument in taken.values()))
        is_free = self._ruled.isdisjoint(columns) and self.allows([])

        def holds(*places: int) -> bool:
            cells = dict(zip(columns, places, strict=True))
            if not is_free and not self.allows(cells.items()):
                return True
            return bool(rule(**{name: own[cells[column]] for name, (column, own) in taken.items()}))

        code = getattr(rule, "__code__", None)
        text = f"{getattr(rule, '__name__', 'constraint')}({', '.join(taken)})"
        file, line = (code.co_filename, code.co_firstlineno) if code else ("", 0)
        return Constraint(self._model.atom(columns, holds), file, line, text)

    def _arguments(self, rule: Callable[..., object]) -> dict[str, Argument]:
        if not callable(rule):
            raise arguments.wrong_type("a constraint", rule, "a function or a rule as text")
        taken = {}
        for one in inspect.signature(rule).parameters.values():
            if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD, one.POSITIONAL_ONLY):
                raise InputError(
                    "a constraint must take its parameters by name; write it like lambda a, b: a < b"
                )
            meant = [one.name] if one.name in self._names else []
            meant = meant or [name for name in self._names if _as_identifier(name) == one.name]
            if len(meant) == 1:
                taken[one.name] = self._names[meant[0]]
            elif meant:
                raise InputError(f"a constraint's '{one.name}' could be any of {meant}; rename one")
            elif one.default is one.empty:
                advice = suggestion(one.name, map(_as_identifier, self._names), "remove it")
                raise UnknownParameter(
                    f"a constraint names '{one.name}', which is no parameter; {advice}"
                )
        return taken

    def _written(self, text: str) -> list[Constraint]:
        """A rule sees each value as `str` gives it."""
        spelled = Model([Parameter.plain(n, [*map(str, a.values)]) for n, a in self._names.items()])
        source = Source(text.encode(errors="replace"), "a constraint")
        add_pict_rules(source, source.lines(), spelled, False)
        if spelled.groups:
            raise source.error("a sub-model is no constraint; give it under groups")
        place = [argument.column for argument in self._names.values()]
        return [c._replace(condition=_moved(c.condition, place)) for c in spelled.constraints]


def _as_identifier(name: str) -> str:
    """
    >>> _as_identifier("python-version"), _as_identifier("class"), _as_identifier("64 bit")
    ('python_version', 'class_', '_64_bit')
    """
    return re.sub(r"\W|^(?=\d)", "_", name) + "_" * keyword.iskeyword(name)


def _columns(condition: Condition) -> Iterable[int]:
    if isinstance(condition, Atom):
        return condition.columns
    parts = [condition.operand] if isinstance(condition, Not) else condition.operands
    return (column for part in parts for column in _columns(part))


def _moved(condition: Condition, place: Sequence[int]) -> Condition:
    """Where two names have one column, they have one place in it."""
    if isinstance(condition, Not):
        return Not(_moved(condition.operand, place))
    if not isinstance(condition, Atom):
        return condition._replace(operands=[_moved(part, place) for part in condition.operands])
    columns = [place[column] for column in condition.columns]
    distinct = tuple(dict.fromkeys(columns))
    cases = (dict.fromkeys(zip(columns, values, strict=True)) for values in condition.allowed)
    allowed = (tuple(v for _, v in cells) for cells in cases if len(cells) == len(distinct))
    return Atom(distinct, frozenset(allowed))
