"""Diversified top-k cliques as an instance. Vertex i is variable i and soft clause i."""

from __future__ import annotations

from typing import Any, Literal

from dtk_tools import limits
from dtk_tools.errors import InputError, log
from dtk_tools.formula import Instance, Notes, Solution, true_variables
from dtk_tools.names import Names
from dtk_tools.native import _core
from dtk_tools.native._core import Graph
from dtk_tools.problems.graphs import named_graph

Encoding = Literal["auto", "paper", "linear", "implicit"]

# `auto` leaves the paper's encoding only for one that is this much smaller, and only if the
# paper's is large at all.
_LINEAR_ADVANTAGE = 4
_SMALL = 20_000
_MANY_EDGES = 10_000_000


def encode_graph(named: Any, *, encoding: Encoding = "auto", complement: bool = False) -> Instance:
    """Of a networkx graph, or what `read_graph` returns.

    With `complement`, the solutions are the graph's independent sets."""
    if encoding not in ("auto", "paper", "linear", "implicit"):
        raise InputError(f"unknown encoding '{encoding}'; use auto, paper, linear or implicit")
    named = named_graph(named)
    notes: Notes = {"kind": "clique", "encoding": encoding, "names": named.names.runs}
    return _encoded(named.graph, notes | ({"complement": True} if complement else {}), complement)


def spelled_out(instance: Instance, graph: Graph) -> Instance:
    return _encoded(graph, instance.notes | {"encoding": "auto"}, complement=False, clauses=True)


def _encoded(graph: Graph, notes: Notes, complement: bool, *, clauses: bool = False) -> Instance:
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
