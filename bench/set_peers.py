"""One peer on listed sets: `python -m bench.set_peers PEER FILE K SECONDS`, with k = 0 for the fewest.

It prints its checked value and, if it has a proof, its time. The peer LP prints the relaxed optimum.
"""

from __future__ import annotations

import json
import os
import sys
import time
from typing import Any

import numpy as np

from dtk_tools.formats.sets.reading import SetOptions, read_sets
from dtk_tools.instances.formula import as_lists

Lists = list[list[int]]
Chosen = tuple[list[int] | None, float]


def greedy(sets: Lists, k: int) -> Chosen:
    left, chosen = [set(members) for members in sets], list[int]()
    while len(chosen) < (k or len(sets)) and any(left):
        chosen.append(max(range(len(left)), key=lambda at: len(left[at])))
        taken = left[chosen[-1]]
        left = [members - taken for members in left]
    return chosen, 0


def _highs(holders: Lists, size: int, k: int, *, is_whole: bool) -> Any:
    """A column for each set, and with a k one for each element that is missed."""
    import highspy

    highs, spare = highspy.Highs(), len(holders) * bool(k)  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    costs = [float(not k)] * size + [1.0] * spare
    highs.addCols(len(costs), costs, [0] * len(costs), [1] * len(costs), 0, [], [], [])
    for element, own in enumerate(holders):
        columns = own + [size + element] * bool(k)
        highs.addRow(1, highspy.kHighsInf, len(columns), columns, [1] * len(columns))
    if k:
        highs.addRow(0, k, size, [*range(size)], [1] * size)
    if is_whole:
        highs.changeColsIntegrality(
            size + spare, [*range(size + spare)], np.ones(size + spare, np.uint8)
        )
    return highs


def by_highs(holders: Lists, size: int, k: int, seconds: float) -> Chosen:
    highs = _highs(holders, size, k, is_whole=True)
    for option, value in (
        ("time_limit", seconds),
        ("threads", os.cpu_count()),
        ("mip_rel_gap", 0.0),
    ):
        highs.setOptionValue(option, value)
    started = time.perf_counter()
    highs.run()
    is_proven, solution = highs.getModelStatus().name == "kOptimal", highs.getSolution()
    chosen = [at for at, amount in enumerate(solution.col_value[:size]) if amount > 0.5]
    return chosen if solution.value_valid else None, is_proven * (time.perf_counter() - started)


def relaxed(holders: Lists, size: int, k: int) -> float:
    highs = _highs(holders, size, k, is_whole=False)
    highs.setOptionValue("solver", "ipm")
    highs.run()
    return float(len(holders) - highs.getObjectiveValue())


def by_cp_sat(holders: Lists, size: int, k: int, seconds: float) -> Chosen:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [model.new_bool_var("") for _ in range(size)]
    missed = [model.new_bool_var("") for _ in holders if k]
    for element, own in enumerate(holders):
        model.add_bool_or([taken[at] for at in own] + missed[element : element + 1])
    if k:
        model.add(cp_model.LinearExpr.sum(taken) <= k)
    model.minimize(cp_model.LinearExpr.sum(missed or taken))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, os.cpu_count()
    if (status := solver.solve(model)) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, 0
    chosen = [at for at in range(size) if solver.value(taken[at])]
    return chosen, (status == cp_model.OPTIMAL) * solver.wall_time


def contest(peer: str, path: str, k: int, seconds: float) -> object:
    named = read_sets(path, SetOptions())
    sets, holders = as_lists(named.sets), as_lists(named.transposed().sets)
    if peer == "LP":
        return relaxed(holders, len(sets), k)
    solve = by_highs if peer == "HiGHS" else by_cp_sat
    chosen, proof = greedy(sets, k) if peer == "greedy" else solve(holders, len(sets), k, seconds)
    if chosen is None:
        return None, 0
    covered = len({element for at in chosen for element in sets[at]})
    assert len(chosen) <= k if k else covered == len(holders)
    return covered if k else len(chosen), proof


if __name__ == "__main__":
    peer, path, k, seconds = sys.argv[1:]
    print(json.dumps(contest(peer, path, int(k), float(seconds))))
