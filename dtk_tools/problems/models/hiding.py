"""Parameters that do not count go last, so that the tuples are those of the first ones."""

from __future__ import annotations

from dataclasses import replace

from dtk_tools.instances.model import Atom, Condition, Model, Not, Test


def hidden_last(model: Model) -> Model:
    if not model.hidden:
        return model
    old = sorted(range(len(model.parameters)), key=model.hidden.__contains__)
    place = {column: at for at, column in enumerate(old)}

    def moved(condition: Condition) -> Condition:
        if isinstance(condition, Atom):
            return Atom(tuple(place[column] for column in condition.columns), condition.allowed)
        if isinstance(condition, Not):
            return Not(moved(condition.operand))
        return condition._replace(operands=list(map(moved, condition.operands)))

    def tests(rows: list[Test]) -> list[Test]:
        return [
            row._replace(cells={place[c]: value for c, value in row.cells.items()}) for row in rows
        ]

    number = [0, *(place[column] + 1 for column in range(len(old)))]
    return replace(
        model,
        parameters=[model.parameters[column] for column in old],
        groups=[
            g._replace(columns=tuple(sorted(map(place.__getitem__, g.columns))))
            for g in model.groups
        ],
        constraints=[c._replace(condition=moved(c.condition)) for c in model.constraints],
        existing=tests(model.existing),
        required=tests(model.required),
        cnf=model.cnf and model.cnf._replace(clauses=model.cnf.clauses.renumbered(number)),
        hidden=frozenset(map(place.__getitem__, model.hidden)),
        order=model.order or [parameter.name for parameter in model.parameters],
    )
