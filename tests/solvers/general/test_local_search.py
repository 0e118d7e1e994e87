"""The local searches on clauses, against brute force."""

from random import Random

import pytest
from helpers import Truth, random_formula, satisfies, through_expansion

from dtk_tools.native._core import Budget, ClauseIndex, ClauseWalk, Stop
from dtk_tools.problems import generators
from dtk_tools.solvers.general import tunables


def test_the_local_search_alone_finds_optima_and_claims_no_false_ones():
    for seed in range(100):
        random = Random(seed)
        instance, k = random_formula(random), random.randint(1, 3)
        answer, truth = (
            through_expansion(instance, k, "local", max_steps=20_000, threads=1),
            Truth.of(instance),
        )
        truth.check(answer, k, optimal=False)
        assert not truth.maximal or answer.cost == truth.optimum(k)


@pytest.mark.parametrize("method", ["anneal", "press"])
def test_a_walk_counts_exactly_what_its_solution_adds(method):
    optima = solvable = 0
    for seed in range(200):
        random = Random(seed)
        instance = random_formula(random)
        truth = Truth.of(instance)
        taken = [at for at in range(len(truth.soft)) if random.random() < 0.3]
        walk = ClauseWalk(ClauseIndex(instance.formula), None, taken, seed)
        if method == "anneal":
            walk.anneal(0.4, 20, Budget(200, Stop()))
        else:
            walk.press(0.01, seed % 2 == 0, Budget(200, Stop()))
        assert truth.maximal or not walk.found
        solvable += bool(truth.maximal)
        if walk.found:
            assert all(satisfies(walk.best, clause) for clause in truth.hard)
            cover = {at for at, clause in enumerate(truth.soft) if satisfies(walk.best, clause)}
            left = truth.cost({*cover, *taken})
            assert walk.best_gain == truth.cost(taken) - left
            optima += left == min(truth.cost({*other, *taken}) for other in truth.maximal)
    assert optima >= 0.95 * solvable


@pytest.mark.parametrize(("together", "slack"), [(1, 5), (2, 5), (4, 0)])
def test_any_number_of_copies_may_move_together(together, slack, monkeypatch):
    """Here the optimum takes a move of all four."""
    instance = generators.random_formula(30, 200, 1, max_weight=9)
    monkeypatch.setattr(tunables, "MOST_JOINT_SIZE", 470 * together)
    best = through_expansion(instance, 4, time_limit=100)
    answer = through_expansion(instance, 4, "local", max_steps=300_000, threads=1)
    assert best.status == "optimal" and best.cost <= answer.cost <= best.cost + slack
