"""PICT's sub-models. Each is covered first, and its rows become the values of one new parameter.

Those set-ups are few, so they may leave no row for a tuple that the user's model has. Further ones
are added until they do for each tuple of a sub-model, and for each of the model's strength that has
no more of a sub-model than that one's strength. A suite with all of its own tuples then has those.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dtk_tools.errors import InputError, counted, log
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.model import All, Constraint, Model, Parameter, Test, has_value, implies
from dtk_tools.instances.tuples.wanted import Group, largest_table
from dtk_tools.problems.decoding import decode
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.problems.models.covering import implicit_instance
from dtk_tools.problems.models.pict_meanings import with_own_strengths
from dtk_tools.problems.models.validity import Legality
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.solvers.solving import solve
from dtk_tools.turns import finish

Cells = dict[int, int]  # column: value

_SET_UP_STEPS = 150_000
# Later tuples that a new set-up tries to serve as well: few set-ups against time.
_LOOKAHEAD = 300
_MANY_ROWS = 10_000


def with_set_ups(model: Model, strength: int, seed: int) -> Model:
    legality = Legality(model)
    legality.warn_of_dead_values()
    illegal = [Test(test.cells, "", 0, optional=True) for test in model.existing]
    model = legality.with_legal_tests()
    groups = [
        group._replace(strength=group.strength or min(strength, len(group.columns)))
        for group in model.groups
        if group.replaces
    ]
    # An existing test that is not counted still makes the summary speak of existing tests.
    model = replace(
        model,
        groups=[g for g in model.groups if not g.replaces],
        existing=model.existing or illegal,
    )
    bare, tests = _bare(model), [test.cells for test in model.existing + model.required]
    set_ups: list[list[Cells]] = []
    for group in groups:
        earlier = [cells for own in set_ups for cells in own]
        set_ups.append(_first_set_ups(_bound(bare, groups, set_ups), group, tests + earlier, seed))
    members = [column for group in groups for column in group.columns]
    uncounted = model.hidden.union(members)
    others = [level for at, level in enumerate(model.levels) if at not in uncounted]
    _warn_if_many(list(map(len, set_ups)), others, strength)
    is_signed = any(test.positive for test in model.required)
    if model.num_constraints or is_signed or len(set(members)) < len(members):
        lost = list(_lost(bare, _bound(bare, groups, set_ups), groups, strength))
        _Choice(model, legality.clauses, groups, set_ups).admit(
            lost, model.existing + model.required
        )
    return _counting_set_ups(_bound(model, groups, set_ups), model, groups, strength)


def _warn_if_many(sizes: list[int], other_levels: list[int], strength: int) -> None:
    rows = largest_table(sizes + other_levels, strength)
    if strength > 1 and rows > _MANY_ROWS and max(sizes) > max(other_levels, default=0):
        log.warning(
            "the %s of the sub-models are combined like values, as in PICT, which may take %s rows; "
            "--sub-models tuples needs far fewer",
            counted(sum(sizes), "set-up"), f"{rows:,}",
        )  # fmt: skip


def _bare(model: Model) -> Model:
    """Without tests, and with numbers for names, so that a decoded row is its cells."""
    numbered = [
        p._replace(name=str(at), values=[[str(value)] for value in range(len(p.values))], typed=())
        for at, p in enumerate(model.parameters)
    ]
    return replace(model, parameters=numbered, existing=[], required=[], order=None)


def _cells(named: dict[str, str]) -> Cells:
    return {int(column): int(value) for column, value in named.items() if column.isdigit()}


def _alone(model: Model, group: Group) -> Model:
    others = frozenset(range(len(model.parameters))).difference(group.columns)
    return replace(model, groups=[], hidden=others, own_strengths={})


def _first_set_ups(model: Model, group: Group, wanted: list[Cells], seed: int) -> list[Cells]:
    """They include the group's part of each `wanted` row."""
    parts = ({c: value for c, value in cells.items() if c in group.columns} for cells in wanted)
    required = [Test(cells, "", 0, optional=True) for cells in parts]
    instance = implicit_instance(replace(_alone(model, group), required=required), group.strength)
    solutions = decode(solve(instance, seed=seed, threads=1, max_steps=_SET_UP_STEPS))["solutions"]
    return list(map(dict, dict.fromkeys(tuple(_cells(s["row"]).items()) for s in solutions)))


def _lost(model: Model, bound: Model, groups: Sequence[Group], strength: int) -> Iterator[Cells]:
    """The wanted tuples that a row of the model has, and no row that is bound to the set-ups."""
    for group in groups:
        yield from _only_in(_alone(model, group), _alone(bound, group), group.strength)
    spare = _spare_columns(model, groups, strength)
    model, bound = (replace(own, hidden=own.hidden | spare) for own in (model, bound))
    for cells in _only_in(model, bound, strength):
        if all(len(cells.keys() & group.columns) <= group.strength for group in groups):
            yield cells


def _only_in(model: Model, bound: Model, strength: int) -> Iterator[Cells]:
    suite = solve(implicit_instance(*with_own_strengths(bound, strength)), threads=1, max_steps=0)
    rows = [Test(_cells(s["row"]), "", 0) for s in decode(suite, whole=True)["solutions"]]
    rest = implicit_instance(*with_own_strengths(replace(model, existing=rows), strength))
    found = decode(solve(rest, cover=0, threads=1, max_steps=0), uncovered=True)
    if "missing" not in found:
        raise InputError("the set-ups rule out too many tuples to mend; use --sub-models tuples")
    return map(_cells, found["missing"])


