"""The encodings of graphs, and the searches for cliques."""

from itertools import combinations, product
from random import Random

import networkx as nx
import pytest
from helpers import SQUARE, Truth, clauses, graph_instance, satisfies, solved

import dtk_tools as dtk
from dtk_tools.native import _core
from dtk_tools.native._core import Budget, ConflictMatrix, Pool
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.shapes import recognise


@pytest.mark.parametrize("encoding", ["paper", "linear"])
def test_complement(encoding):
    result = solved(f"graph2dtk --complement --encoding {encoding} | memkc -k 2", SQUARE)
    assert sorted(solution["vertices"] for solution in result["solutions"]) == [
        ["1", "3"],
        ["2", "4"],
    ]


def test_the_linear_encoding_has_exactly_the_cliques_and_is_read_back():
    for seed in range(60):
        random = Random(seed)
        graph = nx.gnp_random_graph(random.randint(1, 6), random.random(), seed)
        formula, n = graph_instance(graph, encoding="linear").formula, len(graph)
        hard = clauses(formula.hard)
        models = (
            bits for bits in product(b"01", repeat=2 * n) if all(satisfies(bits, c) for c in hard)
        )
        chosen = {frozenset(v for v in range(n) if bits[v] == ord("1")) for bits in models}
        assert chosen == {frozenset(), *map(frozenset, nx.enumerate_all_cliques(graph))}
        random.shuffle(hard)
        shape = _core.recognise_linear(
            dtk.Instance.from_clauses(hard, clauses(formula.soft)).formula
        )
        assert clauses(shape.graph.neighbours) == [sorted(graph[v]) for v in graph]


def test_a_damaged_linear_encoding_is_solved_for_what_it_is():
    for seed in range(150):
        random = Random(seed)
        formula = graph_instance(nx.gnp_random_graph(5, 0.5, seed), encoding="linear").formula
        hard = clauses(formula.hard)
        clause = hard.pop(random.randrange(len(hard)))
        clause[random.randrange(len(clause))] = random.choice([-1, 1]) * random.randint(1, 10)
        instance = dtk.Instance.from_clauses(
            hard + [clause] * (seed % 3 > 0), clauses(formula.soft), num_vars=10
        )
        Truth.of(instance).check(dtk.solve(instance, 2, time_limit=100, threads=1), 2)


def test_auto_takes_the_linear_encoding_only_when_it_is_much_smaller():
    assert graph_instance(nx.path_graph(30)).notes.encoding == "paper"
    instance = graph_instance(nx.path_graph(3000))
    assert instance.notes.encoding == "linear" and isinstance(recognise(instance), Cliques)
    with pytest.raises(dtk.InputError, match="--encoding linear"):
        graph_instance(nx.path_graph(30_000), encoding="paper")


@pytest.mark.parametrize("size", [40, 300, 600, 1000, 4200])
@pytest.mark.parametrize("weighted", [False, True])
def test_both_instruction_sets_walk_alike_and_find_cliques(size, weighted):
    random = Random(size)
    conflicts = _core.EdgeList(
        size, [random.randrange(size) for _ in range(2 * min(size * size // 6, 50_000))]
    ).graph()
    graph = conflicts.complement()
    graph.reweigh(_core.Weights([random.randint(1, 9) if weighted else 1 for _ in range(size)]))
    matrix, pools = ConflictMatrix(graph), [Pool(graph.weights, 10, 10**6) for _ in range(2)]
    fast, portable = (
        matrix.walk(
            [[]] * 3,
            [0],
            pools[flag],
            Budget(2000, None),
            kick_period=50,
            tenure=9,
            worth=1,
            seed=1,
            portable=flag,
        )
        for flag in (False, True)
    )
    assert fast == portable and fast[0] == graph.weights.of_union(fast[1]) > 0
    assert not any(0 in clique for clique in fast[1])
    cooled, portable = (
        matrix.anneal(fast[1], 0.2, 1, Budget(2000, None), portable=flag) for flag in (False, True)
    )
    assert cooled == portable and cooled[0] == graph.weights.of_union(cooled[1]) >= fast[0]
    for clique in fast[1] + cooled[1] + cooled[2] + clauses(pools[0].sets()):
        assert all(set(conflicts.neighbours[v]).isdisjoint(clique) for v in clique)


def test_planted_cliques_in_a_sparse_network_are_found_and_proven():
    graph = nx.powerlaw_cluster_graph(3000, 3, 0.4, seed=1)
    planted = [range(first, first + 12) for first in (500, 508, 2000)]
    graph.add_edges_from(edge for clique in planted for edge in combinations(clique, 2))
    cliques = dtk.top_k_cliques(graph, 3, time_limit=100)
    assert sorted(cliques) == list(map(list, planted)) and cliques.optimal and cliques.covered == 32


def test_top_k_cliques_returns_the_graphs_own_nodes():
    graph = nx.MultiDiGraph([((0, 1), "b"), ("b", (0, 1)), ("b", "b"), ("b", 3.5)])
    graph.nodes[3.5]["size"] = 10
    assert dtk.top_k_cliques(graph, 1, weight="size") == [["b", 3.5]]
    assert dtk.top_k_cliques(nx.Graph(), 2) == []
    graph.nodes["b"]["size"] = 0.5
    with pytest.raises(dtk.InputError, match="whole numbers"):
        dtk.top_k_cliques(graph, 1, weight="size")
