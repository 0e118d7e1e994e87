"""The best k of listed sets, and the fewest, against brute force."""

from itertools import combinations
from math import ceil
from random import Random

import numpy as np
import pytest
from helpers import Truth, clauses, random_sets, random_weights, sets_instance, stream, written
from scipy.optimize import linprog

import dtk_tools as dtk
from dtk_tools.instances.formula import make_weights
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, Ragged, Stop
from dtk_tools.solvers.sets import tunables
from dtk_tools.solvers.sets.shape import Sets

QUICK = {"threads": 1, "max_steps": 400_000}


def unions(sets, weights):
    """The most that 0, 1, 2... of the sets cover."""
    reached, most = {frozenset()}, [0]
    while len(most) < 2 or most[-1] > most[-2]:
        reached = {union.union(one) for union in reached for one in sets}
        most.append(max(sum(weights[e] for e in union) for union in reached))
    return most


@pytest.mark.parametrize("seed", range(60))
def test_every_goal_is_met_and_proven(seed, monkeypatch):
    random = Random(seed)
    monkeypatch.setattr(tunables, "MOST_COMPARED", random.choice([0, 10**6]))
    sets, size = random_sets(random)
    weights = random_weights(random, size)
    instance, most = sets_instance(sets, weights), unions(sets, weights)
    for k, cover in ((1, None), (2, None), (4, None), (None, None), (None, 50), (2, 75)):
        answer = dtk.solve(instance, k, cover=cover, certify=True, seed=seed, **QUICK)
        chosen = [sets[int(one["set"]) - 1] for one in dtk.decode(answer)["solutions"]]
        assert answer.covered == sum(weights[e] for e in set().union(*chosen))
        assert (verdict := dtk.check(instance, answer)), str(verdict)
        least = next(at for at, w in enumerate(most) if w * 100 >= most[-1] * (cover or 100))
        if k and (not cover or least > k):
            assert answer.covered == most[min(k, len(most) - 1)]
            assert answer.status == "optimal" if cover is None else answer.k_bound > k
        else:
            assert (len(chosen), answer.k_bound) == (least, max(1, least))


@pytest.mark.parametrize("seed", range(20))
def test_the_clauses_mean_the_same_to_the_papers_methods(seed):
    random = Random(seed)
    sets, size = random_sets(random)
    instance = sets_instance(sets, random_weights(random, size))
    truth = Truth.from_covers(instance, sets)
    foreign = dtk.Instance.from_clauses(truth.hard, truth.soft, truth.weights)
    assert dtk.run_maxsat(dtk.expand(foreign, 2), "rc2").cost == truth.optimum(2)
    assert dtk.memkc(foreign, 2, plain=True).cost == dtk.memkc(instance, 2).cost == truth.optimum(2)


@pytest.mark.parametrize("size", [2, 32, 33, 50, 1100])
def test_any_change_of_the_hard_clauses_is_another_shape(size):
    random, formula = Random(size), sets_instance([[at] for at in range(size)], [1] * size).formula
    hard, soft = clauses(formula.hard), clauses(formula.soft)

    def shape(hard, soft=soft):
        return Sets.recognise(dtk.Instance.from_clauses(hard, soft).formula)

    assert shape(hard) and not shape(hard, [*soft, [-1]])
    for at in random.sample(range(len(hard)), min(10, len(hard))):
        others, (first, second) = hard[:at] + hard[at + 1 :], hard[at]
        assert not shape(others) and not shape([*others, [first, -second]])


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_is_no_weaker_than_the_linear_program(seed):
    random = Random(seed)
    sets = [random.sample(range(120), 6) for _ in range(200)]
    has = np.array([[e in one for one in sets] for e in sorted(set().union(*sets))], float)
    least = linprog(np.ones(200), -has, -np.ones(len(has))).fun
    assert dtk.top_k_sets(sets, **QUICK).bound >= ceil(least - 0.01)


@pytest.mark.parametrize("seed", range(30))
def test_swaps_report_what_their_sets_cover(seed):
    random = Random(seed)
    sets = Ragged(sorted(random.sample(range(900), 4)) for _ in range(1200))
    weights, k = make_weights(random_weights(random, 900)), random.choice([1, 5, 200])
    search = _core.SwapSearch(sets, _core.transposed(sets, 900), weights, seed)
    search.load([0], *random.choice([tunables.BOLD, tunables.GENTLE]), Budget(0, Stop()))
    for _ in range(5):
        search.run(k, Budget(random.randrange(3000), Stop()))
        assert len(search.best()) <= k
        assert search.most == weights.of_union([sets[at] for at in search.best()])


def test_long_lists_are_ranked_and_transposed_like_short_ones():
    random = Random(0)
    sets = [sorted(random.sample(range(70_000), random.randrange(12))) for _ in range(100_000)]
    ragged = Ragged(sets)
    assert clauses(_core.transposed(_core.transposed(ragged, 70_000), len(sets))) == sets
    weights = [random.randrange(50) for _ in range(70_000)]
    order, gains, _ = _core.rank_greedily(ragged, make_weights(weights), 8)
    for at, gain in zip(order, gains, strict=True):
        assert gain == sum(weights[e] for e in sets[at])
        assert gain == max(sum(weights[e] for e in one) for one in sets)
        for element in sets[at]:
            weights[element] = 0


def test_a_long_answer_is_abridged_and_still_checked():
    sets = [[at, (at + 1) % 8000] for at in range(8000)]
    instance = sets_instance(sets, [1] * 8000)
    text = written(dtk.write_answer, dtk.solve(instance, certify=True, **QUICK))
    answer = dtk.read_answer(stream(text))
    assert (
        len(text) < 300_000 and dtk.check(instance, answer) and answer.k == answer.k_bound == 4000
    )
    assert len(dtk.solve(instance, 4000, start=[answer], threads=1, max_steps=0).solutions) == 4000


def test_the_library_returns_the_callers_own_keys():
    sets = {pair: set(pair) for pair in combinations([None, int, 2.5, "x"], 2)}
    fewest = dtk.top_k_sets(sets)
    assert set().union(*fewest) == {None, int, 2.5, "x"}
    assert (len(fewest), fewest.bound, fewest.optimal) == (2, 2, True)
    best = dtk.top_k_sets(sets, 1, weight={int: 5, "x": 3})
    assert (best, best.covered, best.ceiling, best.bound) == ([(int, "x")], 8, 8, None)
    assert dtk.top_k_sets([[1], range(3), [5]], cover=70) == [1]
    assert dtk.top_k_sets({}) == dtk.top_k_sets({"a": []}, 3) == []


@pytest.mark.parametrize("sets", ["ab", 5, {"a": "bc"}, {"a": [[1]]}, [3]])
def test_the_library_refuses_what_is_no_list_of_sets(sets):
    with pytest.raises(dtk.InputError):
        dtk.top_k_sets(sets, 1)
