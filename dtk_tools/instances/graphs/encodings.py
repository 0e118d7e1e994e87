"""A graph as an instance: in the paper's encoding, the linear one, or implicit."""

from __future__ import annotations

from dtk_tools import limits
from dtk_tools.errors import log
from dtk_tools.instances.formula import Instance, Notes
from dtk_tools.native import _core
from dtk_tools.native._core import Graph

# `auto` leaves the paper's encoding only for one that is this much smaller, and only if the
# paper's is large at all.
_LINEAR_ADVANTAGE = 4
_SMALL = 20_000
_MANY_EDGES = 10_000_000


def spelled_out(instance: Instance, graph: Graph) -> Instance:
    return encoded(graph, instance.notes | {"encoding": "auto"}, complement=False, clauses=True)


def encoded(graph: Graph, notes: Notes, complement: bool, *, clauses: bool = False) -> Instance:
    n, encoding = len(graph), notes["encoding"]
    missing = n * (n - 1) // 2 - graph.num_edges
    edges, non_edges = (missing, graph.num_edges) if complement else (graph.num_edges, missing)
    if encoding == "auto":
        # The linear encoding has at most three clauses a vertex and one an edge.
        much_smaller = non_edges > max(_SMALL, _LINEAR_ADVANTAGE * (3 * n + edges))
        too_many = non_edges > limits.MAX_CLAUSES and not clauses
        encoding = notes["encoding"] = (
            "linear" if much_smaller else "implicit" if too_many else "paper"
        )
    if encoding == "paper":
        limits.require_within(
            non_edges,
            limits.MAX_CLAUSES,
            "the paper's encoding has too many clauses",
            "use --encoding linear",
        )
        return Instance(
            _core.independent_sets(graph) if complement else _core.paper_encoding(graph), notes
        )
    if complement:
        limits.require_within(
            edges, limits.MAX_CLAUSES, "the complement has too many edges", "use --encoding paper"
        )
        graph = graph.complement()
    if encoding == "implicit":
        return Instance.of_graph(graph, notes)
    if edges >= _MANY_EDGES and not clauses:
        log.info("for dtk-solve, --encoding implicit is several times quicker at this size")
    return Instance(_core.linear_encoding(graph), notes)
