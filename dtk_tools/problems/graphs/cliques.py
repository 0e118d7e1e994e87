"""Diversified top-k cliques as an instance. Vertex i is variable i and soft clause i."""

from __future__ import annotations

from collections.abc import Iterator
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
    if chosen == "implicit" and complement and encodings.has_few_conflicts(graph):
        chosen = "paper" if conflicts <= limits.MAX_CLAUSES else chosen  # a clause for each edge
    notes = Notes("clique", chosen, names.runs, bool(complement))
    if chosen == "implicit":
        return GraphInstance(encodings.complement_of(graph) if complement else graph, notes)
    if chosen == "linear" and edges >= _MANY_EDGES:
        log.info("for dtk-solve, --encoding implicit is several times quicker at this size")
    return ClauseInstance(encodings.clauses_of(graph, chosen, complement=complement), notes)


def vertices_of(solutions: Solutions, size: int, *, disjoint: bool) -> Iterator[list[int]]:
    """Counted from 0. If they are `disjoint`, a vertex is only in the first solution that has it."""
    is_taken = bytearray(1 + size)
    for at in range(len(solutions)):
        own = [x for x in solutions.true_variables(at, size) if not is_taken[x]]
        for variable in own if disjoint else ():
            is_taken[variable] = True
        yield [variable - 1 for variable in own]


class CliqueDecoder:
    def __init__(self, notes: Notes, num_soft: int, *, disjoint: bool) -> None:
        self._names, self._disjoint = Names(notes.names or []), disjoint
        if len(self._names) != num_soft:
            raise ValueError("the names do not fit the instance")
        flags = {"complement": notes.complement, "disjoint": disjoint}
        self.extras: dict[str, Any] = {key: True for key in flags if flags[key]}

    def solutions(self, solutions: Solutions, gains: list[int]) -> list[dict[str, Any]]:
        chosen = vertices_of(solutions, len(self._names), disjoint=self._disjoint)
        return [
            {"gain": gain, "vertices": [self._names[vertex] for vertex in some]}
            for gain, some in zip(gains, chosen, strict=True)
        ]

    def elements(self, bits: bytes) -> list[Any]:
        return [self._names[variable - 1] for variable in true_variables(bits)]
