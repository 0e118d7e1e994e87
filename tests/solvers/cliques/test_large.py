"""What large graphs take: parts of the graph, implicit instances, arrays and the quick reader."""

from random import Random

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from helpers import (
    SQUARE,
    Truth,
    clauses,
    graph_instance,
    random_weights,
    sh,
    solved,
    stream,
    written,
)

import dtk_tools as dtk
from dtk_tools.solvers.cliques import kernel, tunables


def test_bounds_from_a_part_hold_for_the_whole(monkeypatch):
    monkeypatch.setattr(tunables, "PEELED_FROM", 0)
    monkeypatch.setattr(tunables, "LARGEST_PART", 1)
    parts, limit = set(), kernel._Part.limit
    monkeypatch.setattr(
        kernel._Part, "limit", lambda part, *bound: parts.add(part) or limit(part, *bound)
    )
    for seed in range(150):
        random = Random(seed)
        graph = nx.gnp_random_graph(random.randint(4, 18), 0.15, seed)
        for _ in range(random.randint(1, 4)):
            graph.add_edges_from(
                nx.complete_graph(random.sample(list(graph), random.randint(2, 4))).edges
            )
        instance, k = (
            graph_instance(graph, random_weights(random, len(graph)), encoding="implicit"),
            1 + seed % 3,
        )
        instance = dtk.read_instance(stream(written(dtk.write_instance, instance)))
        answer = dtk.read_answer(
            stream(written(dtk.write_answer, dtk.solve(instance, k, threads=1, time_limit=100)))
        )
        Truth.from_covers(instance, nx.find_cliques(graph)).check(answer, k)
    assert len(parts) > 30


def test_every_command_takes_an_implicit_graph(tmp_path):
    sh("graph2dtk --encoding implicit -o g; dtk-solve -k 1 g -o a", SQUARE, cwd=tmp_path)
    assert (tmp_path / "a").read_bytes().endswith(b" 0\n")
    assert b"2 of 4" in sh("decode-solution a --instance g", cwd=tmp_path).stdout
    for line in ("dtk-solve g --start a", "memkc -k 2 g", "ee-encode -k 2 g | run-maxsat rc2"):
        assert solved(line, cwd=tmp_path)["covered"] == 4
    assert (
        b"breaks"
        in sh(
            "sed 's/^v .*/v 1 3 0/' a | decode-solution --instance g", cwd=tmp_path, code=2
        ).stderr
    )


def test_an_implicit_graph_that_was_cut_short_is_refused():
    text = written(dtk.write_instance, graph_instance(nx.cycle_graph(12), encoding="implicit"))
    for end in range(len(text) - 1):
        with pytest.raises(dtk.InputError):
            dtk.read_instance(stream(text[:end]))


def test_arrays_and_matrices_keep_their_nodes():
    edges = np.array([[5, 7], [7, 9], [9, 5], [2, 9], [2, 2]])
    assert dtk.top_k_cliques(edges, 1) == [[5, 7, 9]]
    assert dtk.top_k_cliques(edges * 10**12, 1, weight={2 * 10**12: 9}) == [
        [2 * 10**12, 9 * 10**12]
    ]
    assert dtk.top_k_cliques(edges.astype(str), 1) == [["5", "7", "9"]]
    matrix = scipy.sparse.coo_array(([1, 1, 0, 1, 1], edges.T), shape=(10, 10))
    assert dtk.top_k_cliques(matrix, 9).covered == 10 and len(dtk.top_k_cliques(matrix, 1)[0]) == 2
    for wrong in (edges.T, np.array([[1, np.nan]]), scipy.sparse.eye(2, 3)):
        with pytest.raises(dtk.InputError):
            dtk.top_k_cliques(wrong, 1)


@pytest.mark.parametrize(
    "odd", ["", "# remark\n", "3  4\n", "007 4\n", "3 99999999999\n", "3 2000000000\n", "x 4\n"]
)
@pytest.mark.parametrize("lines", [300, 200_000])
def test_an_odd_line_among_numbers_is_read_like_any_other(odd, lines):
    random = Random(lines)
    rows = [f"{random.randrange(300)} {3 * random.randrange(300)}\n" for _ in range(lines)]
    rows.insert(random.choice([lines // 3, lines - 9]), odd)
    graph, names = dtk.read_graph(stream("".join(rows)))
    names = list(names)
    found = {
        frozenset((names[u], names[v]))
        for u, others in enumerate(clauses(graph.neighbours))
        for v in others
    }
    assert found == {
        edge for row in set(rows) if row[:1] != "#" and len(edge := frozenset(row.split())) == 2
    }


def test_two_threads_build_the_same_graph():
    ends = np.random.default_rng(0).zipf(1.5, (700_000, 2)) % 5000
    graph, names = dtk.read_graph(stream("".join(f"{u} {v}\n" for u, v in ends.tolist())))
    numbers = list(map(int, names))
    found = [
        (numbers[u], numbers[v])
        for u, others in enumerate(clauses(graph.neighbours))
        for v in others
    ]
    assert found == sorted({pair for u, v in ends.tolist() if u != v for pair in ((u, v), (v, u))})
