"""Runs contestants, checks them against each other, and keeps the results so as to resume."""

from __future__ import annotations

import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import dtk_tools as dtk
from bench.cases import Case, as_instance
from dtk_tools.instances.model import Model
from dtk_tools.solvers.outside.table import SOLVERS


class Result(NamedTuple):
    cost: int | None = None  # None: no answer in time, or a failure
    bound: int = 0
    seconds: float = 0.0
    trace: Sequence[tuple[float, int]] = ()
    reading: float = 0.0  # of the seconds, for starting and reading

    @property
    def proven(self) -> bool:
        return self.cost == self.bound

    def time_to(self, cost: int) -> float | None:
        return next((seconds for seconds, reached in self.trace if reached <= cost), None)


Results = dict[str, Result]  # of one case, by solver


def is_installed(solver: str) -> bool:
    if solver in ("hea-d", "pict"):
        return shutil.which(solver) is not None
    if solver in ("cp-sat", "coverwise"):
        return find_spec(solver.replace("cp-sat", "ortools")) is not None
    entry = SOLVERS.get(solver.split()[0])
    return entry is None or entry.command() is not None


class Runner:
    """`jobs` one-thread runs go at once. A run on all cores has the machine to itself."""

    def __init__(self, log: Path, seconds: float, seed: int, jobs: int) -> None:
        self.seconds, self.seed, self.jobs = seconds, seed, jobs
        self._log, self._lock = log, threading.Lock()
        log.parent.mkdir(parents=True, exist_ok=True)
        lines = log.read_text().splitlines(keepends=True) if log.exists() else []
        entries = (json.loads(line) for line in lines if line.endswith("}\n"))
        self._done = {entry.pop("run"): Result(**entry) for entry in entries}

    def run(
        self, cases: Sequence[Case], solvers: Sequence[str], seconds: float | None = None
    ) -> list[Results]:
        limit = seconds or self.seconds
        runs = {
            (case, solver): f"{case.name}|{case.k}|{solver}|{limit}|{self.seed}"
            for case in cases
            for solver in solvers
        }
        with tempfile.TemporaryDirectory(prefix="dtk-bench-") as root:
            todo = [run for run in runs if runs[run] not in self._done]
            folders = {case.name: case for case, _ in todo}
            paths = {
                name: _prepared(case, Path(root, str(at)))
                for at, (name, case) in enumerate(folders.items())
            }

            def start(run: tuple[Case, str]) -> None:
                case, solver = run
                self._one(runs[run], paths[case.name], solver, case.k, limit)

            for alone in (False, True):
                with ThreadPoolExecutor(1 if alone else self.jobs) as pool:
                    list(pool.map(start, [r for r in todo if ("all cores" in r[1]) == alone]))
        results = [{solver: self._done[runs[case, solver]] for solver in solvers} for case in cases]
        for case, row in zip(cases, results, strict=True):
            _cross_check(case, row)
        return results

    def _one(self, key: str, prepared: Path, solver: str, k: int, limit: float) -> None:
        with tempfile.TemporaryDirectory(dir=prepared) as folder:
            for path in filter(Path.is_file, prepared.iterdir()):
                os.link(path, Path(folder, path.name))
            arguments = map(str, (folder, solver, k, limit, self.seed, time.time()))
            command = [sys.executable, "-m", "bench.contestant", *arguments]
            with subprocess.Popen(
                command,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
            ) as process:
                try:
                    output, errors = process.communicate(timeout=2 * limit + 5)
                except subprocess.TimeoutExpired:
                    os.killpg(process.pid, signal.SIGKILL)
                    output, errors = "", "far past its time limit"
        result = Result(**json.loads(output)) if output else Result()
        with self._lock, self._log.open("a") as log:
            self._done[key] = result
            print(json.dumps({"run": key, **result._asdict()}), file=log)
            print(
                key,
                result.cost,
                *([] if output else errors.strip().splitlines()[-1:]),
                file=sys.stderr,
            )


def _prepared(case: Case, folder: Path) -> Path:
    folder.mkdir()
    problem = case.make()
    dtk.write_instance(as_instance(problem), folder / "instance")
    if isinstance(problem, Model):
        (folder / "model.pickle").write_bytes(pickle.dumps(problem))
    return folder


def _cross_check(case: Case, row: Results) -> None:
    for prover, proof in row.items():
        for solver, result in row.items():
            if result.cost is not None and result.cost < proof.bound:
                raise SystemExit(
                    f"{case.name}, k={case.k}: the cost from {solver} is below the bound from {prover}"
                )
