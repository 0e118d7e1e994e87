"""A graph as one JSON document, in the layouts of networkx, D3, Cytoscape, graphology and pandas."""

from __future__ import annotations

from typing import Any

from dtk_tools.formats.graphs import json_records
from dtk_tools.formats.graphs.edge_table import SOURCE, TARGET
from dtk_tools.formats.graphs.json_records import Link, attributes_of, flattened, text_of
from dtk_tools.formats.graphs.labelled import Labelled
from dtk_tools.formats.graphs.matrix import from_rows, looks_like_matrix
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.markup import Number, read_json
from dtk_tools.formats.source import Source

_PARTS = {"nodes", "links", "edges"}
_IDS = ("id", "key", "name")


def read_node_link(source: Source, choices: Choices) -> Parsed:
    document = read_json(source)
    try:
        document = _unwrapped(source, document)
        if isinstance(document, list):
            return _from_list(source, choices, document)
        if choices.columns is not None and _PARTS.isdisjoint(document):
            return _from_list(source, choices, _rows_of_frame(document))
        if _PARTS.isdisjoint(document):
            return _from_neighbours(source, choices, document)
        return _linked(source, choices, document)
    except (TypeError, LookupError, AttributeError, ValueError, RecursionError):
        raise source.error(
            'this JSON is no node-link graph; give "nodes" with an "id" each, '
            'and "links" with a "source" and a "target"'
        ) from None


def _unwrapped(source: Source, document: Any) -> Any:
    """Nodes and links, a list of edges, or a map of neighbours."""
    if isinstance(document, list) or not _PARTS.isdisjoint(document):
        return document
    if isinstance(graphs := document.get("graphs"), list) and all(map(_is_graph, graphs)):
        if len(graphs) > 1:
            raise source.error("several graphs; keep one")
        return graphs[0]
    if isinstance(elements := document.get("elements"), list):  # nodes and edges, mixed
        flat = list(map(flattened, elements))
        nodes = [element for element in flat if "source" not in element]
        return {"nodes": nodes, "edges": [element for element in flat if "source" in element]}
    if "elements" in document:
        return {"edges": []} | document["elements"]
    if len(inner := list(filter(_is_graph, document.values()))) == 1:
        return inner[0]
    if {"columns", "data"} <= set(document) <= {"columns", "data", "index"}:
        return [dict(zip(document["columns"], row, strict=True)) for row in document["data"]]
    return _rows_of_frame(document) if _is_frame(document) else document


def _is_graph(value: Any) -> bool:
    return isinstance(value, dict) and "nodes" in value and len(_PARTS & set(value)) > 1


def _is_frame(document: dict[str, Any]) -> bool:
    """Columns of one length, headed like source and target, that are not themselves vertices."""
    headed = all(any(map(role.fullmatch, document)) for role in (SOURCE, TARGET))
    if not headed or len(set(map(len, document.values()))) > 1:
        return False
    return not any(text_of(cell) in document for column in document.values() for cell in column)


def _rows_of_frame(columns: dict[str, Any]) -> list[dict[str, Any]]:
    cells = (list(c.values()) if isinstance(c, dict) else c for c in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]


def _from_list(source: Source, choices: Choices, items: list[Any]) -> Parsed:
    if len(items) > 2 and all(type(row) is list and len(row) == len(items) for row in items):
        rows = [[text_of(entry) for entry in row] for row in items]
        if (len(rows) > 3 or looks_like_matrix(rows)) and not (choices.columns or choices.label):
            return from_rows(source, choices, rows)
    return json_records.from_records(source, choices, items, "node-link JSON")


def _from_neighbours(source: Source, choices: Choices, document: dict[str, Any]) -> Parsed:
    graph = Labelled(source, "JSON")
    for own, others in document.items():
        if not isinstance(others, list | dict):
            raise TypeError
        graph.add_vertex(own, {})
        for other in others:
            if other is None or isinstance(other, dict):
                raise TypeError
            graph.add_vertex(text_of(other), {})
            attributes = attributes_of(others[other]) if isinstance(others, dict) else {}
            graph.add_edge(own, text_of(other), attributes)
    return graph.parsed(choices, ())._replace(both_ways=True)


def _linked(source: Source, choices: Choices, document: dict[str, Any]) -> Parsed:
    graph = Labelled(source, "node-link JSON")
    options = document.get("options")
    graph.directed = document.get("directed") is True or (
        isinstance(options, dict) and options.get("type") == "directed"
    )
    ids = _add_nodes(graph, document.get("nodes", []))
    if len(graph.attributes) < len(ids):
        raise source.error("two vertices have one id; rename one")
    if "adjacency" in document:
        lists = zip(ids, document["adjacency"], strict=True)
        links = [Link(own, to["id"], attributes_of(to)) for own, others in lists for to in others]
        remarks: list[str] = []
    else:
        records = document["links" if "links" in document else "edges"]
        links, remarks = json_records.links_of(source, choices, records)
    ends = [end for link in links for end in link[:2]]
    # D3 links by position.
    by_place = ids and all(isinstance(end, Number) and end.isdigit() for end in ends)
    if by_place and all(int(end) < len(ids) for end in ends) and not set(ends) <= set(ids):
        links = [Link(ids[int(one)], ids[int(other)], more) for one, other, more in links]
    for one, other, attributes in links:
        graph.add_edge(text_of(one), text_of(other), attributes)
    if ids:
        graph.require_declared_ends()
    parsed = graph.parsed(choices, ())
    return parsed._replace(remarks=[*remarks, *parsed.remarks])


def _add_nodes(graph: Labelled, nodes: Any) -> list[str]:
    """Returns their ids."""
    if isinstance(nodes, dict):
        nodes = [
            (node if isinstance(node, dict) else {}) | {"id": key} for key, node in nodes.items()
        ]
    ids = []
    for at, node in enumerate(nodes):
        own = node if isinstance(node, dict) else {"id": node}
        found = (place[key] for place in (own, flattened(own)) for key in _IDS if key in place)
        ids.append(text_of(next(found, str(at))))
        graph.add_vertex(ids[-1], attributes_of(own))
    return ids
