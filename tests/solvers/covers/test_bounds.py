"""A bound never exceeds the optimum, whenever a run or one of its parts is cut short."""

from itertools import combinations, islice
from random import Random

import networkx as nx
import pytest
from helpers import (
    Truth,
    clauses,
    graph_instance,
    random_formula,
    random_graph_case,
    random_weights,
)

import dtk_tools as dtk
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, CoverSolver, Prices, Ragged, Weights
from dtk_tools.solvers.cliques.oracle import Searched
from dtk_tools.solvers.covers import proving, tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.sat.core_guided import CoreGuided
from dtk_tools.solvers.shapes import recognise
from dtk_tools.turns import Turn, finish

PLENTY = 10**9
SUN = nx.Graph([(0, 1), (1, 2), (0, 2), (3, 0), (3, 1), (4, 1), (4, 2), (5, 0), (5, 2)])


def random_prices(random, weights):
    prices = Prices(weights)
    prices.discount(
        range(len(weights)),
        [random.choice([0, 1, 1, random.random()]) for _ in range(len(weights))],
    )
    size = len(weights)
    triples = [random.sample(range(size), 3) for _ in range(random.choice([0, 3 * size]))]
    prices.grant(triples, [random.choice([0.3, 1, 50]) for _ in triples])
    return prices


