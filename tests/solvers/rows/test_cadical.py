"""Refutations that are handed to CaDiCaL."""

import sys

import pytest

import dtk_tools as dtk
from dtk_tools.solvers.rows import needs, tunables
from dtk_tools.solvers.sat.cadical import Cadical


@pytest.fixture
def verdicts(monkeypatch):
    """Our own solver gets one short turn for each round. Lists what CaDiCaL says."""
    said, go_on = [], Cadical.go_on

    def watched(self, clauses):
        assert len(clauses) or said[-1:] != [True], "it is asked for the model that it just gave"
        said.append((yield from go_on(self, clauses)))
        return said[-1]

    monkeypatch.setattr(Cadical, "go_on", watched)
    monkeypatch.setattr(tunables, "STUCK_STEPS", 1)
    monkeypatch.setattr(needs, "TURN_STEPS", 30)
    return said


def fewest(**settings):
    instance = dtk.encode_model(dtk.read_model(levels="2^11"), encoding="implicit")
    answer = dtk.solve(instance, threads=1, certify=True, **settings)
    assert len(answer.solutions) == answer.k_bound == 7 and dtk.check(instance, answer)


def test_its_models_and_refutations_lead_to_the_proof(verdicts):
    """Which round is the last depends on the clock, and our solver may settle that one itself."""
    for seed in range(10):
        fewest(time_limit=0, seed=seed)
        if {True, False} <= set(verdicts):
            break
    assert {True, False} <= set(verdicts)


def test_its_model_is_taken_up_however_many_turns_that_takes(verdicts, monkeypatch):
    monkeypatch.setattr(needs, "TURN_STEPS", 1)
    fewest(time_limit=0)
    assert True in verdicts


def test_a_run_goes_on_without_it(verdicts, monkeypatch):
    monkeypatch.setattr(sys, "executable", "false")
    fewest(time_limit=0)
    assert set(verdicts) == {None}


def test_a_counted_run_never_asks_it(verdicts):
    fewest(max_steps=10**9)
    assert not verdicts
