"""A graph's cliques as clauses, in the paper's encoding or the linear one."""

from __future__ import annotations

from dtk_tools import limits
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Graph

# `auto` leaves the paper's encoding only for one that is this much smaller, and only if the
# paper's is large at all.
_LINEAR_ADVANTAGE = 4
_SMALL = 20_000
# Conflicts are searched as they are if the other pairs are this many, or very many and so many
# times as many. The searches for cliques need those as edges.
MOST_FREE_PAIRS, _MANY_FREE_PAIRS, _FREE_FOR_EACH = 34_000_000, 500_000, 40


def count_pairs(graph: Graph, *, complement: bool) -> tuple[int, int]:
    """Those that a solution may have, and those that it may not."""
    missing = len(graph) * (len(graph) - 1) // 2 - graph.num_edges
    return (missing, graph.num_edges) if complement else (graph.num_edges, missing)


def has_few_conflicts(conflicts: Graph) -> bool:
    free, _ = count_pairs(conflicts, complement=True)
    return free > min(MOST_FREE_PAIRS, max(_MANY_FREE_PAIRS, _FREE_FOR_EACH * conflicts.num_edges))


def suitable_encoding(graph: Graph, *, complement: bool) -> str:
    """The linear one has at most three clauses a vertex and one an edge."""
    edges, conflicts = count_pairs(graph, complement=complement)
    is_much_smaller = conflicts > max(_SMALL, _LINEAR_ADVANTAGE * (3 * len(graph) + edges))
    return "linear" if is_much_smaller else "paper"


def clauses_of(graph: Graph, encoding: str, *, complement: bool) -> Formula:
    if encoding == "linear":
        return _core.linear_encoding(complement_of(graph) if complement else graph)
    limits.require_within(
        count_pairs(graph, complement=complement)[1], limits.MAX_CLAUSES,
        "the paper's encoding has too many clauses", "use --encoding linear",
    )  # fmt: skip
    return _core.independent_sets(graph) if complement else _core.paper_encoding(graph)


def complement_of(graph: Graph) -> Graph:
    limits.require_within(
        count_pairs(graph, complement=True)[0], limits.MAX_CLAUSES,
        "the complement has too many edges", "use --encoding paper",
    )  # fmt: skip
    return graph.complement()
