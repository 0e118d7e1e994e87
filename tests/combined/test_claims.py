"""Small inputs on which two features meet, with their right results."""

import csv
from itertools import combinations
from pathlib import Path

from helpers import sh

CLAIMS = Path(__file__).with_name("claims")


def suite(line):
    done = sh(f"dtk-suite {line} --max-steps 200000", cwd=CLAIMS)
    return list(csv.DictReader(done.stdout.decode().splitlines(), delimiter="\t")), done.stderr


def verdict(line):
    return sh(f"dtk-solve {line} | decode-solution", cwd=CLAIMS).stdout.decode()


def test_a_tuple_of_no_weight_needs_no_solution():
    assert "Proven fewest: it takes 1 solution to" in verdict("--threads 1 zero-weight.wcnf")


def test_a_required_row_may_name_a_feature_that_does_not_count():
    rows, said = suite("abstract.uvl -t 3 --require abstract-required.csv --whole")
    assert b"160 of 160" in said and any((row["A"], row["X"]) == ("1", "1") for row in rows)


def test_set_ups_lose_no_value():
    rows, said = suite("lost-value.pict")
    assert {"OS": "linux", "CPU": "x86", "RAM": "64", "GPU": "yes"} in rows
    assert b"no row can have" not in said and b"5 set-ups" in said


def test_overlapping_set_ups_lose_no_tuple():
    rows, _ = suite("overlapping.pict")
    for names in [*combinations("ABCD", 2), *combinations("BCDE", 3)]:
        assert len({tuple(row[name] for name in names) for row in rows}) == 2 ** len(names)


def test_fill_gives_the_true_reason():
    assert b"the set-ups of the sub-models allow only 8" in suite("fill.pict -k 12 --fill")[1]
    assert len(suite("fill.pict -k 12 --fill --sub-models tuples")[0]) == 12


def test_the_share_is_named_as_it_was_asked_for():
    assert "to cover 99.99999% of" in verdict("--cover 99.99999 wording.wcnf")


def test_a_plain_cnf_is_pointed_to_dtk_suite():
    assert b"dtk-suite -k 3" in sh("dtk-solve -k 3", b"p cnf 2 1\n1 2 0\n").stderr
