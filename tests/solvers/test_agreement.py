"""Every solver against brute force, on seeded random instances."""

from random import Random

import pytest
from helpers import Truth, random_formula, random_graph_case, through_expansion

import dtk_tools as dtk

KS = [1, 2, 2, 3, 3, 4, 40]


def agree(instance, truth, k):
    truth.check(dtk.memkc(instance, k), k)
    truth.check(dtk.solve(instance, k, time_limit=100, threads=1), k)
    truth.check(through_expansion(instance, k, time_limit=100, threads=2), k)


@pytest.mark.parametrize("batch", range(8))
def test_formulas(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        random = Random(seed)
        instance, k = random_formula(random), random.choice(KS)
        truth = Truth.of(instance)
        agree(instance, truth, k)
        truth.check(dtk.memkc(instance, k, plain=True), k)


@pytest.mark.parametrize("batch", range(8))
def test_formulas_through_rc2(batch):
    for seed in range(25 * batch, 25 * batch + 25):
        random = Random(seed)
        instance, k = random_formula(random), random.choice(KS)
        Truth.of(instance).check(
            through_expansion(instance, k, "rc2", break_symmetry=seed % 3 == 0), k
        )


@pytest.mark.parametrize("batch", range(4))
def test_graphs(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        random = Random(seed)
        agree(*random_graph_case(random), random.choice(KS))


@pytest.mark.parametrize(
    ("hard", "soft", "status", "cost"),
    [
        ([], [], "optimal", 0),
        ([[1]], [], "optimal", 0),
        ([], [[], [1]], "optimal", 1),
        ([[]], [[1]], "unsatisfiable", 1),
        ([[1], [-1]], [[1]], "unsatisfiable", 1),
        ([], [[1], [-1], [1, -1]], "optimal", 0),
    ],
)
def test_corners(hard, soft, status, cost):
    instance = dtk.Instance.from_clauses(hard, soft)
    answers = [dtk.memkc(instance, 3), dtk.memkc(instance, 3, plain=True)]
    answers += [through_expansion(instance, 3, solver) for solver in ("dtk", "rc2")]
    assert [(answer.status, answer.cost) for answer in answers] == [(status, cost)] * 4


def test_the_largest_weights_stay_exact():
    weights = [2**63 - 1, 2**63 - 2, 1]
    for hard in ([[-1, -2], [-1, -3], [-2, -3]], [[-1, -2], [-1, -3], [-2, -3], [1, 2, 3]]):
        instance = dtk.Instance.from_clauses(hard, [[1], [2], [3]], weights)
        for k in (1, 2, 3):
            agree(instance, Truth.of(instance), k)


def test_a_repeated_soft_clause_is_one_heavier_clause():
    """Its repeats become repeated assumptions, for which the SAT solver has no room."""
    for seed in range(10):
        random = Random(seed)
        hard = [
            [random.choice((-1, 1)) * x for x in random.sample(range(1, 41), 3)] for _ in range(155)
        ]
        soft = [[x] for x in range(1, 9)]
        repeated = dtk.Instance.from_clauses(hard, soft * 100)
        cost = dtk.memkc(dtk.Instance.from_clauses(hard, soft, [100] * 8), 2).cost
        assert dtk.memkc(repeated, 2).cost == dtk.solve(repeated, 2, time_limit=100).cost == cost
