"""From a reason, the most that k solutions can cover. docs/proofs.md has each argument."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from pysat.card import ITotalizer

from dtk_tools.checking.proofs.colourings import (
    Conflicts,
    most_after_reducing,
    require_uncolourable,
)
from dtk_tools.checking.proofs.cubes import Cube, Cubes
from dtk_tools.checking.proofs.doubts import Doubt, distinct, insist, whole, wholes
from dtk_tools.checking.proofs.graphs import Graph
from dtk_tools.checking.proofs.lists import restricted
from dtk_tools.checking.proofs.prices import UNDISCOUNTED, Family, Prices, require_tree
from dtk_tools.checking.proofs.refutations import covering_rows
from dtk_tools.checking.proofs.tuples import Tuples

Space = Cubes | Graph | Family


def ceiling(space: Space | Conflicts, reason: Any, k: int) -> int:
    size = len(space.weights)
    match reason["kind"], space:
        case "exclusive", Graph() | Conflicts():
            return _by_independent_sets(space, reason["sets"], k)
        case "uncolourable", Graph() | Conflicts():
            require_uncolourable(space, reason, k)
            return space.possible() - 1
        case "reduced", Conflicts():
            return k * most_after_reducing(space, reason["steps"])
        case "exclusive", Family() if not reason["sets"]:
            return space.possible()
        case "restricted", Family():
            taken, rest = restricted(space, reason)
            most = ceiling(rest, reason["reason"], k - taken) if k > taken else 0
            return space.possible() - (k < taken or most < rest.possible())
        case "exclusive", Cubes():
            return _by_exclusive_sets(space, reason, k)
        case "refuted", Cubes():
            insist(k <= whole(reason["rows"]), "its reason is for fewer rows")
            covering_rows(space, reason, k).refute([], f"its formula for {k} rows has a model")
            return space.possible() - 1
        case _, Tuples():
            pass  # the other kinds would overlook the tuples that have no number
        case "cores", Cubes():
            return _by_cores(space, reason, space.weights, k)
        case "peeled", Graph():
            part = space.part(
                distinct(reason["vertices"], size), wholes(reason["spare"]), min(k, size)
            )
            return ceiling(part, reason["reason"], min(k, size))
        case "listed", Cubes() | Graph() | Family():
            sets = [distinct(members, size) for members in reason["sets"]]
            space.require_within(sets, Prices(UNDISCOUNTED, space.weights), 0)
            return ceiling(Family(space.effort, space.weights, sets), reason["reason"], k)
        case "priced", Cubes() | Graph() | Family():
            return _by_prices(space, reason, min(k, size))
        case "tree", Cubes() | Graph() | Family():
            return _by_tree(space, reason, min(k, size))
    raise Doubt("its reason is of a kind that is unknown for this instance")


def _loss(weights: Iterable[int], k: int) -> int:
    return sum(sorted(weights, reverse=True)[k:])


def _by_independent_sets(graph: Graph | Conflicts, sets: Any, k: int) -> int:
    distinct(list(chain(*sets)), len(graph.weights))
    insist(not graph.edges_within(sets), "two members of an exclusive set are joined")
    return graph.possible() - sum(_loss((graph.weights[v] for v in own), k) for own in sets)


def _by_exclusive_sets(space: Cubes, reason: Any, k: int) -> int:
    """A member takes its weight out of its cube's, so that nothing is counted twice."""
    space.rule_out(reason["impossible"])
    numbered = [wholes(own, len(space.cubes)) for own in reason["sets"]]
    sets = [[(space.cubes[at], space.weights[at]) for at in own] for own in numbered]
    sets += [[(c, space.weight(c)) for c in map(space.cube, own)] for own in reason["tuples"]]
    loss, taken = 0, Counter[Cube]()
    for members in sets:
        space.require_exclusive([cube for cube, _ in members])
        weights = []
        for cube, weight in members:
            weights.append(min(weight, space.weight(cube) - taken[cube]))
            taken[cube] += weights[-1]
        loss += _loss(weights, k)
    if reason["tables"]:
        column_of = {x: at for at, column in enumerate(space.columns) for x in column}
        tables: dict[tuple[int, ...], set[Cube]] = defaultdict(set)
        for cube in chain(space.listed, taken):
            if all(literal in column_of for literal in cube):
                tables[tuple(sorted({column_of[literal] for literal in cube}))].add(cube)
        loss += space.table_loss(k, tables)
        for columns, cubes in tables.items():
            space.effort.go_on()
            cubes.update(space.unlisted(columns))
            loss += _loss((space.weight(cube) - taken[cube] for cube in cubes), k)
    return space.possible() - loss


