"""The promise on time, by a clock that ticks with counted work."""

from itertools import combinations, count

import networkx as nx
import pytest
from helpers import graph_instance

import dtk_tools as dtk
from dtk_tools.solvers.engine import control
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.sat.solver import Sat


def pigeons(holes):
    """Any `holes` of the wishes can be met, and that one more cannot is very hard to prove."""
    places = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    hard = [[-a[h], -b[h]] for a, b in combinations(places, 2) for h in range(holes)]
    return dtk.Instance.from_clauses(hard, places)


CASES = {
    "pigeons": lambda: pigeons(14),
    "dense": lambda: graph_instance(nx.gnp_random_graph(200, 0.8, 1)),
    "sparse": lambda: graph_instance(nx.gnp_random_graph(1500, 0.02, 1)),
    "rows": lambda: dtk.encode_model(dtk.read_model(levels="6^14")),
}


@pytest.mark.parametrize("case", CASES)
def test_no_turn_is_long_unless_it_can_be_stopped(case, monkeypatch):
    """Only pricing cliques takes long turns, and that watches the stop."""
    turns, take = [], Scheduler._take_turn

    def counted(self, had, task):
        before = self.steps
        take(self, had, task)
        turns.append(self.steps - before)

    monkeypatch.setattr(Scheduler, "_take_turn", counted)
    calls = count()
    dtk.solve(CASES[case](), 3, threads=1, max_steps=300_000, interrupted=lambda: next(calls) > 50)
    assert sum(turns) < 1_000_000 and (case in ("dense", "sparse") or max(turns) < 100_000)


@pytest.mark.parametrize("solver", [dtk.solve, dtk.memkc])
def test_making_solutions_maximal_ends_with_the_limit(solver, monkeypatch, caplog):
    steps, spend = [0], Sat.spend

    def counting(self, more):
        steps[0] += more
        return spend(self, more)

    monkeypatch.setattr(Sat, "spend", counting)
    monkeypatch.setattr(control.Control, "seconds", property(lambda _: steps[0] / 1e6))
    answer = solver(pigeons(14), 1, time_limit=0.1)
    assert steps[0] < 600_000 and answer.status != "optimal"
    assert not answer.solutions or "prove it maximal" in caplog.text


@pytest.mark.parametrize("case", ["dense", "sparse", "rows"])
@pytest.mark.parametrize("solver", [dtk.solve, dtk.memkc])
def test_a_full_answer_exists_whatever_the_limit(case, solver):
    assert len(solver(CASES[case](), 7, interrupted=lambda: True).solutions) == 7


def test_without_a_limit_a_run_waits_for_a_full_answer():
    hard = [[-a, -b, 21] for a, b in combinations(range(1, 21), 2)] + [[-21, 22], [-21, -22]]
    instance = dtk.Instance.from_clauses(hard, [[x] for x in range(1, 21)])
    assert len(dtk.solve(instance, 9, threads=1, max_steps=0).solutions) == 9
