"""The Trivial Graph Format of yEd: lines `id label`, a line `#`, and lines `id id label`."""

from __future__ import annotations

import re

from dtk_tools.formats.graphs.labelled import Labelled
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.source import Source


def read_tgf(source: Source, choices: Choices) -> Parsed:
    graph, in_edges = Labelled(source, "TGF"), False
    for number, text in source.lines():
        words = text.strip().split(maxsplit=2 if in_edges else 1)
        if not words:
            continue
        if words[0].startswith("#"):
            in_edges |= bool(graph.attributes) and (words == ["#"] or source.suffix == "tgf")
        elif not in_edges:
            if words[0] in graph.attributes:
                raise source.error(
                    f"two vertices have the id {words[0][:30]}; put a line '#' before the edges, "
                    "or for an edge list use --from edges",
                    number,
                )
            graph.add_vertex(words[0], {"label": _unquoted(words[-1])})
        elif len(words) < 2 or not all(end in graph.attributes for end in words[:2]):
            raise source.error(
                f"expected the ids of two vertices, found '{text.strip()[:30]}'; "
                "correct it, or for an edge list use --from edges",
                number,
            )
        else:
            graph.add_edge(words[0], words[1], {"value": words[2]} if words[2:] else {})
    if not in_edges:
        source.warn("no line '#', so there are no edges; for an edge list use --from edges")
    elif choices.label is None and source.suffix != "tgf" and _could_be_edges(graph):
        source.warn(
            "the lines above '#' are read as the vertices of TGF, but look like edges; "
            "if they are use --from edges, and if not, --label label"
        )
    return graph.parsed(choices, ("label",))


def _unquoted(label: str) -> str:
    return label[1:-1] if re.fullmatch('"[^"]+"', label) else label


def _could_be_edges(graph: Labelled) -> bool:
    labels = [(own, found["label"]) for own, found in graph.attributes.items()]
    others = [label for own, label in labels if label != own and label in graph.attributes]
    return 2 * len(others) > len(labels)
