"""A graph as it is: its vertices are the soft clauses, and its cliques the solutions."""

from __future__ import annotations

from dtk_tools.instances.graphs.encodings import clauses_of, suitable_encoding
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions
from dtk_tools.native._core import Graph, Ragged, soft_vertices


class GraphInstance(Instance):
    def __init__(self, graph: Graph, notes: Notes) -> None:
        super().__init__(soft_vertices(graph), notes)
        self.graph = graph

    def spelled_out(self) -> ClauseInstance:
        encoding = suitable_encoding(self.graph, complement=False)
        formula = clauses_of(self.graph, encoding, complement=False)
        return ClauseInstance(formula, self.notes._replace(encoding=encoding))

    def find_illegal(self, solutions: Solutions) -> int | None:
        cliques = self.covers(solutions)
        return next(
            (at for at in range(len(cliques)) if not self.graph.is_clique(cliques[at])), None
        )

    def covers(self, solutions: Solutions) -> Ragged:
        chosen = map(solutions.true_variables, range(len(solutions)))
        return Ragged([variable - 1 for variable in some] for some in chosen)

    def checksum(self) -> int:
        return self.formula.fingerprint() ^ self.graph.fingerprint()

    def checking_seconds(self, k: int) -> float:
        return max(0.0, 1e-5 * k + 1e-8 * len(self.graph) - 0.1)