@pytest.mark.parametrize("batch", range(3))
def test_a_run_that_is_stopped_early(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        random = Random(seed)
        if seed % 2:
            instance, truth = random_graph_case(random, (8, 16))
        else:
            instance = random_formula(random)
            truth = Truth.of(instance)
        k, seen = random.randint(1, 3), []
        steps = random.choice([0, 1000, 5000, 20_000])
        answer = dtk.solve(instance, k, threads=1, max_steps=steps, seed=seed, watch=seen.append)
        truth.check(answer, k, optimal=False)
        assert all(progress.bound <= truth.optimum(k) for progress in seen)


@pytest.mark.parametrize("batch", range(3))
def test_every_turn_of_a_proof_by_column_generation(batch, monkeypatch):
    """Without the search, and with the shortcuts that small instances would take closed."""
    monkeypatch.setattr(tunables, "SMALL_LIST", 0)
    monkeypatch.setattr(tunables, "FIRST_EFFORT", 1)
    for seed in range(40 * batch, 40 * batch + 40):
        random = Random(seed)
        instance, truth = random_graph_case(random, (10, 17))
        k, shape = random.randint(2, 4), recognise(instance)
        best, board = sum(truth.weights) - truth.optimum(k), Board(shape, k)
        board.offer([shape.graph.grow([])])
        oracle = _core.CliqueOracle(shape.orientation, k, board.budget(100))
        assert oracle.colour_bound >= best
        for _ in proving.Prover(board, Searched(board, oracle), random).prove():
            assert board.covered <= best <= board.ceiling
            if board.settled:
                break
        assert board.covered == best == board.ceiling


def test_any_prices_and_rebates_bound_any_cover():
    for seed in range(300):
        random = Random(seed)
        n, k = random.randint(3, 9), random.randint(1, 4)
        weights = Weights(random_weights(random, n))
        prices = random_prices(random, weights)
        for _ in range(10):
            sets = [random.sample(range(n), random.randint(0, n)) for _ in range(k)]
            assert weights.of_union(sets) * prices.scale <= prices.slack + sum(map(prices.of, sets))
            assert prices.of(sets[0][1:]) <= prices.of(sets[0])


def test_three_half_sets_violate_their_triple():
    sets, budget = Ragged([[0, 1, 5], [1, 2], [0, 2], [3, 4]]), Budget(PLENTY, None)
    found = _core.violated_triples(sets, [0.5] * 4, [0] * 6, 9, budget)
    assert {tuple(sorted(triple)) for triple in found} == {(0, 1, 2)}
    assert not _core.violated_triples(sets, [0.5] * 4, [0.5] + [0] * 5, 9, budget)


def test_cuts_close_a_gap_that_prices_leave(monkeypatch):
    """In each part any two triangles overlap, yet three halves of them seem not to."""
    monkeypatch.setattr(proving.Prover, "_close", lambda *_, **__: iter([Turn(1)]))
    graph = nx.disjoint_union_all([SUN] * 6)
    shape = recognise(graph_instance(graph))
    board = Board(shape, 9)
    oracle = Searched(board, _core.CliqueOracle(shape.orientation, 9, board.budget(100)))
    for _ in islice(proving.Prover(board, oracle, Random(0)).prove(), 300):
        assert board.ceiling >= 6 * 3 + 3 * 2
    assert board.ceiling == 6 * 3 + 3 * 2


def test_pricing_and_listing_under_any_prices_and_budget():
    for seed in range(150):
        random = Random(seed)
        graph = nx.gnp_random_graph(random.choice([5, 30, 80]), random.choice([0.1, 0.4]), seed)
        shape = recognise(graph_instance(graph, random_weights(random, len(graph))))
        oracle = _core.CliqueOracle(shape.orientation, 2, Budget(100, None))
        for prices in (Prices(shape.weights), random_prices(random, shape.weights)):
            cost = {tuple(sorted(clique)): prices.of(clique) for clique in nx.find_cliques(graph)}
            for steps in (0, 5, PLENTY):
                pricing = oracle.dearest(
                    prices, 0, random.choice([1, 9]), steps, Budget(steps, None)
                )
                assert pricing.bound >= max(cost.values())
                assert all(tuple(clique) in cost for clique in pricing.sets)
                assert not pricing.exact or pricing.bound == max(cost.values())
            assert pricing.exact
            threshold = random.choice([0, *cost.values()])
            sets, whole = oracle.maximal_solutions(prices, threshold, PLENTY, Budget(PLENTY, None))
            assert whole
            assert sorted(tuple(sorted(s)) for s in clauses(sets)) == sorted(
                c for c in cost if cost[c] >= threshold
            )


def test_max_k_cover_from_any_prices():
    for seed in range(400):
        random = Random(seed)
        n, k = random.randint(4, 18), random.randint(1, 4)
        weights = Weights(random_weights(random, n))
        sets = [
            random.sample(range(n), random.randint(0, n // 2)) for _ in range(random.randint(k, 16))
        ]
        best = max(weights.of_union(chosen) for chosen in combinations(sets, k))
        solver = CoverSolver(Ragged(sets), random_prices(random, weights), k, 0)
        while not solver.run(0, Budget(1, None)):
            assert solver.floor <= best
        assert len(solver.best) <= k
        assert solver.floor == best == weights.of_union([sets[at] for at in solver.best])


def test_only_dominated_sets_are_dropped():
    sets = Ragged([[0, 3], [0, 1], [1, 0, 3], [3], [2]])
    dominance = _core.Dominance(sets, Weights([1, 1, 1, 0]), False)
    assert dominance.run(Budget(PLENTY, None))
    assert dominance.result().kept == [1, 4]


def test_cores_never_pay_too_much():
    for seed in range(200):
        random = Random(seed)
        instance, truth = random_graph_case(random, (6, 12))
        k, bounds, models = random.randint(1, 3), [], []
        expanded = _core.expand(instance.formula, k)
        finish(
            CoreGuided(expanded, set(range(len(truth.soft))), models.append, bounds.append).solve()
        )
        assert max(bounds) == truth.optimum(k) == truth.cost(expanded.covers(models[-1:])[0])


def test_at_most_one_groups_are_found_under_any_numbering():
    random = Random(1)
    order = random.sample(range(200), 200)
    groups, hidden = {v: at // 10 for at, v in enumerate(order)}, set(order[::10])
    graph = nx.empty_graph(200)
    graph.add_edges_from(
        (u, v)
        for u, v in combinations(graph, 2)
        if groups[u] != groups[v] and ({u, v} <= hidden or random.random() < 0.9)
    )
    shape = recognise(graph_instance(graph))
    assert _core.CliqueOracle(shape.orientation, 3, Budget(20_000, None)).colour_bound == 60


def test_memkc_gives_up_past_max_models():
    instance = graph_instance(nx.cycle_graph(9))
    assert dtk.memkc(instance, 2, max_models=9).status == "optimal"
    for plain in (False, True):
        with pytest.raises(dtk.InputError, match=r"more than 8 .*dtk-solve"):
            dtk.memkc(instance, 2, max_models=8, plain=plain)


def test_memkc_claims_no_optimum_when_stopped():
    instance = graph_instance(nx.gnp_random_graph(300, 0.9, 1))
    calls = iter(range(10**9))
    answer = dtk.memkc(instance, 3, max_models=10**8, interrupted=lambda: next(calls) > 3)
    assert answer.status == "feasible" and answer.bound < answer.cost
