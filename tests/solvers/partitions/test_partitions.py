"""Colourings, clique covers and independent sets, against brute force."""

from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from helpers import Truth, graph_instance, random_weights, sh, without_complements

import dtk_tools as dtk
from dtk_tools.native import _core
from dtk_tools.native._core import Budget
from dtk_tools.problems.graphs.simple import edges_of
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.partitions.annealing import NEVER

EFFORT = {"threads": 1, "max_steps": 400_000}


def fewest_cliques(graph, vertices):
    cliques = list(map(frozenset, nx.find_cliques(graph)))

    @cache
    def fewest(left):
        return len(left) and 1 + min(fewest(left - own) for own in cliques if min(left) in own)

    return fewest(frozenset(vertices))


def some_graph(random):
    """Some need more cliques than any independent set shows."""
    if random.random() < 0.3:
        return nx.complement(nx.mycielskian(nx.gnp_random_graph(6, 0.5, random)))
    return nx.gnp_random_graph(random.randint(1, 14), random.choice([0.15, 0.3, 0.5, 0.8]), random)


@pytest.mark.parametrize("way", ["reduced", "dense", "conflicts"])
def test_the_fewest_classes_are_found_and_proven(way, monkeypatch):
    without_complements(monkeypatch, way == "conflicts")
    monkeypatch.setattr(tunables, "ALWAYS_REDUCED", 99 * (way == "reduced"))
    kinds = set()
    for seed in range(60):
        graph = some_graph(random := Random(seed))
        weights = [1, *random.choices([1, 1, 5, 0], k=len(graph) - 1)]
        instance = graph_instance(graph, weights, encoding="paper")
        answer = dtk.solve(instance, seed=seed, certify=True, **EFFORT)
        fewest = fewest_cliques(graph, [v for v in graph if weights[v]])
        assert (answer.cost, len(answer.solutions), answer.k_bound) == (0, fewest, fewest), seed
        assert dtk.check(instance, answer), seed
        kinds.add(answer.notes.reasons["k_bound"]["kind"])
    assert "uncolourable" in kinds or way == "reduced"


def test_k_independent_sets_on_the_conflicts_alone(monkeypatch):
    without_complements(monkeypatch, True)
    for seed in range(60):
        graph, k = some_graph(random := Random(seed)), 1 + seed % 3
        instance = graph_instance(
            graph, random_weights(random, len(graph)), complement=True, encoding="paper"
        )
        truth = Truth.from_covers(instance, nx.find_cliques(nx.complement(graph)))
        answer = dtk.solve(instance, k, threads=1, max_steps=50_000, certify=True)
        truth.check(answer, k, optimal=False)
        assert dtk.check(instance, answer), seed


@pytest.mark.parametrize("conflicts", [False, True])
def test_a_false_refutation_is_not_verified(conflicts, monkeypatch):
    without_complements(monkeypatch, conflicts)
    monkeypatch.setattr(tunables, "ALWAYS_REDUCED", 0)
    instance = dtk.encode_graph(nx.mycielski_graph(4), complement=True)
    answer = dtk.solve(instance, certify=True, **EFFORT)
    reasons = answer.notes.reasons
    assert answer.k_bound == 4 and dtk.check(instance, answer)
    for change in ({"colours": 2}, {"vertices": list(range(10))}, {"pinned": [0, 1, 2]}):
        altered = reasons | {"k_bound": reasons["k_bound"] | change}
        assert not dtk.check(instance, answer.noting(reasons=altered))


def test_the_tabu_search_counts_its_conflicts():
    for seed in range(30):
        graph, k = nx.gnp_random_graph(40, 0.5, seed), 1 + seed % 11
        search = _core.TabuColouring(native := edges_of(graph).graph(), k, seed)
        search.load([-1] * len(native), 2000)
        assert search.run(Budget(10**6, None))
        colours = search.best
        assert search.fewest == sum(colours[u] == colours[v] for u, v in graph.edges)
        assert search.fewest == 0 or k < 10


def test_a_walk_on_the_conflicts_is_one_on_their_complement():
    for seed in range(10):
        graph = edges_of(nx.gnp_random_graph(60 + 30 * seed, 0.2, seed)).graph()
        direct, indirect = (
            matrix.walk(
                [[]] * 4, [], _core.Pool(graph.weights, 1, 1), Budget(20_000, None),
                kick_period=100, tenure=10, worth=NEVER, seed=seed,
            )
            for matrix in (_core.ConflictMatrix(graph, True), _core.ConflictMatrix(graph.complement()))
        )  # fmt: skip
        assert direct[0] == indirect[0] == len({vertex for own in direct[1] for vertex in own})