def _by_cores(space: Cubes, reason: Any, weights: Sequence[int], k: int) -> int:
    """A core's amount is taken from each of its items, and lost once for each that fails."""
    copies = whole(reason["copies"], k + 1)
    insist(copies, "its cores are for no solution")
    space.rule_out(reason["impossible"])
    asker, left = space.asker("cores", copies=copies), Counter[Any]()
    for cube, weight in zip(space.cubes, weights, strict=True):
        left[cube] += weight
    wishes: dict[Any, int] = {}  # for each item, a literal that is true only if it is not lost
    cores: list[tuple[int, list[int]]] = []
    counters: dict[int, Any] = {}

    def wish(item: Any) -> Any:
        if type(item) is int:
            key = space.cubes[whole(item, len(weights))]
            if key not in wishes:
                had = [asker.all_of(space.in_copy(key, copy)) for copy in range(copies)]
                wishes[key] = had[0] if copies == 1 else asker.any_of(had)
            return key
        amount, members = cores[place := whole(item[0], len(cores))]
        insist(allowed := whole(item[1], len(members)), "a core's first loss is paid for already")
        if (count := ("more than", allowed, place)) not in wishes:
            if place not in counters:
                counters[place] = ITotalizer([-x for x in members], allowed, asker.num_vars)
                asker.add(counters[place].cnf.clauses)
            elif allowed >= len(counters[place].rhs):
                known = len(counters[place].cnf.clauses)
                counters[place].increase(allowed, asker.num_vars)
                asker.add(counters[place].cnf.clauses[known:])
            asker.num_vars = max(asker.num_vars, counters[place].top_id)
            wishes[count], left[count] = -counters[place].rhs[allowed], amount
        return count

    for amount, items in reason["cores"]:
        keys = list(map(wish, items))
        for key in keys:
            left[key] -= whole(amount, left[key] + 1)
        cores.append((whole(amount), [wishes[key] for key in keys]))
        asker.refute(cores[-1][1], "a core can be satisfied")
    lost = sum(amount for amount, _ in cores) + sum(left[cube] for cube in space.impossible)
    return (sum(weights) - lost) * k // copies


def _by_prices(space: Space, reason: Any, k: int) -> int:
    prices, dearest = Prices(reason["prices"], space.weights), whole(reason["dearest"])
    if isinstance(space, Cubes):
        halves = [(price + 1) // 2 for price in prices.of]
        most = min(sum(prices.of), 2 * _by_cores(space, reason["cores"], halves, 1))
        insist(most <= dearest, "its cores allow a dearer solution")
    else:
        space.require_within([], prices, dearest + 1)
    return (prices.slack + k * dearest) // prices.scale


def _by_tree(space: Space, reason: Any, k: int) -> int:
    """Beside k - 1 of the dearest, a solution must cost the threshold to reach the target."""
    prices, dearest = (
        Prices(reason["priced"]["prices"], space.weights),
        whole(reason["priced"]["dearest"]),
    )
    sets = [distinct(members, len(space.weights)) for members in reason["sets"]]
    target = (whole(reason["ceiling"]) + 1) * prices.scale
    threshold = max(0, target - prices.slack - (k - 1) * dearest)
    insist(all(prices.cost(own) <= dearest for own in sets), "a listed solution is too dear")
    space.require_within(sets, prices, min(threshold, dearest + 1))
    require_tree(reason["steps"], sets, prices.full, k, target, space.effort)
    return target // prices.scale - 1
