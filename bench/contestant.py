"""One solver on one case, in a process of its own: `python -m bench.contestant FOLDER SOLVER ...`.

Times count from when the process was asked for, so they include starting Python and reading.
"""

from __future__ import annotations

import json
import pickle
import sys
import time
from pathlib import Path
from typing import Any

import dtk_tools as dtk
from dtk_tools.checking.answers import make_answer
from dtk_tools.solvers.cliques.shape import Cliques, recognise_graph
from dtk_tools.solvers.engine.control import Progress

OURS = {"dtk": 1, "dtk, all cores": None}  # with their threads


def contest(
    folder: Path, solver: str, k: int, seconds: float, seed: int, started: float
) -> dict[str, Any]:
    instance = dtk.read_instance(folder / "instance")
    reading = round(time.time() - started, 3)
    trace: list[tuple[float, int]] = []

    def report(cost: int | None) -> None:
        if cost is not None and (not trace or cost < trace[-1][1]):
            trace.append((round(time.time() - started, 3), cost))

    def watch(progress: Progress) -> None:
        report(progress.cost)

    if solver in OURS:
        answer = dtk.solve(
            instance, k, time_limit=seconds, threads=OURS[solver], seed=seed, watch=watch
        )
    elif solver == "memkc":
        answer = dtk.memkc(instance, k, time_limit=seconds, watch=watch)
    elif solver == "hea-d":
        from bench.peers import hea_d

        weight, found = hea_d(_cliques(instance).graph, k, seconds, folder)
        cost = instance.formula.weights.total - weight
        return {"cost": cost, "bound": 0, "seconds": seconds, "trace": [(found, cost)]}
    elif solver == "cp-sat":
        from bench.peers import cp_sat

        solutions, proven = cp_sat(instance, k, seconds, report)
        answer = make_answer(instance, k, solutions)
        answer = answer._replace(bound=answer.cost if proven else 0)
    elif solver in ("pict", "coverwise", "EnumKOpt*", "k-CA*"):
        solutions = _heuristic(folder, instance, solver, k, seconds)
        answer = make_answer(instance, k, solutions)
    else:
        name, *ordered = solver.split()
        expansion = dtk.expand(instance, k, break_symmetry=bool(ordered))
        answer = dtk.run_maxsat(
            expansion, name, time_limit=seconds, threads=1, seed=seed, watch=watch
        )
    if not answer.solutions:
        return {"cost": None, "bound": 0, "seconds": seconds, "trace": []}
    report(answer.cost)
    return {
        "cost": answer.cost,
        "bound": answer.bound,
        "seconds": round(time.time() - started, 3),
        "trace": trace,
        "reading": reading,
    }


def _cliques(instance: dtk.Instance) -> Cliques:
    shape = recognise_graph(instance.formula)
    assert isinstance(shape, Cliques)
    return shape


def _heuristic(
    folder: Path, instance: dtk.Instance, solver: str, k: int, seconds: float
) -> list[bytes]:
    """The solutions, still unchecked, of a peer or a baseline that proves nothing."""
    from bench import baselines, peers

    if solver == "k-CA*":
        return baselines.k_ca(instance, k)
    if solver == "EnumKOpt*":
        shape = _cliques(instance)
        return list(map(shape.solution, baselines.enum_k_opt(shape.graph, k, seconds)))
    model = pickle.loads((folder / "model.pickle").read_bytes())
    if solver == "pict":
        return peers.pict(model, instance, k, seconds, folder)
    return peers.coverwise(model, instance, k)


if __name__ == "__main__":
    folder, solver, k, seconds, seed, started = sys.argv[1:]
    result = contest(Path(folder), solver, int(k), float(seconds), int(seed), float(started))
    print(json.dumps(result))
