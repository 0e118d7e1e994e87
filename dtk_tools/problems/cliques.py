"""Diversified top-k cliques as an instance. Vertex i is variable i and soft clause i."""

from __future__ import annotations

from typing import Any, Literal

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.formula import Instance, Notes, Solution, true_variables
from dtk_tools.names import Names
from dtk_tools.native import _core
from dtk_tools.problems.graphs import named_graph

Encoding = Literal["auto", "paper", "linear"]

# `auto` leaves the paper's encoding only for one that is this much smaller, and only if the
# paper's is large at all.
_LINEAR_ADVANTAGE = 4
_SMALL = 20_000


def encode_graph(named: Any, *, encoding: Encoding = "auto", complement: bool = False) -> Instance:
    """Of a networkx graph, or what `read_graph` returns.

    With `complement`, the solutions are the graph's independent sets."""
    if encoding not in ("auto", "paper", "linear"):
        raise InputError(f"unknown encoding '{encoding}'; use auto, paper or linear")
    named = named_graph(named)
    graph, n = named.graph, len(named.graph)
    missing = n * (n - 1) // 2 - graph.num_edges
    edges, non_edges = (missing, graph.num_edges) if complement else (graph.num_edges, missing)
    if encoding == "auto":
        # The linear encoding has at most three clauses a vertex and one an edge.
        much_smaller = non_edges > max(_SMALL, _LINEAR_ADVANTAGE * (3 * n + edges))
        encoding = "linear" if much_smaller else "paper"
    if encoding == "paper":
        limits.require_within(
            non_edges,
            limits.MAX_CLAUSES,
            "the paper's encoding has too many clauses",
            "use --encoding linear",
        )
        formula = _core.independent_sets(graph) if complement else _core.paper_encoding(graph)
    else:
        if complement:
            limits.require_within(
                edges,
                limits.MAX_CLAUSES,
                "the complement has too many edges",
                "use --encoding paper",
            )
        formula = _core.linear_encoding(graph.complement() if complement else graph)
    notes = {"kind": "clique", "encoding": encoding, "names": named.names.runs}
    return Instance(formula, notes | ({"complement": True} if complement else {}))


class CliqueDecoder:
    def __init__(self, notes: Notes, num_soft: int) -> None:
        self._names = Names(notes["names"])
        if len(self._names) != num_soft:
            raise ValueError("the names do not fit the instance")
        self.extras: dict[str, Any] = {}

    def solution(self, solution: Solution) -> dict[str, Any]:
        return {"vertices": self.elements(solution[: len(self._names)])}

    def elements(self, bits: bytes) -> list[Any]:
        return [self._names[variable - 1] for variable in true_variables(bits)]
