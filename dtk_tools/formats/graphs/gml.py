"""GML. Our own reader, since networkx refuses valid files for attributes that we do not need."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html.entities import name2codepoint

from dtk_tools.errors import InputError
from dtk_tools.formats.graphs.labelled import NAMING, Labelled
from dtk_tools.formats.graphs.parsed import Choices, Parsed
from dtk_tools.formats.source import Source

_TOKEN = re.compile(r'#.*|("[^"]*"|[\[\]"]|[^\s\[\]"]+)')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9a-fA-F]{1,6})|(\w+));")


def read_gml(source: Source, choices: Choices) -> Parsed:
    graph, graphs = Labelled(source, "GML"), 0
    for path, entries in _lists(source):
        if path == ["graph", "node"]:
            if (key := entries.pop("id", None)) in graph.attributes:
                raise source.error(f"not valid GML: two vertices have the id {key}; change one")
            graph.add_vertex(key, entries)
        elif path == ["graph", "edge"]:
            graph.add_edge(entries.pop("source", None), entries.pop("target", None), entries)
        elif path == ["graph"]:
            graph.directed, graphs = entries.get("directed") == "1", graphs + 1
    if graphs != 1:
        raise source.error(f"not valid GML: {graphs} graphs; give one, or use --from")
    graph.require_declared_ends()
    return graph.parsed(choices, NAMING)


def _lists(source: Source) -> Iterator[tuple[list[str], dict[str, str]]]:
    """The plain entries of each list as it closes, with the keys that lead to it."""
    text = source.data.decode()

    def damaged(what: str, place: int) -> InputError:
        line = text.count("\n", 0, place) + 1
        return source.error(f"not valid GML ({what}); correct it, or use --from", line)

    path: list[str] = []
    entries: list[dict[str, str]] = [{}]
    key = None
    for found in _TOKEN.finditer(text):
        if (token := found[1]) is None:
            continue
        if key is None and token == "]" and path:
            yield path, entries.pop()
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token in ("]", '"'):
            raise damaged(f"unexpected {token[:30]}", found.start())
        else:
            if token == "[":
                path.append(key.lower())
                entries.append({})
            else:
                entries[-1][key] = _value(token)
            key = None
    if path or key:
        raise damaged("it ends early", len(text.rstrip()))


def _value(token: str) -> str:
    if token[0] == '"':
        return _ENTITY.sub(_character, token[1:-1])
    return str(int(token)) if re.fullmatch(r"[-+]?[0-9]{1,30}", token) else token


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = (
        name2codepoint.get(name, -1) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    )
    return chr(code) if 0 <= code < 0xD800 or 0xE000 <= code < 0x110000 else entity[0]
