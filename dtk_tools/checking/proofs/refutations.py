"""That so many rows cannot cover everything, by a formula that is built here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import chain, combinations, pairwise
from typing import Any

from dtk_tools.checking.proofs.asking import Asker
from dtk_tools.checking.proofs.cubes import Cube, Cubes
from dtk_tools.checking.proofs.doubts import distinct, insist, whole


def covering_rows(space: Cubes, reason: Any, k: int) -> Asker:
    """Rows that cover everything can be rearranged to satisfy the formula: the pinned tuples go to
    the first rows, values are renamed and twins sorted by those alone, and the other rows sorted."""
    rules, pinned, required = (
        list(map(space.cube, reason[key])) for key in ("rules", "pinned", "required")
    )
    space.settle()
    insist(all(map(space.weight, pinned + required)), "it asks for a tuple that is not wanted")
    insist(len(pinned) <= k, "it pins more tuples than there are rows")
    space.require_exclusive(pinned)
    broken = [space.single.all_of([-literal for literal in rule]) for rule in rules]
    space.single.refute([space.single.any_of(broken)], "a rule does not follow from the clauses")
    renamed = [space.columns[at] for at in distinct(reason["renamed"], len(space.columns))]
    distinct(list(chain(*reason["twins"])), len(space.columns))
    twins = [
        (space.columns[a], space.columns[b]) for own in reason["twins"] for a, b in pairwise(own)
    ]
    if renamed or twins:
        _require_symmetric(space, rules, pinned, required, renamed, twins)

    asker = Asker(space.effort, f"{k}-rows", k * space.num_vars)
    opposite = {column[1]: -column[0] for column in space.columns if len(column) == 2}
    opposite |= {-second: -first for second, first in opposite.items()}

    def in_row(literals: Any, row: int) -> list[int]:
        return space.in_copy([opposite.get(x, x) for x in literals], row)

    used = {abs(x) for x in chain(*rules, *pinned, *required, *renamed, *chain(*twins))}
    wide = [own for own in space.columns if len(own) != 2 and not used.isdisjoint(own)]
    clauses = [*rules, *wide, *((-a, -b) for own in wide for a, b in combinations(own, 2))]
    for row in range(k):
        asker.add(in_row(clause, row) for clause in clauses)
    asker.add([literal] for row, cube in enumerate(pinned) for literal in in_row(cube, row))
    asker.add(in_row(column[:1], 0) for column in renamed)
    for first, second in twins:
        _sort(asker, in_row, (first[0], second[0]), whole(reason["ordered"], len(pinned) + 1))
    for count, cube in enumerate(required, len(pinned) + 1):
        asker.add([[asker.all_of(in_row(cube, row)) for row in range(min(k, count))]])
    return asker


def _sort(asker: Asker, in_row: Callable[[Any, int], list[int]], pair: Cube, rows: int) -> None:
    """In the first row that has just one of the two values, it is the first."""
    asker.add([[equal := asker.new()]])
    for row in range(rows):
        (first, second), still = in_row(pair, row), asker.new()
        asker.add([[-equal, first, -second], [-equal, -second, still], [-equal, first, still]])
        equal = still


def _require_symmetric(
    space: Cubes,
    rules: list[Cube],
    pinned: list[Cube],
    required: list[Cube],
    renamed: list[list[int]],
    twins: list[tuple[list[int], list[int]]],
) -> None:
    """Each exchange of values must leave the rules, the pins and the wanted pairs as they are."""
    values, held = {*chain(*space.columns)}, {*chain(*pinned)}
    are_pairs = all(len(cube) == 2 and values.issuperset(cube) for cube in pinned + required)
    insist(pinned and are_pairs, "it breaks a symmetry without pins, or not among pairs")
    insist(all((a in renamed) == (b in renamed) for a, b in twins), "it renames one twin alone")
    rules_with = defaultdict(set)
    for rule in rules:
        for literal in rule:
            rules_with[abs(literal)].add(rule)
    known = set(rules)
    for one, other in twins + [(own[:1], [value]) for own in renamed for value in own[1:]]:
        space.effort.go_on()
        image = dict(zip(one + other, other + one, strict=True))
        insist(len(one) == len(other) and held.isdisjoint(image), "it moves a pinned value")
        image |= {-a: -b for a, b in image.items()}
        for value in one + other:
            moved = {tuple(sorted(image.get(x, x) for x in rule)) for rule in rules_with[value]}
            partners = {x for x in values if space.weight((min(value, x), max(value, x)))}
            twin = image[value]
            theirs = {x for x in values if space.weight((min(twin, x), max(twin, x)))}
            is_same = {image.get(x, x) for x in partners} == theirs
            insist(moved <= known and is_same, "it breaks a symmetry that the model lacks")
