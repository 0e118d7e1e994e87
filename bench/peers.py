"""The peers that run-maxsat cannot call. Each returns solutions, which the caller checks."""

from __future__ import annotations

import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

from dtk_tools.instances.formula import batches
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.model import Model
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import Graph, expand, recognise_rows
from dtk_tools.problems.models.constraints import RowClauses


def cp_sat(
    instance: Instance, k: int, seconds: float, report: Callable[[int], None]
) -> tuple[list[bytes], bool]:
    """OR-Tools on the expansion, with one worker. Also says whether it claims a proof."""
    from ortools.sat.python import cp_model

    formula, n = expand(instance.formula, k), instance.formula.num_vars
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in range(formula.num_vars)]
    missed = [model.new_bool_var("") for _ in range(len(formula.soft))]
    spare = iter(missed)
    for clauses in (formula.hard, formula.soft):
        for clause in (clause for batch in batches(clauses) for clause in batch):
            literals = [x[literal - 1] if literal > 0 else ~x[-literal - 1] for literal in clause]
            model.add_bool_or(literals + ([next(spare)] if clauses is formula.soft else []))
    model.minimize(cp_model.LinearExpr.weighted_sum(missed, formula.weights.tolist()))

    class Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            report(round(self.objective_value))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    status = solver.solve(model, Trace())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [], False
    bits = bytes(48 + solver.value(variable) for variable in x)
    return [bits[at : at + n] for at in range(0, len(bits), n)], status == cp_model.OPTIMAL


def hea_d(graph: Graph, k: int, seconds: float, folder: Path) -> tuple[int, float]:
    """The covered weight and when it was found. HEA-D prints no cliques."""
    with (folder / "graph").open("w") as file:
        print("p edge", len(graph), graph.num_edges, file=file)
        file.writelines(f"v {v + 1} {graph.weights[v]}\n" for v in range(len(graph)))
        file.writelines(
            f"e {v + 1} {u + 1}\n" for v in range(len(graph)) for u in graph.neighbours[v] if u > v
        )
    options = [
        "-instance",
        str(folder / "graph"),
        "-k",
        str(k),
        "-cutoff_time",
        str(round(seconds)),
        "-seed",
        "1",
    ]
    *_, weight, found = _output(["hea-d", *options], seconds).split()
    return int(weight), float(found)


def pict_rows(model: Model, seconds: float, folder: Path) -> list[list[int]]:
    lines = [f"p{at}: {', '.join(map(str, range(level)))}" for at, level in enumerate(model.levels)]
    lines += [f"{rule};" for rule in _rules(model, "[p{}] = {}", "[p{}] <> {}")]
    (folder / "model").write_text("\n".join(lines))
    rows = _output(["pict", str(folder / "model"), f"/o:{model.strength}"], seconds).splitlines()
    return [list(map(int, row.split())) for row in rows[1:]]


def pict(model: Model, instance: Instance, k: int, seconds: float, folder: Path) -> list[bytes]:
    """Its first k rows."""
    return _solutions(instance, pict_rows(model, seconds, folder)[:k])


def coverwise(model: Model, instance: Instance, k: int) -> list[bytes]:
    from coverwise import generate

    parameters = {
        f"p{at}": [f"v{value}" for value in range(level)] for at, level in enumerate(model.levels)
    }
    rules = _rules(model, "p{} = v{}", "p{} != v{}")
    tests = generate(parameters=parameters, constraints=rules, strength=model.strength, maxTests=k)[
        "tests"
    ]
    return _solutions(
        instance, [[int(test[name][1:]) for name in parameters] for test in tests[:k]]
    )


def _rules(model: Model, has: str, lacks: str) -> list[str]:
    """The constraints as clauses, which works for those that need no helper variable."""
    cells = [(column, value) for column, level in enumerate(model.levels) for value in range(level)]
    return [
        " OR ".join(
            (has if literal > 0 else lacks).format(*cells[abs(literal) - 1]) for literal in clause
        )
        for clause in RowClauses(model).rules()
    ]


def _solutions(instance: Instance, rows: Sequence[Sequence[int]]) -> list[bytes]:
    native = recognise_rows(instance.formula)
    assert native is not None
    return list(Solutions(native.solutions([native.row_of_values(row, 0) for row in rows])))


def _output(command: list[str], seconds: float) -> str:
    return subprocess.run(
        command, capture_output=True, text=True, check=True, timeout=3 * seconds + 5
    ).stdout
