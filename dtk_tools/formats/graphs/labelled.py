"""Formats whose vertices carry attributes: GraphML, GEXF and others. Only names and scores count.

networkx is not used, since it converts every attribute and fails on those it does not know.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from dtk_tools.errors import suggestion
from dtk_tools.formats.graphs import scores
from dtk_tools.formats.graphs.parsed import Choices, Parsed, distinct_names
from dtk_tools.formats.markup import read_xml
from dtk_tools.formats.source import Source
from dtk_tools.native._core import EdgeList

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

NAMING = ("label", "name")


class Labelled:
    """A graph under its ids, until its names are chosen."""

    def __init__(self, source: Source, format: str) -> None:
        self._source, self._format = source, format
        self.attributes: dict[str, dict[str, str]] = {}
        self.directed = False
        self.edge_defaults: dict[str, str] = {}
        self._ends: list[str] = []
        self._edge_attributes: dict[str, dict[int, str]] = {}  # by name, and then by edge

    def add_vertex(self, key: str | None, attributes: dict[str, str]) -> None:
        if key is None:
            raise self._source.error("a vertex has no id; add it")
        self.attributes.setdefault(key, {}).update(attributes)

    def add_edge(self, one: str | None, other: str | None, attributes: Mapping[str, str]) -> None:
        if one is None or other is None:
            lacking = "source" if one is None else "target"
            raise self._source.error(f"edge {len(self._ends) // 2 + 1} has no {lacking}; add it")
        for name, value in attributes.items():
            self._edge_attributes.setdefault(name, {})[len(self._ends) // 2] = value
        self._ends += (one, other)

    def require_declared_ends(self) -> None:
        for end in self._ends:
            if end not in self.attributes:
                raise self._source.error(f"an edge ends at '{end}', which is no vertex; correct it")

    def parsed(self, choices: Choices, usual: Sequence[str]) -> Parsed:
        """Without a label, the first of the `usual` attributes that occurs gives the names."""
        label = choices.label
        for end in self._ends:
            self.attributes.setdefault(end, {})
        ids, remarks = list(self.attributes), ["directions ignored"] * self.directed
        known = {key: None for attributes in self.attributes.values() for key in attributes}
        if label is not None and label not in (*known, "id"):
            advice = suggestion(label, known, f"use one of {', '.join(['id', *known])}")
            raise self._source.error(f"no vertex has the attribute '{label}'; {advice}")
        key = label or next((key for key in usual if key in known), "")
        labels = [attributes.get(key, own) for own, attributes in self.attributes.items()]
        for other in NAMING if not key else ():
            if any(found.get(other, own) != own for own, found in self.attributes.items()):
                remarks.append(f"vertices go by their ids, or with --label {other} by that")
        number = {own: at for at, own in enumerate(ids)}
        edges = EdgeList(len(ids), [number[end] for end in self._ends])
        names = distinct_names(labels, ids, remarks)
        if choices.bound and edges:
            name = scores.score_attribute(self._source, choices, self._edge_attributes)
            given, default = self._edge_attributes[name], self.edge_defaults.get(name, "")
            texts = [given.get(at, default) for at in range(len(edges))]
            edges.scores = scores.read_scores(self._source, texts)
            remarks.append(
                "the scores are " + ("the labels" if self._format == "TGF" else f"'{name}'")
            )
        unused = not choices.bound and any(
            scores.SCORE_NAME.fullmatch(name) and scores.vary(given.values())
            for name, given in self._edge_attributes.items()
        )
        return Parsed(self._format, edges, names, remarks, unused_scores=unused)


def _only_graph(source: Source, format: str) -> tuple[Element, Element]:
    root = read_xml(source, format)
    graphs = list(root.iter("graph"))
    if len(graphs) > 1:
        raise source.error("several or nested graphs are not supported; keep one")
    if not graphs or root.tag.lower() != format.lower():
        raise source.error(f"no {format} graph in this XML; name the right format with --from")
    return root, graphs[0]


def read_graphml(source: Source, choices: Choices) -> Parsed:
    root, element = _only_graph(source, "GraphML")
    if element.find("hyperedge") is not None:
        raise source.error("hyperedges are not supported; write each as its pairs")
    keys = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in root.iter("key")}
    graph = Labelled(source, "GraphML")
    for node in element.iterfind("node"):
        attributes = {}
        for data in node.iterfind("data"):
            if len(data) == 0:
                attributes[keys.get(data.get("key"), data.get("key", ""))] = data.text or ""
            elif (drawn := data.find(".//NodeLabel")) is not None and drawn.text:  # by yEd
                attributes["label"] = drawn.text
        graph.add_vertex(node.get("id"), attributes)
    for edge in element.iterfind("edge"):
        attributes = {
            keys.get(data.get("key"), data.get("key", "")): data.text or ""
            for data in edge.iterfind("data")
        }
        graph.add_edge(edge.get("source"), edge.get("target"), attributes)
        graph.directed |= edge.get("directed") == "true"
    graph.directed |= element.get("edgedefault") == "directed"
    graph.edge_defaults = {
        keys[key.get("id")]: key.findtext("default", "")
        for key in root.iter("key")
        if key.get("for", "all") in ("edge", "all") and key.find("default") is not None
    }
    made_up = all(re.fullmatch(r"n\d+", key) for key in graph.attributes)
    return graph.parsed(choices, NAMING if made_up else ())


def read_gexf(source: Source, choices: Choices) -> Parsed:
    _, element = _only_graph(source, "GEXF")
    of_nodes, of_edges = (
        {
            attribute.get("id"): attribute
            for attribute in element.iterfind(f"attributes[@class='{kind}']/attribute")
        }
        for kind in ("node", "edge")
    )
    graph = Labelled(source, "GEXF")
    for node in element.iter("node"):
        graph.add_vertex(node.get("id"), _gexf_attributes(node, of_nodes, "label"))
    for edge in element.iter("edge"):
        attributes = _gexf_attributes(edge, of_edges, "weight")
        graph.add_edge(edge.get("source"), edge.get("target"), attributes)
    graph.edge_defaults = {"weight": "1"} | {  # Gephi leaves out a weight of 1
        declared.get("title", ""): declared.findtext("default", "")
        for declared in of_edges.values()
        if declared.find("default") is not None
    }
    graph.directed = element.get("defaultedgetype") == "directed"
    return graph.parsed(choices, ("label",))


def _gexf_attributes(
    element: Element, declared: Mapping[str | None, Element], built_in: str
) -> dict[str, str]:
    attributes = {}
    for value in element.iterfind("attvalues/attvalue"):
        key = value.get("for", value.get("id", ""))
        title = declared[key].get("title", "") if key in declared else key
        attributes[title] = value.get("value", "")
    if built_in in element.attrib:
        attributes[built_in] = element.attrib[built_in]
    return attributes
