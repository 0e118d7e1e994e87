"""How busy a cluster's workers are kept, and what more of them would gain."""

from __future__ import annotations

import logging
from concurrent.futures import ProcessPoolExecutor
from logging.handlers import MemoryHandler
from pathlib import Path
from random import Random
from statistics import mean

import dtk_tools as dtk
from bench import pages
from bench.cases import gnp
from dtk_tools.errors import log
from dtk_tools.solvers.covers.recombining import recombine
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.rounds import Parcel, search_round
from dtk_tools.solvers.shapes import recognise, with_tasks

_K = 6
_BUSY_SECONDS = 60
_RUN_SECONDS = 2.0
_WORKERS = (1, 4, 16, 64)
_RECOMBINATIONS, _RECOMBINING_STEPS = 10, 30_000


def measure_cluster(data: Path | None, out: Path, jobs: int) -> None:
    path = next((data / "bhoslib").glob("frb40-19-1.*"), None) if data else None
    name = "frb40-19-1" if path else "G(760, 0.86)"
    instance = dtk.encode_graph(dtk.read_graph(path) if path else gnp(760, 0.86))
    pages.write_page(
        out / "cluster.md",
        f"A cluster, on {name} at k={_K}",
        "make bench SUITE=cluster",
        f"In a {_BUSY_SECONDS} s run with two worker processes on loopback, {_busy(instance)}. "
        "A round counts from when it is sent until its result is on the board.",
        "## Simulated gain",
        f"{_WORKERS[-1]} independent runs of {_RUN_SECONDS:g} s on one thread "
        f"were made {jobs} at a time, split into groups, and each group's pools recombined. "
        "That is one round of so many workers; no such cluster was run.",
        pages.table(
            ["workers (simulated)", "mean cost of the best run", "mean cost, recombined"],
            _gains(instance, jobs),
        ),
    )


def _busy(instance: dtk.Instance) -> str:
    from distributed import LocalCluster

    messages = MemoryHandler(100, flushLevel=logging.CRITICAL)
    log.addHandler(messages)
    log.setLevel(logging.INFO)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:  # type: ignore[no-untyped-call]
        dtk.solve(instance, _K, time_limit=_BUSY_SECONDS, cluster=cluster.scheduler_address)
    return messages.buffer[-1].getMessage()


def _independent_run(instance: dtk.Instance, seed: int) -> Parcel:
    empty = Parcel.pack(Board(recognise(instance), _K), Random(0))
    return search_round(str(seed), with_tasks, instance, _K, empty, seed, _RUN_SECONDS)[0]


def _gains(instance: dtk.Instance, jobs: int) -> list[list[object]]:
    with ProcessPoolExecutor(jobs) as pool:
        parcels = list(pool.map(_independent_run, [instance] * _WORKERS[-1], range(_WORKERS[-1])))
    shape, random, rows = recognise(instance), Random(0), list[list[object]]()
    for workers in _WORKERS:
        before, after = [], []
        for first in range(0, len(parcels), workers):
            board = Board(shape, _K)
            for parcel in parcels[first : first + workers]:
                parcel.unpack(board)
            before.append(instance.formula.weights.total - board.covered)
            for _ in range(_RECOMBINATIONS if workers > 1 else 0):
                recombine(board, board.pool.sets(), board.points, _RECOMBINING_STEPS, random)
            after.append(instance.formula.weights.total - board.covered)
        rows.append([workers, f"{mean(before):.1f}", f"{mean(after):.1f}"])
    return rows
