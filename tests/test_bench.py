"""The benchmark runs, checks and resumes."""

from functools import partial

import pytest
from helpers import ROOT, stream

import dtk_tools as dtk
from bench.cases import Case, gnp, model
from bench.runner import Result, Runner, _cross_check
from bench.samplers import is_complete


def test_baselines_run_beside_us_and_a_second_run_resumes(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    for case, baseline in (
        (Case("graph", 2, partial(gnp, 20, 0.4)), "EnumKOpt*"),
        (Case("rows", 3, partial(model, "2^3", 2)), "k-CA*"),
    ):
        (row,) = Runner(tmp_path / "log", 30, 0, 2).run([case], ["dtk", baseline])
        assert row["dtk"].proven and row[baseline].cost >= row["dtk"].cost
        unmakeable = case._replace(make=None)
        assert Runner(tmp_path / "log", 30, 0, 2).run([unmakeable], ["dtk"]) == [
            {"dtk": row["dtk"]}
        ]


def test_a_cost_below_another_solvers_bound_stops_the_run():
    with pytest.raises(SystemExit, match="below the bound"):
        _cross_check(Case("x", 1, None), {"a": Result(5, 5), "b": Result(4)})


def test_the_check_of_a_record_sees_a_missing_and_an_illegal_row():
    read = dtk.read_model(stream("a: 0, 1\nb: 0, 1\n[a] = 0 OR [b] = 0;"))
    legal = [[0, 0], [0, 1], [1, 0]]
    assert [is_complete(read, 2, rows) for rows in (legal, legal[1:], [*legal, [1, 1]])] == [
        True,
        False,
        False,
    ]
