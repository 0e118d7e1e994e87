"""Diversified top-k cliques as an instance. Vertex i is variable i and soft clause i."""

from __future__ import annotations

from typing import Any, Literal

from dtk_tools import limits
from dtk_tools.errors import InputError, log
from dtk_tools.instances.graphs import encodings
from dtk_tools.instances.graphs.instance import GraphInstance
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions, true_variables
from dtk_tools.problems.graphs.simple import named_graph

_MANY_EDGES = 10_000_000
Encoding = Literal["auto", "paper", "linear", "implicit"]


def encode_graph(named: Any, *, encoding: Encoding = "auto", complement: bool = False) -> Instance:
    """Of a networkx graph, or what `read_graph` returns.

    With `complement`, the solutions are the graph's independent sets."""
    if encoding not in ("auto", "paper", "linear", "implicit"):
        raise InputError(f"unknown encoding '{encoding}'; use auto, paper, linear or implicit")
    (graph, names), chosen = named_graph(named), str(encoding)
    edges, conflicts = encodings.count_pairs(graph, complement=complement)
    if chosen == "auto":
        chosen = encodings.suitable_encoding(graph, complement=complement)
        chosen = "implicit" if chosen == "paper" and conflicts > limits.MAX_CLAUSES else chosen
    notes = Notes("clique", chosen, names.runs, bool(complement))
    if chosen == "implicit":
        return GraphInstance(encodings.complement_of(graph) if complement else graph, notes)
    if chosen == "linear" and edges >= _MANY_EDGES:
        log.info("for dtk-solve, --encoding implicit is several times quicker at this size")
    return ClauseInstance(encodings.clauses_of(graph, chosen, complement=complement), notes)


class CliqueDecoder:
    def __init__(self, notes: Notes, num_soft: int) -> None:
        self._names = Names(notes.names or [])
        if len(self._names) != num_soft:
            raise ValueError("the names do not fit the instance")
        self.extras: dict[str, Any] = {}

    def solutions(self, solutions: Solutions, gains: list[int]) -> list[dict[str, Any]]:
        chosen = (solutions.true_variables(at, len(self._names)) for at in range(len(solutions)))
        return [
            {"gain": gain, "vertices": [self._names[vertex - 1] for vertex in some]}
            for gain, some in zip(gains, chosen, strict=True)
        ]

    def elements(self, bits: bytes) -> list[Any]:
        return [self._names[variable - 1] for variable in true_variables(bits)]
