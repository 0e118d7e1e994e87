"""Cliques and their overlaps, for Graphviz."""

from __future__ import annotations

from collections.abc import Iterator

from dtk_tools.errors import InputError, printable
from dtk_tools.formats.verdicts import Decoded, words_of

_COLOURS = ("#8dd3c7", "#fdb462", "#bebada", "#fb8072", "#80b1d3", "#b3de69", "#fccde5", "#ffed6f")


def as_dot(decoded: Decoded) -> Iterator[str]:
    """Each clique is a box tied to its vertices. A vertex in several has a slice of each colour."""
    if decoded["kind"] != "clique":
        raise InputError(
            "--format dot draws cliques, and this answer is not to a graph; use text or --plot"
        )
    yield "graph cliques {"
    yield "  layout=neato; overlap=prism; outputorder=edgesfirst;"
    yield '  node [fontname="sans-serif", fontsize=10, style=filled, color="#555555"];'
    cliques_of: dict[str, list[int]] = {}
    for at, solution in enumerate(decoded["solutions"]):
        label = f"{words_of(decoded).solution} {at + 1}\\nadds {solution['gain']}"
        yield f'  c{at + 1} [shape=box, fontsize=13, label="{label}", fillcolor="{_colour(at)}"];'
        for name in solution["vertices"]:
            cliques_of.setdefault(name, []).append(at)
    for number, (name, cliques) in enumerate(cliques_of.items(), 1):
        shared = ", style=wedged, penwidth=2" if len(cliques) > 1 else ""
        yield f'  v{number} [label="{_escaped(name)}", fillcolor="{":".join(map(_colour, cliques))}"{shared}];'
        for at in cliques:
            yield f'  c{at + 1} -- v{number} [color="{_colour(at)}", penwidth=2];'
    yield "}"


def _colour(clique: int) -> str:
    return _COLOURS[clique % len(_COLOURS)]


def _escaped(name: str) -> str:
    # Graphviz expands backslash sequences and HTML entities in a label.
    return printable(name).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
