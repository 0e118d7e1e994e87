"""YAML and JSON as plain lists, maps and scalars that keep their spelling."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from dtk_tools.formats.github import PLAIN_NUMBER
from dtk_tools.formats.markup import Number, read_json
from dtk_tools.formats.source import Source

_MOST_NODES = 100_000  # beyond a node for each byte, which only aliases can exceed


class Scalar(NamedTuple):
    text: str
    json: str  # with its type. What a number would misspell, as 3.10, is a string.
    line: int = 0


def _scalar(text: str, *, plain: bool, line: int = 0) -> Scalar:
    if plain and (PLAIN_NUMBER.fullmatch(text) or text in ("true", "false", "null")):
        return Scalar(text, text, line)
    if plain and text in ("True", "False", "TRUE", "FALSE"):
        return Scalar(text, text.lower(), line)
    return Scalar(text, json.dumps(text), line)


def read_document(source: Source) -> Any:
    try:
        if re.match(rb'\s*\{\s*"', source.data) and source.suffix not in ("yml", "yaml"):
            return _from_json(read_json(source))
        return _from_yaml(source)
    except RecursionError:
        raise source.error("it is nested too deeply, or contains itself; flatten it") from None


def _from_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _from_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_from_json, value))
    if isinstance(value, str):
        return _scalar(str(value), plain=isinstance(value, Number))
    return _scalar(json.dumps(value), plain=True)


def _from_yaml(source: Source) -> Any:
    import yaml

    left = _MOST_NODES + len(source.data)

    def plain(node: Any) -> Any:
        nonlocal left
        line = node.start_mark.line + 1
        if (left := left - 1 - len(node.value) // 100) < 0:
            raise source.error("its aliases expand past the limit; write the values out", line)
        if isinstance(node, yaml.ScalarNode):
            return _scalar(node.value, plain=node.style is None, line=line)
        if isinstance(node, yaml.SequenceNode):
            return [plain(item) for item in node.value]
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.value in entries:
                raise source.error(
                    "a key is repeated, or is no text; correct it", key.start_mark.line + 1
                )
            item = plain(value)
            if key.value == "<<" and isinstance(item, dict):
                merged |= item
            else:
                entries[key.value] = item
        return merged | entries

    try:
        root = yaml.compose(source.data.decode(), yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark, problem = (
            getattr(error, "problem_mark", None),
            getattr(error, "problem", "a control character"),
        )
        raise source.error(
            f"not valid YAML ({problem}); correct it, or use --from", mark.line + 1 if mark else 0
        ) from None
    return {} if root is None else plain(root)


def as_json(value: Any) -> str:
    if isinstance(value, Scalar):
        return value.json
    if isinstance(value, list):
        return f"[{','.join(map(as_json, value))}]"
    return "{" + ",".join(f"{json.dumps(key)}:{as_json(item)}" for key, item in value.items()) + "}"


def as_text(value: Any) -> str:
    return value.text if isinstance(value, Scalar) else as_json(value)


def scalars(value: Any) -> Iterator[Scalar]:
    if isinstance(value, Scalar):
        yield value
    else:
        for item in value.values() if isinstance(value, dict) else value:
            yield from scalars(item)
