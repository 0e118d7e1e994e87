"""Diversified cliques of a graph, in one call."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from dtk_tools.instances.graphs.names import NamedGraph, Names
from dtk_tools.problems.graphs.cliques import encode_graph
from dtk_tools.problems.graphs.simple import Weight, simple_graph
from dtk_tools.solvers.solving import solve


class Cliques(list[list[Hashable]]):
    """A list of cliques, the one that adds most first, with what is proven about them."""

    covered: int  # the weight of the nodes in them
    ceiling: int  # no k cliques cover more
    optimal: bool


def top_k_cliques(
    graph: Any,
    k: int,
    *,
    weight: Weight = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
) -> Cliques:
    """Up to k maximal cliques that together have the most nodes, as lists of the graph's nodes.

    `graph` is a networkx graph, a scipy sparse matrix, or an array with a row for each edge.
    `weight` is the name of a node attribute, a function of a node, or a mapping, and gives whole
    numbers; a node without one weighs 1. Directions, loops and parallel edges are ignored.
    The other arguments are those of `solve`.

    >>> import networkx
    >>> sorted(top_k_cliques(networkx.path_graph("abcd"), 2))
    [['a', 'b'], ['c', 'd']]
    """
    simple, nodes = simple_graph(graph, weight)
    instance = encode_graph(NamedGraph(simple, Names.counting(len(nodes))), encoding="implicit")
    answer = solve(
        instance, k, time_limit=time_limit, seed=seed, threads=threads, max_steps=max_steps
    )
    chosen = map(answer.solutions.true_variables, range(len(answer.solutions)))
    cliques = Cliques([nodes[variable - 1] for variable in clique] for clique in chosen if clique)
    cliques.covered, cliques.ceiling = answer.covered, answer.total - answer.bound
    cliques.optimal = answer.status == "optimal"
    return cliques
