"""Graphs as programs hand them to the library."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from dtk_tools.arguments import wrong_type
from dtk_tools.errors import InputError, suggestion
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import NamedGraph, Names
from dtk_tools.native._core import EdgeList, Graph

Weight = str | Callable[[Any], float] | Mapping[Any, float] | None


def edges_of(graph: Any) -> EdgeList:
    """Of a networkx graph of any kind, with the vertices numbered in its order."""
    number = {node: at for at, node in enumerate(graph)}
    return EdgeList(len(number), [number[end] for edge in graph.edges() for end in edge])


def simple_graph(graph: Any, weight: Weight = None) -> tuple[Graph, Sequence[Hashable]]:
    """Without directions, loops and parallel edges, and with the caller's node for each vertex."""
    nodes: Any
    if isinstance(graph, NamedGraph):
        simple, nodes = graph.graph if weight is None else graph.graph.copy(), graph.names
    elif callable(getattr(graph, "edges", None)) and hasattr(graph, "nodes"):
        simple, nodes = edges_of(graph).graph(), list(graph)
    elif hasattr(graph, "tocoo") or hasattr(graph, "__array__"):
        from dtk_tools.problems.graphs.graph_arrays import edges_of_array

        edges, nodes = edges_of_array(graph)
        simple = edges.graph()
    else:
        raise wrong_type(
            "graph",
            graph,
            "a networkx graph, a sparse matrix, an array of edges or what read_graph returns",
        )
    if weight is not None:
        simple.reweigh(make_weights(_weights(graph, nodes, weight)))
    return simple, nodes


def named_graph(graph: Any) -> NamedGraph:
    if isinstance(graph, NamedGraph):
        return graph
    simple, nodes = simple_graph(graph)
    names = list(map(str, nodes))
    if len(set(names)) < len(names):
        raise InputError("two nodes are spelled alike; rename one, or use top_k_cliques")
    return NamedGraph(simple, Names(list(names)))


def _weights(graph: Any, nodes: Sequence[Hashable], weight: Weight) -> list[Any]:
    """A node that is left out weighs 1, but not all may be."""
    if isinstance(weight, Mapping):
        if len(nodes) and not any(node in weight for node in nodes):
            raise InputError("weight has none of the graph's nodes as a key; check their type")
        return [weight.get(node, 1) for node in nodes]
    if callable(weight):
        return list(map(weight, nodes))
    if not isinstance(weight, Hashable):
        raise wrong_type("weight", weight, "an attribute's name, a function or a mapping")
    attributes = list(graph.nodes.values()) if hasattr(graph, "nodes") else []
    if len(nodes) and not any(weight in own for own in attributes):
        known = {str(key) for own in attributes for key in own}
        advice = suggestion(str(weight), known, "weights are on nodes, not on edges")
        raise InputError(f"no node has the attribute '{weight}'; {advice}")
    return [own.get(weight, 1) for own in attributes]