def _spare_columns(model: Model, groups: Sequence[Group], strength: int) -> frozenset[int]:
    """Parameters that no constraint ties to a sub-model lose no tuple, so a few stand for all."""
    if model.groups or model.own_strengths:
        return frozenset()
    clauses = RowClauses(model)
    rules = [set(map(abs, clause)) for clause in as_lists(clauses.formula().hard)]
    tied, size = {clauses.first[column] + 1 for group in groups for column in group.columns}, 0
    while size < (size := len(tied)):
        for rule in rules:
            tied |= rule if rule & tied else set()
    shown = (at for at in range(len(model.parameters)) if at not in model.hidden)
    return frozenset([at for at in shown if clauses.first[at] + 1 not in tied][strength - 1 :])


class _Choice:
    """The model's clauses, and for each group a switch that allows only its set-ups."""

    def __init__(
        self, model: Model, clauses: RowClauses, groups: Sequence[Group], set_ups: list[list[Cells]]
    ) -> None:
        self._model, self._clauses, self._groups, self._set_ups = model, clauses, groups, set_ups
        self._sat = Sat.of(clauses.formula())
        self._selectors = [list(map(self._selector, own)) for own in set_ups]
        self._switches = list(map(self._switch, self._selectors))

    def admit(self, tuples: Sequence[Cells], tests: Sequence[Test]) -> None:
        """Adds to the set-ups until each of these fits a row."""
        wanted = [(self._signed if test.positive else self._literals)(test.cells) for test in tests]
        wanted += map(self._signed, tuples)
        for at, literals in enumerate(wanted):
            if self._is_possible(literals + self._switches) or not self._is_possible(literals):
                continue
            later = wanted[at + 1 : at + 1 + _LOOKAHEAD]
            for more in [*([switch] for switch in self._switches), *later]:
                literals = literals + more if self._is_possible(literals + more) else literals
            self._is_possible(literals)
            self._adopt(self._sat.solution(self._clauses.num_vars))

    def _adopt(self, row: bytes) -> None:
        first = self._clauses.first
        for at, group in enumerate(self._groups):
            cells = {c: row.index(b"1", first[c]) - first[c] for c in group.columns}
            if cells not in self._set_ups[at]:
                self._set_ups[at].append(cells)
                self._selectors[at].append(self._selector(cells))
                self._switches[at] = self._switch(self._selectors[at])

    def _is_possible(self, literals: list[int]) -> bool:
        return bool(finish(self._sat.solve(list(dict.fromkeys(literals)))))

    def _literals(self, cells: Cells) -> list[int]:
        return [self._clauses.first[column] + value + 1 for column, value in cells.items()]

    def _signed(self, cells: Cells) -> list[int]:
        """A tuple of positive values counts only in a row of such."""
        is_positive = self._clauses.negative and not _has_negative(self._model, cells)
        return self._literals(cells) + [self._clauses.all_positive] * bool(is_positive)

    def _selector(self, cells: Cells) -> int:
        selector = self._sat.new_var()
        for literal in self._literals(cells):
            self._sat.add([-selector, literal])
        return selector

    def _switch(self, selectors: list[int]) -> int:
        switch = self._sat.new_var()
        self._sat.add([-switch, *selectors])
        return switch


def _has_negative(model: Model, cells: Cells) -> bool:
    return any(value in model.parameters[column].negative for column, value in cells.items())


def _bound(model: Model, groups: Sequence[Group], set_ups: Sequence[list[Cells]]) -> Model:
    """With a further parameter for each group, which does not count yet."""
    for group, own in zip(groups, set_ups, strict=False):
        model = _with_compound(model, group, own)
    return model


def _with_compound(model: Model, group: Group, set_ups: list[Cells]) -> Model:
    column, members = len(model.parameters), [model.parameters[at] for at in group.columns]
    name = "{" + ", ".join(member.name for member in members) + "}"
    name += "'" * sum(parameter.name.startswith(name) for parameter in model.parameters)
    labels = [
        ", ".join(model.parameters[c].values[v][0] for c, v in cells.items()) for cells in set_ups
    ]
    negative = frozenset(at for at, cells in enumerate(set_ups) if _has_negative(model, cells))
    links = [
        implies(has_value(column, at), All([has_value(*cell) for cell in cells.items()]))
        for at, cells in enumerate(set_ups)
    ]

    def placed(test: Test) -> Test:
        own = {at: value for at, value in test.cells.items() if at in group.columns}
        return test._replace(
            cells=test.cells | ({column: set_ups.index(own)} if own in set_ups else {})
        )

    return replace(
        model,
        parameters=[
            *model.parameters,
            Parameter.plain(name, labels)._replace(implies_negative=negative),
        ],
        constraints=[
            *model.constraints,
            Constraint(All([*links]), "", 0, f"the set-ups of {name}"),
        ],
        existing=list(map(placed, model.existing)),
        hidden=model.hidden | {column},
    )


def _counting_set_ups(bound: Model, model: Model, groups: Sequence[Group], strength: int) -> Model:
    """The set-ups count in place of their members, at the highest strength among those."""
    hidden = model.hidden.union(*(group.columns for group in groups))
    own = dict(model.own_strengths)
    for column, group in enumerate(groups, len(model.parameters)):
        own[column] = max(own.get(member, strength) for member in group.columns)
    most = len(bound.parameters) - len(hidden)
    return replace(
        bound,
        hidden=hidden,
        order=model.order or [parameter.name for parameter in model.parameters],
        own_strengths={column: min(size, most) for column, size in own.items()},
    )
