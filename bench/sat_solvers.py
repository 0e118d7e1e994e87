"""Our SAT solver beside those of python-sat, on the hardest questions that the engine meets."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from multiprocessing.connection import Connection
from pathlib import Path

from pysat.solvers import Solver

import dtk_tools as dtk
from bench import complete, pages
from bench.cases import SUITES, Settings
from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.refutations import covering_rows
from dtk_tools.checking.proofs.tuples import Rows, Tuples, table_of
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.native._core import Ragged
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish

SOLVERS = ("dtk", "glucose42", "ergo", "cadical195")
# Models, and a number of rows that is too few.
_REFUTED = {"TightVNC": 7, "APL-Model": 7, "axTLS": 10, "Healthcare2": 12}


def _refutations(data: Path) -> Iterator[tuple[str, int, Ragged]]:
    """dtk-check's formula, with the pins and twins of a smaller refutation if there is one."""
    for entry in complete.entries():
        if entry.name in _REFUTED and entry.strength == 2 and (data / entry.source).exists():
            instance = dtk.encode_model(entry.model(data), encoding="implicit")
            assert isinstance(instance, TupleInstance)
            answer = dtk.solve(instance, threads=1, max_steps=4_000_000, certify=True)
            reason = dict((answer.notes.reasons or {})["k_bound"])
            if reason["kind"] != "refuted":
                pinned, rules = reason["tuples"][0], instance.formula.hard
                reason = {"pinned": pinned, "rules": rules.part(0, len(rules)), "required": []}
                reason |= {"renamed": [], "twins": [], "ordered": 0}
            space = Tuples(instance, Effort(None, True, bool))
            space.count(Rows(table_of([], space.num_vars)), 0)
            columns = combinations(space.columns[: instance.tuples.shown], 2)
            pairs = (pair for two in columns for pair in product(*two) if space.weight(pair))
            reason["required"] = [*reason["required"], *pairs]
            asker = covering_rows(space, reason, rows := _REFUTED[entry.name])
            yield f"{entry.name} in {rows} rows", asker.num_vars, Ragged(asker.clauses)


def _industrial(data: Path) -> Iterator[tuple[str, int, Ragged]]:
    for case in SUITES["industrial"].cases(data):
        instance = case.make()
        assert isinstance(instance, dtk.Instance)
        yield f"{case.name}, hard clauses", instance.formula.num_vars, instance.formula.hard


def _solve(name: str, num_vars: int, clauses: Ragged, pipe: Connection) -> None:
    if name == "dtk":
        finish((sat := Sat(num_vars)).load(clauses))
    else:
        solver = Solver(name=name, bootstrap_with=clauses.part(0, len(clauses)))
    pipe.send(None)
    start = time.process_time()
    verdict = finish(sat.solve()) if name == "dtk" else solver.solve()
    pipe.send((bool(verdict), time.process_time() - start))


def _timed(name: str, num_vars: int, clauses: Ragged, limit: float) -> tuple[bool, float] | None:
    """Loading is not counted."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    (process := context.Process(target=_solve, args=(name, num_vars, clauses, theirs))).start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(limit) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def measure_sat_solvers(settings: Settings) -> None:
    if settings.data is None:
        return print("sat: left out, since it needs public instances in DATA")
    limit, rows, scores = 2 * settings.seconds, [], dict.fromkeys(SOLVERS, 0.0)
    questions = [*_refutations(settings.data / "models"), *_industrial(settings.data / "formulas")]
    with ThreadPoolExecutor(settings.jobs) as pool:
        runs = [[pool.submit(_timed, s, *q[1:], limit) for s in SOLVERS] for q in questions]
        for (name, _, _), futures in zip(questions, runs, strict=True):
            results = [future.result() for future in futures]
            verdicts = {result[0] for result in results if result}
            if len(verdicts) > 1:
                raise SystemExit(f"{name}: the solvers disagree")
            for solver, result in zip(SOLVERS, results, strict=True):
                scores[solver] += result[1] if result else 2 * limit
            verdict = "-" if not verdicts else "a model" if verdicts.pop() else "none"
            rows.append([name, verdict, *(f"{r[1]:.2f}" if r else "-" for r in results)])
            print(*rows[-1], flush=True)
    rows.append(["**sum**", "", *(f"{score:.0f}" for score in scores.values())])
    pages.write_page(
        settings.out / "sat.md", "SAT solvers", "make bench SUITE=sat",
        f"Seconds, up to {limit:g}. In the sum a dash counts as twice that. `dtk` is without its simplifier.",
        pages.table(["question", "answer", *SOLVERS], rows),
    )  # fmt: skip
