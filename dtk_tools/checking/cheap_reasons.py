"""The gate for bounds from exclusive sets, which every run passes. dtk-check has all reasons."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from dtk_tools.errors import SolverError
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native._core import Budget, Formula, Graph, Ragged, Sat, Weights

# Past so many literals or members, and SAT steps, a check is no longer cheap.
_SIZE, _STEPS = 500_000, 50_000


def require_of_bound(holds: bool, what: str) -> None:
    if not holds:
        raise SolverError(f"a bound fails its check: {what}; please report this as a bug")


def check_vertices(graph: Graph, reason: Exclusive, k: int, ceiling: int) -> None:
    sets = reason.sets if isinstance(reason.sets, Ragged) else Ragged(reason.sets)
    require_of_bound(graph.are_independent(sets), "a set has an edge, or shares a vertex")
    if sets.num_items <= _SIZE:
        _check_sum(graph.weights, as_lists(sets), k, ceiling)


def check_conflicts(graph: Graph, reason: Exclusive, k: int, ceiling: int) -> None:
    sets = as_lists(reason.sets) if isinstance(reason.sets, Ragged) else reason.sets
    if sum(map(len, sets)) <= _SIZE // 10:
        require_of_bound(len({*chain(*sets)}) == sum(map(len, sets)), "its sets share a member")
        require_of_bound(all(map(graph.is_clique, sets)), "two members of a set do not conflict")
        _check_sum(graph.weights, sets, k, ceiling)


def check_clauses(formula: Formula, reason: Exclusive, k: int, ceiling: int) -> None:
    sets = as_lists(reason.sets) if isinstance(reason.sets, Ragged) else list(reason.sets)
    if not sets:
        return
    members = [*chain(*sets), *reason.impossible]
    require_of_bound(len(set(members)) == len(members), "its sets share a member")
    _check_sum(formula.weights, sets, k, ceiling + formula.weights.of_union([[*reason.impossible]]))
    _check_exclusive(formula, [[[formula.soft[at]] for at in some] for some in sets])


def check_tuples(formula: Formula, sets: Sequence[Ragged], column_of: dict[int, int]) -> None:
    tuples = [list(map(tuple, as_lists(some))) for some in sets]
    require_of_bound(len({*chain(*tuples)}) == sum(map(len, tuples)), "its sets share a member")
    mixed = [some for some in tuples if len({(*map(column_of.get, t),) for t in some}) > 1]
    _check_exclusive(formula, [[[[x] for x in member] for member in some] for some in mixed])


def check_full_tables(levels: Sequence[int], strength: int, k: int, ceiling: int) -> None:
    """Where every tuple is wanted: k rows have at most k of each set of columns."""
    tables = Counter({(0, 1): 1})  # by their number of columns, and of cells up to k
    for level in levels:
        for (size, cells), count in list(tables.items()):
            if size < strength:
                tables[size + 1, min(k, cells * level)] += count
    most = sum(cells * count for (size, cells), count in tables.items() if size == strength)
    require_of_bound(most <= ceiling, "its tables add up to more")


def _check_sum(weights: Weights, sets: Iterable[Sequence[int]], k: int, ceiling: int) -> None:
    lost = sum(sum(sorted(map(weights.__getitem__, some), reverse=True)[k:]) for some in sets)
    require_of_bound(weights.total - lost <= ceiling, "its sets add up to more")


def _check_exclusive(formula: Formula, sets: list[list[list[list[int]]]]) -> None:
    """A member is some clauses. SAT is asked for each together with any before it."""
    if not sets or formula.hard.num_items > _SIZE:
        return
    sat, budget = Sat(formula.num_vars), Budget(_STEPS, None)
    if sat.load(formula.hard, 0, budget) < len(formula.hard):
        return
    for members in sets:
        sat.add([-(earlier := sat.new_var())])
        for clauses in members:
            own, either = sat.new_var(), sat.new_var()
            for clause in clauses:
                sat.add([-own, *clause])
            sat.assume([own, earlier])
            if not (verdict := sat.solve(budget)):
                return
            require_of_bound(verdict < 0, "a solution has two members of one set")
            sat.add([-either, own, earlier])
            earlier = either
