"""XML and JSON documents, for the readers of graphs and models."""

from __future__ import annotations

import json
import re
from typing import TYPE_CHECKING, Any

from dtk_tools.formats.source import Source

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


class Number(str):
    """A JSON number as it was typed, so that 3.10 is not 3.1."""


def xml_root_name(source: Source) -> str | None:
    """In lower case and without its namespace. None if the text is no XML."""
    prolog = rb"\s|<\?(?s:.*?)\?>|<!--(?s:.*?)-->|<![^\[>]*+(?:\[(?s:.*?)\]\s*)?>"
    found = re.match(rb"(?:%s)*+<(?:\w+:)?([A-Za-z_][\w.-]*)[\s>/]" % prolog, source.data[:100_000])
    closes = found and re.search(rb"(/>|</[\w:.-]+\s*>|-->)", source.data)
    return found[1].decode().lower() if found and closes else None


def read_xml(source: Source, format: str) -> Element:
    """The root, with namespaces taken off all tags."""
    from xml.etree import ElementTree

    data = source.data
    if (entity := data.find(b"<!ENTITY")) >= 0:
        line = data.count(b"\n", 0, entity) + 1
        raise source.error("XML entities are not expanded; remove their declarations", line)
    try:
        root = ElementTree.fromstring(_undeclared(data))
    except ElementTree.ParseError as error:
        raise source.error(f"not valid {format} ({error}); correct it", error.position[0]) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _undeclared(data: bytes) -> bytes:
    """The text is UTF-8 by now, whatever it says. Lines keep their numbers."""
    return re.sub(rb"\A\s*<\?xml[^>]*>", lambda found: b"\n" * found[0].count(b"\n"), data)


def element_lines(source: Source, root: Element) -> dict[Element, int]:
    """Where each element starts. `root` is as `read_xml` gave it."""
    from xml.parsers import expat

    parser, lines = expat.ParserCreate(), list[int]()
    parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
    parser.Parse(_undeclared(source.data), True)
    return dict(zip(root.iter(), lines, strict=True))


def read_json(source: Source) -> Any:
    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            twice = next(key for at, key in enumerate(keys[1:]) if key == keys[at])
            raise source.error(f"the key '{twice}' stands twice in one object; keep one")
        return found

    try:
        return json.loads(
            source.data, parse_float=Number, parse_int=Number, parse_constant=Number,
            object_pairs_hook=distinct,
        )  # fmt: skip
    except json.JSONDecodeError as error:
        raise source.error(f"not valid JSON ({error.msg}); correct it", error.lineno) from None
    except RecursionError:
        raise source.error("the JSON is nested too deeply; flatten it") from None
