"""Reads a graph into plain values that a test can compare."""

from pathlib import Path

from helpers import QUIRKS, stream

import dtk_tools as dtk

GRAPHS = QUIRKS / "graphs"


def read(text, **settings):
    """The names, and the edges as "a-b b-c"."""
    graph, names = dtk.read_graph(text if isinstance(text, Path) else stream(text), **settings)
    pairs = {
        "-".join(sorted((names[u], names[v])))
        for u in range(len(graph))
        for v in graph.neighbours[u]
    }
    return list(names), " ".join(sorted(pairs))


def warnings(caplog):
    return [record.message for record in caplog.records if record.levelname == "WARNING"]
