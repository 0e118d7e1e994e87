"""Diversified top-k cliques as an instance. Vertex i is variable i and soft clause i."""

from __future__ import annotations

from typing import Any, Literal

from dtk_tools.errors import InputError
from dtk_tools.instances.formula import Instance, Notes, Solution, true_variables
from dtk_tools.instances.graphs.encodings import encoded
from dtk_tools.instances.graphs.names import Names
from dtk_tools.problems.graphs.simple import named_graph

Encoding = Literal["auto", "paper", "linear", "implicit"]


def encode_graph(named: Any, *, encoding: Encoding = "auto", complement: bool = False) -> Instance:
    """Of a networkx graph, or what `read_graph` returns.

    With `complement`, the solutions are the graph's independent sets."""
    if encoding not in ("auto", "paper", "linear", "implicit"):
        raise InputError(f"unknown encoding '{encoding}'; use auto, paper, linear or implicit")
    named = named_graph(named)
    notes: Notes = {"kind": "clique", "encoding": encoding, "names": named.names.runs}
    return encoded(named.graph, notes | ({"complement": True} if complement else {}), complement)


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
