"""Diversified cliques of a graph, its clique cover and its colouring, each in one call."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from dtk_tools.arguments import require
from dtk_tools.instances.graphs.names import NamedGraph, Names
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.solutions import true_variables
from dtk_tools.problems.graphs.cliques import encode_graph, vertices_of
from dtk_tools.problems.graphs.simple import Weight, simple_graph
from dtk_tools.solvers.solving import solve


class Cliques(list[list[Hashable]]):
    """A list of cliques, the one that adds most first, with what is proven about them."""

    covered: int  # the weight of the nodes in them
    ceiling: int  # no k cliques cover more
    optimal: bool


class CliqueCover(list[set[Hashable]]):
    """Cliques that have each node once."""

    bound: int  # no fewer can
    optimal: bool


class Colouring(dict[Hashable, int]):
    """The colour of each node, from 0, as `networkx.greedy_color` gives it."""

    bound: int  # no fewer colours will do
    optimal: bool


def top_k_cliques(
    graph: Any,
    k: int,
    *,
    weight: Weight = None,
    complement: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
) -> Cliques:
    """Up to k maximal cliques that together have the most nodes, as lists of the graph's nodes.

    `graph` is a networkx graph, a scipy sparse matrix, or an array with a row for each edge.
    `weight` is the name of a node attribute, a function of a node, or a mapping, and gives whole
    numbers; a node without one weighs 1. Directions, loops and parallel edges are ignored.
    With `complement` they are independent sets. The other arguments are those of `solve`.

    >>> import networkx
    >>> sorted(top_k_cliques(networkx.path_graph("abcd"), 2))
    [['a', 'b'], ['c', 'd']]
    """
    require("complement", complement, bool)
    instance, nodes = _encoded(graph, weight, complement)
    answer = solve(
        instance, k, time_limit=time_limit, seed=seed, threads=threads, max_steps=max_steps
    )
    chosen = vertices_of(answer.solutions, len(nodes), disjoint=False)
    cliques = Cliques([nodes[vertex] for vertex in clique] for clique in chosen if clique)
    cliques.covered, cliques.ceiling = answer.covered, answer.total - answer.bound
    cliques.optimal = answer.status == "optimal"
    return cliques


def clique_cover(
    graph: Any,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
) -> CliqueCover:
    """The fewest disjoint cliques that have all nodes. The arguments are those of `top_k_cliques`.

    >>> import networkx
    >>> cover = clique_cover(networkx.cycle_graph(5))
    >>> len(cover), cover.bound
    (3, 3)
    """
    classes, bound = _partition(
        graph, False, time_limit=time_limit, seed=seed, threads=threads, max_steps=max_steps
    )
    cover = CliqueCover(map(set, classes))
    cover.bound, cover.optimal = bound, bound == len(classes)
    return cover


def colour(
    graph: Any,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
) -> Colouring:
    """The fewest colours in which no neighbours are alike. The arguments are those of `top_k_cliques`.

    >>> import networkx
    >>> colouring = colour(networkx.petersen_graph())
    >>> set(colouring.values()), colouring.optimal
    ({0, 1, 2}, True)
    """
    classes, bound = _partition(
        graph, True, time_limit=time_limit, seed=seed, threads=threads, max_steps=max_steps
    )
    colouring = Colouring((node, at) for at, some in enumerate(classes) for node in some)
    colouring.bound, colouring.optimal = bound, bound == len(classes)
    return colouring


def _partition(graph: Any, complement: bool, **effort: Any) -> tuple[list[list[Hashable]], int]:
    """With its bound. Each node counts, whatever it weighs."""
    instance, nodes = _encoded(
        graph, (lambda node: 1) if isinstance(graph, NamedGraph) else None, complement
    )
    if not len(nodes):
        return [], 0
    answer = solve(instance, **effort)
    classes = list(vertices_of(answer.solutions, len(nodes), disjoint=True))
    if answer.cost:  # it would take more solutions than an answer holds
        classes += ([variable - 1] for variable in true_variables(answer.missed))
    return [[nodes[vertex] for vertex in some] for some in classes], answer.k_bound or 1


def _encoded(graph: Any, weight: Weight, complement: bool) -> tuple[Instance, Sequence[Hashable]]:
    simple, nodes = simple_graph(graph, weight)
    named = NamedGraph(simple, Names.counting(len(nodes)))
    return encode_graph(named, encoding="implicit", complement=complement), nodes
