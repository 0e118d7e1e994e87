"""The benchmark runs, checks and resumes."""

import random
from functools import partial
from itertools import combinations, product

import pytest
from helpers import ROOT, stream

import dtk_tools as dtk
from bench.cases import Case, gnp, model
from bench.paper import _beside_published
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


@pytest.mark.parametrize(
    ("table", "name", "k", "theirs"),
    [("4", "frb30-15-1", 2, "395 | 399"), ("5", "2^3 t=2", 3, "4 | 3 | 3")],
)
def test_the_papers_figures_stand_beside_ours(table, name, k, theirs):
    page = _beside_published(table, [Case(name, k, None)], [{"dtk": Result(7)}])
    assert f"| {name} | {k} | {theirs} | 7 |" in page


def test_the_check_of_a_record_sees_a_missing_and_an_illegal_row():
    read = dtk.read_model(stream("a: 0, 1\nb: 0, 1\n[a] = 0 OR [b] = 0;"))
    legal = [[0, 0], [0, 1], [1, 0]]
    assert [is_complete(read, 2, rows) for rows in (legal, legal[1:], [*legal, [1, 1]])] == [
        True,
        False,
        False,
    ]


def test_the_check_of_a_record_agrees_with_brute_force_at_strength_3():
    text = "".join(f"{name}: 0, 1\n" for name in "abcde")
    read = dtk.read_model(stream(text + "[a] = 0 OR [b] = 0;\n[c] = 1 OR [d] = 1 OR [e] = 1;"))
    legal = [list(r) for r in product((0, 1), repeat=5) if not all(r[:2]) and any(r[2:])]

    def triples(rows):
        return {triple for row in rows for triple in combinations(enumerate(row), 3)}

    rng = random.Random(0)
    suites = [rng.sample(legal, size) for size in range(12, len(legal) + 1) for _ in range(3)]
    expected = [triples(rows) == triples(legal) for rows in suites]
    assert [is_complete(read, 3, rows) for rows in suites] == expected
    assert set(expected) == {True, False}