def test_the_library_gives_what_networkx_would():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: (node, "x"))
    colouring, cover = dtk.colour(graph), dtk.clique_cover(graph)
    assert colouring.keys() == set(graph) and set(colouring.values()) == set(range(5))
    assert all(colouring[u] != colouring[v] for u, v in graph.edges)
    assert nx.community.is_partition(graph, cover) and (len(cover), cover.bound) == (20, 20)
    assert all(graph.has_edge(*pair) for clique in cover for pair in combinations(clique, 2))
    assert colouring.optimal and dtk.top_k_cliques(graph, 1, complement=True).covered == 20
    assert (dtk.colour(nx.Graph()), dtk.clique_cover(nx.Graph())) == ({}, [])


def test_a_large_sparse_graph_needs_no_complement():
    graph = nx.barabasi_albert_graph(30_000, 2, 1)
    assert (colouring := dtk.colour(graph, **EFFORT)).optimal and max(colouring.values()) == 2
    assert dtk.top_k_cliques(graph, 1, complement=True, **EFFORT).optimal


def test_a_colouring_is_shown_as_one():
    def shown(options):
        line = f"graph2dtk --complement | dtk-solve | decode-solution {options}"
        return sh(line, b"a b\nb c\nc a\nc d\n").stdout.decode()

    assert "3 independent sets cover" in shown("") and "3 colours cover" in shown("--disjoint")
    header, *lines = (line.split(",") for line in shown("--disjoint --format csv").splitlines())
    assert header == ["vertex", "class"] and sorted(name for name, _ in lines) == list("abcd")
    assert shown("--disjoint --format dot").count(" -- ") == 4
    sh("ca2dtk --levels 2,2 | dtk-solve | decode-solution --disjoint", code=2)


def test_folds_prove_the_largest_independent_set(monkeypatch):
    without_complements(monkeypatch, True)
    kinds = set()
    for seed in range(60):
        graph = nx.disjoint_union(nx.gnm_random_graph(16, 16 + seed % 12, seed), nx.cycle_graph(5))
        instance = dtk.encode_graph(graph, complement=True, encoding="paper")
        answer = dtk.solve(instance, 1, threads=1, max_steps=150_000, certify=True)
        largest = max(map(len, nx.find_cliques(nx.complement(graph))))
        assert answer.covered == largest <= answer.total - answer.bound and dtk.check(
            instance, answer
        )
        reasons = answer.notes.reasons
        kinds.add((reasons["bound"]["kind"], answer.status))
        if steps := reasons["bound"].get("steps"):
            altered = reasons | {"bound": {"kind": "reduced", "steps": [[16, 17], *steps]}}
            assert not dtk.check(instance, answer.noting(reasons=altered))
    assert ("reduced", "optimal") in kinds


def test_a_vertex_without_weight_and_colour_gets_a_warning(caplog):
    answer = dtk.solve(graph_instance(nx.complete_graph(3), [0, 1, 1], complement=True), **EFFORT)
    assert len(dtk.decode(answer, disjoint=True)["solutions"]) == 2
    assert "left out 1 vertex of weight 0" in caplog.text


def test_the_largest_class_bounds_the_colours_of_a_random_graph():
    graph = nx.gnp_random_graph(130, 0.5, 1)
    largest = nx.max_weight_clique(nx.complement(graph), None)[1]
    instance = dtk.encode_graph(graph, complement=True)
    answer = dtk.solve(instance, certify=True, threads=1, max_steps=1_000_000)
    assert answer.k_bound >= 130 / largest > nx.max_weight_clique(graph, None)[1]
    assert dtk.check(instance, answer)


def test_cliques_bound_the_colours_for_a_share(monkeypatch):
    without_complements(monkeypatch, True)
    graph = nx.disjoint_union_all([nx.complete_graph(6)] * 20)
    instance = dtk.encode_graph(graph, complement=True)
    for cover, fewest in (10, 1), (50, 3), (51, 4), (90, 6):
        answer = dtk.solve(instance, cover=cover, certify=True, **EFFORT)
        assert (answer.k, answer.k_bound) == (fewest, fewest) and dtk.check(instance, answer)
