"""dtk-suite and suite(), as testers use them."""

import csv
import json
from itertools import combinations, product

import pytest
from helpers import QUIRKS, sh

import dtk_tools as dtk

WORKFLOW = """on: push
jobs:
  test:
    strategy:
      matrix:
        os: [linux, mac]
        python: ["3.10", 3.9]
        debug: [true, false]
        exclude:
          - {os: mac, python: 3.9}
        include:
          - {os: linux, cache: 1}
          - {os: bsd}
"""


def suite(line, stdin=b"", **settings):
    return sh(f"dtk-suite {line}", stdin, cwd=QUIRKS / "models", **settings)


def rows(line, stdin=b""):
    return list(csv.DictReader(suite(line, stdin).stdout.decode().splitlines(), delimiter="\t"))


def test_the_suite_is_small_and_the_same_on_any_number_of_threads():
    one = suite("ci.pict --threads 1")
    assert one.stdout == suite("ci.pict --threads 3").stdout
    assert one.stdout.count(b"\n") <= 13 and one.stderr.count(b"\n") == 1


def test_required_rows_are_completed():
    found = rows("ci.pict --require required.csv -k 4")
    assert len(found) == 4 and all(all(row.values()) for row in found)
    for values in ({"windows"}, {"25", "tr"}, {"mac", "off"}):
        assert any(values <= set(row.values()) for row in found)


def test_existing_tests():
    assert len(rows("ci.pict --existing have.csv -k 0")) == 56
    assert rows("small.pict --existing small-complete.csv") == []
    assert b"8" in suite("ci.pict --existing stale.csv", code=2).stderr
    assert (
        b"warning" in suite("ci.pict --existing stale.csv --stale warn -k 1 --max-steps 0").stderr
    )


def test_fill_gives_distinct_rows():
    assert len({tuple(row.values()) for row in rows("--levels 2^3 -k 7 --fill")}) == 7


def test_picts_options_and_meanings():
    assert {"1,5", "2,5"} <= {
        cell for row in rows("semicolon.pict '/d:;'") for cell in row.values()
    }
    assert len(rows("/o:max", b"A: 1, 2\nB: 1, 2\nC: 1, 2\n")) == 8
    for a, *_, result in (row.values() for row in rows("result-parameter.pict")):
        assert result == ("ok" if a == "1" else "bad")
    found = rows("submodel-cost.pict /o:3 --max-steps 50000")
    assert len({(row["cpu"], row["ram"], row["disk"]) for row in found}) == 9


def test_a_workflow_keeps_its_types_and_its_includes():
    jobs = json.loads(suite("--format github", WORKFLOW.encode()).stdout)["include"]
    assert jobs.pop() == {"os": "bsd"}
    assert {(job["os"], job["python"]) for job in jobs} == {
        ("linux", "3.10"),
        ("linux", 3.9),
        ("mac", "3.10"),
    }
    assert all(
        type(job["debug"]) is bool and ("cache" in job) == (job["os"] == "linux") for job in jobs
    )
    unknown = WORKFLOW.replace("[linux, mac]", "${{ fromJSON(needs.a.outputs.b) }}")
    assert b"expression" in suite("", unknown.encode(), code=2).stderr


def test_the_library_returns_the_callers_own_objects():
    marker = object()
    values = {"n": [1, True, 3], "kind": [int, marker], "x": [[], None]}
    settings = {
        "constraints": [lambda n, kind: n < 3 or kind is int],
        "require": [{"n": True, "x": None}],
    }
    cases = dtk.suite(values, **settings)
    assert cases == dtk.suite(values, **settings) and len(cases) == 6

    def pairs(found):
        return {
            (a, id(case[a]), b, id(case[b])) for case in found for a, b in combinations(values, 2)
        }

    every = [dict(zip(values, row, strict=True)) for row in product(*values.values())]
    assert pairs(cases) == pairs([case for case in every if case["n"] < 3 or case["kind"] is int])
    with pytest.raises(dtk.InputError, match="no parameter"):
        dtk.suite(values, constraints=[lambda kinds: True])


def test_picts_hidden_options_change_nothing():
    assert rows("small.pict /p /v /x:50") == rows("small.pict -X") == rows("small.pict")
