"""The fewest assumptions that conflict, and the fewest that must go for a model."""

from __future__ import annotations

from collections.abc import Sequence

from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

_TRIAL_STEPS = 100_000  # for showing that a core can do without one member
_NODE_STEPS = 2  # for each set that the search for a hitting set looks at


def smallest_core(sat: Sat, fixed: list[int], switches: list[int], steps: int) -> list[int]:
    """The switches that conflict with `fixed`, as all of them do. None of those returned is spare,
    and unless `steps` run out, no fewer would do.

    A core has a member of each set whose removal leaves a model. Such sets are collected until
    nothing smaller than the best core hits them all (Ignatiev and others, CP 2015)."""
    finish(sat.solve(fixed + switches))
    best, end = _without_spares(sat, fixed), sat.steps + steps
    corrections: list[list[int]] = []
    while best and (chosen := _hitting(sat, corrections, len(best) - 1, end)) is not None:
        if finish(sat.solve(fixed + chosen)):
            corrections.append(_correction(sat, fixed + chosen, switches))
        else:
            best = _without_spares(sat, fixed)
    return best


def _without_spares(sat: Sat, fixed: list[int]) -> list[int]:
    """Of the last core."""
    needed = sorted(set(sat.core()).difference(fixed))
    for switch in list(needed):
        rest = [other for other in needed if other != switch]
        if finish(sat.solve(fixed + rest, _TRIAL_STEPS)) is False:
            needed = rest
    return needed


def _correction(sat: Sat, kept: list[int], switches: list[int]) -> list[int]:
    """Switches without which there is a model, and none of the `kept`, which have one."""
    others, removed = dict.fromkeys(sorted(set(switches).difference(kept))), []
    while not finish(sat.solve([*kept, *others])):
        removed.append(max(others.keys() & sat.core()))
        del others[removed[-1]]
    for switch in removed[:-1]:
        if finish(sat.solve([*kept, *others, switch])):
            others[switch] = None
    return [switch for switch in removed if switch not in others]


def _hitting(sat: Sat, sets: list[list[int]], most: int, end: int) -> list[int] | None:
    """At most so many items, with one of each set. The search spends the solver's steps."""
    pending: list[tuple[list[int], list[list[int]]]] = [([], sets)]
    while pending and sat.steps < end:
        chosen, unhit = pending.pop()
        if not unhit:
            return chosen
        sat.steps += _NODE_STEPS * len(unhit)
        if len(chosen) + _num_disjoint(unhit) <= most:
            pending += (
                ([*chosen, item], [other for other in unhit if item not in other])
                for item in min(unhit, key=len)
            )
    return None


def _num_disjoint(sets: list[list[int]]) -> int:
    seen: set[int] = set()
    count = 0
    for some in sorted(sets, key=len):
        if seen.isdisjoint(some):
            seen.update(some)
            count += 1
    return count


def fewest_given_up(sat: Sat, fixed: list[int], wishes: Sequence[int]) -> tuple[int, list[int]]:
    """How many wishes a model of `fixed` must break, and the only ones that such a best model can.
    There must be a model. This is OLL, whose counters stay in the solver and restrict nothing."""
    hopes: dict[int, list[int]] = {wish: [] for wish in wishes}  # each with the looser ones
    cost = 0
    while not finish(sat.solve([*fixed, *hopes])):
        core, cost = sorted(hopes.keys() & sat.core()), cost + 1
        for looser in [*map(hopes.pop, core), _ceilings(sat, core)]:
            if looser:
                hopes[looser[0]] = looser[1:]
    return cost, [wish for wish in wishes if wish not in hopes]


def _ceilings(sat: Sat, wishes: list[int]) -> list[int]:
    """Literals that allow 1, 2 and so on of the wishes to fail, short of all."""
    if len(wishes) < 2:
        return []
    from pysat.card import ITotalizer

    with ITotalizer([-wish for wish in wishes], len(wishes) - 1, sat.num_vars) as counter:
        while sat.num_vars < counter.top_id:
            sat.new_var()
        for clause in counter.cnf.clauses:
            sat.add(clause)
        return [-exceeds for exceeds in counter.rhs[1:]]
