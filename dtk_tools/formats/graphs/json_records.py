"""Edges as JSON objects or arrays: the links of a document, or one on each line."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from dtk_tools.errors import suggestion
from dtk_tools.formats.graphs.edge_table import SOURCE, TARGET
from dtk_tools.formats.graphs.labelled import Labelled
from dtk_tools.formats.graphs.node_table import warn_if_nodes
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.graphs.sample import SAMPLE_LINES
from dtk_tools.formats.graphs.scores import SCORE_NAME
from dtk_tools.formats.markup import Number
from dtk_tools.formats.source import Source

# Where graphology, Cytoscape, the JSON Graph Format and Neo4j keep attributes.
_NESTS = ("attributes", "data", "metadata", "properties")


class Link(NamedTuple):
    one: Any
    other: Any
    attributes: dict[str, str]


def text_of(value: Any) -> str:
    if isinstance(value, list):  # a tuple, once
        return f"({', '.join(map(text_of, value))})"
    return str(value) if isinstance(value, str) else json.dumps(value)


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for nest in _NESTS:
        flat |= record[nest] if isinstance(record.get(nest), dict) else {}
    return flat | {
        key: value for key, value in record.items() if not (key in _NESTS and type(value) is dict)
    }


def attributes_of(record: Any) -> dict[str, str]:
    """Anything but an object is a weight."""
    found = flattened(record) if isinstance(record, dict) else {"weight": record}
    return {key: text_of(value) for key, value in found.items()}


def read_json_lines(source: Source, choices: Choices) -> Parsed:
    decoder = json.JSONDecoder(parse_float=Number, parse_int=Number, parse_constant=Number)
    records = []
    try:
        for number, text in source.lines():
            if text.strip():
                records.append(decoder.decode(text.strip().removesuffix(",")))
                if not isinstance(records[-1], dict | list):
                    raise source.error("expected a JSON object or array; correct it", number)
        return from_records(source, choices, records, "JSON Lines")
    except json.JSONDecodeError as error:
        raise source.error(
            f"not valid JSON ({error.msg}); write one edge on each line", number
        ) from None
    except RecursionError:
        raise source.error("the JSON is nested too deeply; flatten it") from None


def from_records(source: Source, choices: Choices, records: list[Any], format: str) -> Parsed:
    graph = Labelled(source, format)
    links, remarks = links_of(source, choices, records)
    for one, other, attributes in links:
        graph.add_edge(text_of(one), text_of(other), attributes)
    parsed = graph.parsed(choices, ())
    return parsed._replace(remarks=[*remarks, *parsed.remarks])


def links_of(source: Source, choices: Choices, records: list[Any]) -> tuple[list[Link], list[str]]:
    """Also remarks for the summary line."""
    if not any(isinstance(record, dict) for record in records) and choices.columns is None:
        return [_from_array(source, *numbered) for numbered in enumerate(records, 1)], []
    objects = [flattened(record) if isinstance(record, dict) else {} for record in records]
    keys = list({key: None for found in objects for key in found})
    named = _named_ends(source, choices, keys)
    ends = named or _first_two(source, keys, objects[:SAMPLE_LINES])
    links = []
    for at, (record, found) in enumerate(zip(records, objects, strict=True), 1):
        if isinstance(record, list):
            links.append(_from_array(source, at, record))
            continue
        one, other = (_end(source, at, found, key) for key in ends)
        attributes = attributes_of({key: found[key] for key in found if key not in ends})
        links.append(Link(one, other, attributes))
    return links, [] if named else [f"the ends are '{ends[0]}' and '{ends[1]}'"]


def _from_array(source: Source, at: int, record: Any) -> Link:
    if not isinstance(record, list) or not 2 <= len(record) <= 3 or None in record[:2]:
        raise source.error(f"edge {at} is not two ends and at most a weight; correct it")
    return Link(record[0], record[1], attributes_of(record[2]) if record[2:] else {})


def _end(source: Source, at: int, record: dict[str, Any], key: str) -> Any:
    end = record.get(key)
    if isinstance(end, dict):  # D3 puts the node itself in place of its id
        end = end.get("id", end.get("name"))
    if end is None:
        raise source.error(f"edge {at} has no '{key}'; add it, or name the ends with --columns")
    return end


def _named_ends(source: Source, choices: Choices, keys: list[str]) -> Sequence[str] | None:
    if choices.columns is not None:
        for key in map(str, choices.columns):
            if key not in keys:
                advice = suggestion(key, keys, "give --columns two keys, or leave it out")
                raise source.error(f"no edge has the key '{key}'; {advice}")
        return [str(key) for key in choices.columns]
    for usual in (("source", "target"), ("from", "to")):
        if usual[0] in keys:
            return usual
    one, other = (next(filter(role.fullmatch, keys), None) for role in (SOURCE, TARGET))
    return (one, other) if one and other else None


def _first_two(source: Source, keys: list[str], sample: list[dict[str, Any]]) -> Sequence[str]:
    plain = [key for key in keys if not SCORE_NAME.fullmatch(key)]
    keys = plain + [key for key in keys if key not in plain] if len(plain) > 1 else keys
    if len(keys) < 2 or any(
        isinstance(found.get(key), list) for found in sample for key in keys[:2]
    ):
        raise source.error(
            'these objects are no edges; give each a "source" and a "target", '
            "or name the ends with --columns"
        )
    rows = [[text_of(found.get(key, "")) for key in keys] for found in sample]
    recur = {row[0] for row in rows} & {row[1] for row in rows}
    if not warn_if_nodes(source, keys, rows) and len(keys) > 2 and not (recur and _lead(rows)):
        source.warn(
            f"'{keys[0]}' and '{keys[1]}' are taken for the ends; "
            "say which keys are with --columns A,B"
        )
    return keys[:2]


def _lead(rows: list[list[str]]) -> bool:
    """Whether the first two columns have more in common than the second and third."""
    first, second, third = ({row[at] for row in rows} for at in range(3))
    return len(first & second) > len(second & third)
