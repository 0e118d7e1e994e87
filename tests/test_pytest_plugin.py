"""`@pytest.mark.covering`, in a project of its own."""

import re
from itertools import combinations, product

import pytest
from helpers import sh

TESTS = """
import sys
import pytest

@pytest.fixture(params=["pg", "my", "lite"])
def db(request):
    return request.param

@pytest.mark.covering(constraints=[lambda db, size: db != "lite" or size < 3, '[os] <> "x" OR [size] > 1'])
@pytest.mark.parametrize("os", ["x", "y", pytest.param("z", marks=pytest.mark.skip)])
@pytest.mark.parametrize(("size", "data"), [(1, []), (2, []), (3, {})], ids=["s", "m", "l"])
@pytest.mark.parametrize("on", [True, False])
def test_it(db, os, size, data, on):
    assert db != "lite" or size < 3

@pytest.mark.parametrize("a", [1, 2])
@pytest.mark.parametrize("b", [1, 2])
def test_plain(a, b):
    assert "dtk_tools.native" not in sys.modules
"""
LEGAL = {
    (db, on, size, os)
    for db, on, size, os in product(["pg", "my", "lite"], ["True", "False"], "sml", "xyz")
    if (db, size) != ("lite", "l") and (os, size) != ("x", "s")
}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "test_own.py").write_text(TESTS)

    def run(options, code=0):
        done = sh(f"python -m pytest -v --strict-markers {options}", cwd=tmp_path, code=code)
        said = (done.stdout + done.stderr).decode()
        return {tuple(one.split("-")) for one in re.findall(r"test_it\[(.*?)\]", said)}, said

    return run


def pairs(cases):
    """A skipped case vouches for nothing else."""
    every = (
        pair for case in cases for pair in combinations(case, 2) if "z" in pair or "z" not in case
    )
    return set(every)


def test_a_subset_covers_the_pairs_on_any_worker_and_rotates(run):
    cases, said = run("-k test_it")
    assert cases < LEGAL and pairs(cases) == pairs(LEGAL) and len(cases) <= 12
    line = f"covering: left out {54 - len(cases)} of 54 cases, 12 of them by constraints"
    shared, said_by_workers = run("-k test_it -n 2")
    assert shared == cases and line in said and line in said_by_workers
    others, _ = run("-k test_it --covering-seed 7")
    assert others != cases and pairs(others) == pairs(LEGAL)


def test_all_legal_cases_or_those_that_are_asked_for(run):
    assert run("-k test_it --covering=all")[0] == LEGAL
    some = {case for case in LEGAL if "pg" in case or "True" in case}
    cases, _ = run("-k 'pg or True'")
    assert cases < some and pairs(cases) == pairs(some)
    named = sorted(LEGAL)[:14]
    ids = " ".join(f"'test_own.py::test_it[{'-'.join(case)}]'" for case in named)
    assert run(ids)[0] == set(named)


def test_a_run_without_the_mark_loads_no_engine(run):
    assert "4 passed" in run("-k test_plain")[1]


def test_a_bad_mark_names_its_test(run, tmp_path):
    (tmp_path / "test_own.py").write_text(TESTS.replace("lambda db,", "lambda dbs,"))
    assert "test_own.py::test_it: covering" in run("", code=4)[1]


def test_a_modules_constraints_join_those_of_each_test_that_has_their_names(run, tmp_path):
    shared = "pytestmark = pytest.mark.covering(constraints=[lambda on: on])"
    (tmp_path / "test_own.py").write_text(TESTS.replace('assert "dtk', 'assert a or "dtk') + shared)
    cases, said = run("--covering=all")
    assert cases == {case for case in LEGAL if "True" in case} and said.count("test_plain[") == 4
