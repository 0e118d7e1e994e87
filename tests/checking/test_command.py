"""dtk-check and dtk-suite --certify as a user meets them."""

import re

import dratify
import pytest
from helpers import EXAMPLES, ROOT, SQUARE, sh, solved

import dtk_tools as dtk

PIGEONS = b"h 1 2 0\nh 3 4 0\nh 5 6 0\n" + b"".join(
    b"h -%d -%d 0\n" % pair for pair in ((1, 3), (1, 5), (3, 5), (2, 4), (2, 6), (4, 6))
)


@pytest.fixture
def square(tmp_path):
    """The instance `f`, and its answer."""
    return sh("graph2dtk | tee f | dtk-solve -k 1 --certify", SQUARE, cwd=tmp_path).stdout


def test_a_true_answer_is_passed_on_unchanged(square, tmp_path):
    done = sh("dtk-check f", square, cwd=tmp_path)
    assert done.stdout == square and done.stderr.startswith(b"dtk-check: verified: 1 solution")
    plain = sh("dtk-solve f -k 1", cwd=tmp_path).stdout
    assert b"reasons" not in plain and solved("cat", plain) == solved("cat", square)
    refused = sh("dtk-check f", plain, cwd=tmp_path, code=1)
    assert b"could not verify the bound" in refused.stderr and b"--certify" in refused.stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (rb'"bound":2', b'"bound":3', b"false: the bound"),
        (rb"\no 2", b"\no 1", b"false: the cost"),
        (rb"\nv \d+", b"\nv 1010", b"false: the solutions"),
        (rb"\nv \d+", b"\nv 1000", b"false: the counts"),
        (rb'"instance":"', b'"instance":"0', b"false: the instance"),
        (rb'"kind":"exclusive"', b'"kind":7', b"could not verify the bound"),
        (rb'"sets":\[', b'"sets":[null,', b"could not verify the bound"),
    ],
)
def test_an_altered_one_is_named_and_held_back(old, new, said, square, tmp_path):
    done = sh("dtk-check -q f", re.sub(old, new, square), cwd=tmp_path, code=1)
    assert said in done.stderr and done.stdout == b""


def test_a_v_line_beside_the_solutions_is_seen(tmp_path):
    answer = sh("graph2dtk | tee f | dtk-solve -k 3", SQUARE, cwd=tmp_path).stdout
    done = sh("dtk-check f", answer[:-5] + b"1111\n", cwd=tmp_path, code=1)
    assert b"false: the solutions" in done.stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            rb"c dtk gains \[\[1,6\],\[2,6",
            b'c dtk unfinished "count"\nc dtk gains [[1,7],[2,5',
            b"counts",
        ),
        (rb'"reached":true', b'"reached":false', b"the share: it is reached"),
        (rb'"cover":100', b'"cover":200', b"the share"),
        (rb'"cover":100', b'"cover":0', b"k_bound"),
    ],
)
def test_the_notes_of_a_suite_are_claims_too(old, new, said, tmp_path):
    sh("dtk-suite --levels 2^4 --certify --save s", cwd=tmp_path)
    answer = re.sub(old, new, (tmp_path / "s.answer").read_bytes())
    assert said in sh("dtk-check s.wcnf", answer, cwd=tmp_path, code=1).stderr


def test_bad_input_is_no_verdict(square, tmp_path):
    sh("dtk-check f", square[:-8], cwd=tmp_path, code=2)
    sh("dtk-check -", square, cwd=tmp_path, code=2)
    done = sh("dtk-check <(ee-encode f -k 2)", square, cwd=tmp_path, code=2)
    assert b"expansion" in done.stderr


def test_time_ends_without_a_verdict():
    instance = dtk.read_instance(EXAMPLES / "wishes.wcnf")
    verdict = dtk.check(instance, dtk.solve(instance, 1, certify=True), time_limit=1e-9)
    assert not verdict and (verdict.status, verdict.detail) == ("unverified", "time ended")


def test_another_checker_accepts_each_exported_proof(tmp_path):
    model = EXAMPLES / "browsers.pict"
    done = sh(f"dtk-suite {model} --certify --save a", cwd=tmp_path)
    assert done.stdout == sh(f"dtk-suite {model}").stdout and b"verified" in done.stderr
    sh("dtk-suite --levels 2^5 --certify --save b", cwd=tmp_path)
    sh("tee c.wcnf | dtk-solve --certify -o c.answer", PIGEONS, cwd=tmp_path)
    sh(f"tee d.wcnf < {EXAMPLES}/wishes.wcnf | memkc -k 1 --certify -o d.answer", cwd=tmp_path)
    for name in "abcd":
        sh(f"dtk-check {name}.wcnf {name}.answer --proofs {name}", cwd=tmp_path)
        questions = list((tmp_path / name).glob("*.cnf"))
        assert questions
        for path in questions:
            formula = dratify.parse_dimacs(path.read_text())
            assert dratify.check_proof(formula, path.with_suffix(".drat").read_text()).ok
    assert b"new folder" in sh("dtk-check a.wcnf a.answer --proofs b", cwd=tmp_path, code=2).stderr
    (rows,) = (tmp_path / "b").glob("*-5-rows.cnf")
    assert not dratify.check_proof(dratify.parse_dimacs(rows.read_text()), "0\n").ok


def test_the_checker_takes_only_types_from_the_rest():
    for path in (ROOT / "dtk_tools" / "checking" / "proofs").glob("*.py"):
        lines = re.findall(r"from dtk_tools\.(?!checking\.proofs)\S+ import (.*)", path.read_text())
        names = {name for line in lines for name in line.split(", ")}
        assert names <= {
            "Answer",
            "Formula",
            "Ragged",
            "Instance",
            "ClauseInstance",
            "GraphInstance",
            "TupleInstance",
        }
