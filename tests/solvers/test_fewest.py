"""The fewest solutions, on every shape, against brute force."""

from fractions import Fraction
from itertools import count
from math import ceil
from random import Random

import pytest
from helpers import SQUARE, Truth, random_formula, random_graph_case, sh, solved

import dtk_tools as dtk


def formula_case(random):
    instance = random_formula(random)
    return instance, Truth.of(instance)


@pytest.mark.parametrize("case", [formula_case, lambda random: random_graph_case(random, (1, 9))])
def test_no_fewer_solutions_reach_the_share(case):
    for seed in range(120):
        random = Random(seed)
        instance, truth = case(random)
        percent = random.choice([100, 100, 90, 50])
        answer = dtk.solve(
            instance, cover=percent, threads=1, max_steps=random.choice([0, 300_000])
        )
        if not truth.maximal:
            assert answer.status == "unsatisfiable"
            continue
        total = sum(truth.weights)
        target = ceil(Fraction(percent, 100) * (total - truth.optimum(len(truth.weights) + 1)))
        least = next(k for k in count(1) if total - truth.optimum(k) >= target)
        assert answer.covered >= target and answer.k_bound <= least <= len(answer.solutions), seed
        if answer.status == "optimal":
            assert answer.cost == truth.optimum(len(answer.solutions))


def test_a_graph_gets_a_clique_cover_or_a_colouring():
    cycle = b"1 2\n2 3\n3 4\n4 5\n5 1\n"
    for line, text, least in (("", SQUARE, 2), ("", cycle, 3), ("--complement", cycle, 3)):
        result = solved(f"graph2dtk {line} | dtk-solve", text)
        assert (len(result["solutions"]), result["k_bound"], result["uncovered"]) == (
            least,
            least,
            0,
        )


def test_k_is_the_most_allowed():
    result = solved("ca2dtk --levels 3^4 | dtk-solve -k 5 --cover 100 --max-steps 50000")
    assert (len(result["solutions"]), result["reached"], result["covered"]) == (5, False, 30)
    assert b"percentage" in sh("ca2dtk --levels 3^4 | dtk-solve --cover 101", code=2).stderr


def test_a_generous_k_is_not_punished():
    assert len(solved("ca2dtk --levels 3^13 | dtk-solve -k 100")["solutions"]) <= 16
