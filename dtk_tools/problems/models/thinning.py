"""A covering subset of cases that are already there, such as those of a stacked `parametrize`."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple

from dtk_tools import arguments
from dtk_tools.errors import InputError
from dtk_tools.formats.models.pict_constraints import UnknownParameter
from dtk_tools.instances.model import Atom, Constraint, Model, Parameter
from dtk_tools.instances.tuples.wanted import count_tuples
from dtk_tools.problems.models.covering import DEFAULT_STRENGTH
from dtk_tools.problems.models.parametrizing import rows_of
from dtk_tools.problems.models.predicates import Argument, Rule, Rules
from dtk_tools.problems.models.suites import Wishes
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.solving import Request

Case = tuple[int, ...]  # a place on each axis
# The effort for any test and for each of its tuples, and at most. Each run of the tests pays it.
_LEAST_STEPS, _STEPS_PER_TUPLE, _MOST_STEPS = 25_000, 50, 1_000_000


class Axis(NamedTuple):
    arguments: Mapping[str, Sequence[Any]]  # which go together, each with a value for each place
    size: int
    doomed: frozenset[int]  # the places at which a case is skipped or is to fail


class Thinning:
    def __init__(self, axes: Sequence[Axis]) -> None:
        self._axes, self._model = axes, Model([], case_sensitive=True)
        for axis in axes:
            self._model.parameters.append(
                Parameter.plain(",".join(axis.arguments), [*map(str, range(axis.size))])
            )
        names = {
            n: Argument(at, own) for at, x in enumerate(axes) for n, own in x.arguments.items()
        }
        self._rules = Rules(self._model, names)

    def constrain(self, constraints: Iterable[Rule], *, is_shared: bool) -> None:
        """One that `is_shared` with other tests does not concern a test that lacks its names."""
        arguments.require("constraints", constraints, Iterable)
        for rule in [constraints] if isinstance(constraints, str) else constraints:
            with suppress(*[UnknownParameter] * is_shared):
                self._rules.add(rule)
        if not self._rules.allows([]):
            raise InputError("the constraints allow no case; relax one")

    def legal(self, cases: Iterable[Case]) -> set[Case]:
        is_free = not self._model.constraints
        return {case for case in cases if is_free or self._rules.allows(enumerate(case))}

    def covering(
        self, cases: Collection[Case], strength: int | None, k: int | None, seed: int
    ) -> set[Case]:
        """Of legal cases. One with a doomed value vouches only for the combinations with that."""
        arguments.require("strength", strength, Integral, None)
        arguments.require_amounts(k=k)
        if strength is not None and strength < 1:
            raise InputError(f"strength is {strength}; give 1 or more")
        strength = min(strength or DEFAULT_STRENGTH, len(self._axes))
        if k == 0 or not cases:
            return set()
        if strength == len(self._axes) and (k is None or k >= len(cases)):
            return set(cases)
        return self._chosen(cases, strength, k, seed)

    def _chosen(
        self, cases: Collection[Case], strength: int, k: int | None, seed: int
    ) -> set[Case]:
        places = [sorted(set(own)) for own in zip(*cases, strict=True)]
        model = Model([], case_sensitive=True)
        for at, (own, axis) in enumerate(zip(places, self._axes, strict=True)):
            doomed = frozenset(rank for rank, place in enumerate(own) if place in axis.doomed)
            parameter = Parameter.plain(str(at), [*map(str, own)])
            model.parameters.append(
                parameter._replace(negative=doomed if len(doomed) < len(own) else frozenset())
            )
        ranks = [{place: rank for rank, place in enumerate(own)} for own in places]
        rows = frozenset(
            tuple(own[x] for own, x in zip(ranks, case, strict=True)) for case in cases
        )
        model.constraints += (
            Constraint(atom, "", 0, "the cases") for atom in _atoms(rows, model.levels)
        )
        if not any(_num_negative(model, row) < 2 for row in rows):
            model.parameters[:] = [p._replace(negative=frozenset()) for p in model.parameters]
        steps = min(
            _LEAST_STEPS + _STEPS_PER_TUPLE * count_tuples(model.levels, strength), _MOST_STEPS
        )
        chosen = rows_of(
            model, Wishes(strength, warns=False), Request(k, None, seed, 1, steps), Control()
        )
        return {tuple(own[rank] for own, rank in zip(places, row, strict=True)) for row in chosen}


def _num_negative(model: Model, row: Case) -> int:
    return sum(value in p.negative for p, value in zip(model.parameters, row, strict=True))


def _atoms(rows: frozenset[Case], levels: Sequence[int]) -> list[Atom]:
    """That allow just these rows. A column in which they all may have any value is left out."""
    columns = list(range(len(levels)))
    for column in reversed(range(len(levels))):
        rest = frozenset(row[:column] + row[column + 1 :] for row in rows)
        if len(rest) * levels[column] == len(rows):
            rows = rest
            del columns[column]
    return [Atom(tuple(columns), rows)] if columns else []
