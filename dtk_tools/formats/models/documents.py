"""YAML and JSON as plain lists, maps and scalars that keep their spelling."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from dtk_tools.formats.github import PLAIN_NUMBER
from dtk_tools.formats.markup import Number, read_json
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import is_number

_MOST_NODES = 100_000  # beyond a node for each byte, which only aliases can exceed
_WORDS: dict[str, bool | None] = {
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
    **dict.fromkeys(("null", "Null", "NULL", "~", ""), None),
}
_UNTAGGED = "?"
_TYPED_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("int", "float", "bool", "null")}


class Scalar(NamedTuple):
    text: str
    json: str  # with its type. What a number would misspell, as 3.10, is a string.
    value: str | float | bool | None  # by YAML's core schema, in which 3.10 is 3.1
    line: int = 0


def _scalar(text: str, *, plain: bool, line: int = 0) -> Scalar:
    if plain and text in _WORDS:
        return Scalar(text, json.dumps(_WORDS[text]), _WORDS[text], line)
    number = _as_yaml_number(text) if plain else None
    typed = text if plain and PLAIN_NUMBER.fullmatch(text) else json.dumps(text)
    return Scalar(text, typed, text if number is None else number, line)


def _as_yaml_number(text: str) -> float | None:
    if re.fullmatch(r"[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)", text):
        return float(text.replace(".", ""))
    return as_number(text)


def as_number(text: str) -> float | None:
    """
    >>> as_number("3.10"), as_number("0x10"), as_number("3.1.0")
    (3.1, 16.0, None)
    """
    if re.fullmatch("0x[0-9a-fA-F]{1,16}|0o[0-7]{1,22}", text):
        return float(int(text, 0))
    return float(text) if is_number(text) else None


def read_document(source: Source) -> Any:
    try:
        if re.match(rb'\s*\{\s*"', source.data) and source.suffix not in ("yml", "yaml"):
            return from_json(read_json(source))
        return _from_yaml(source)
    except RecursionError:
        raise source.error("it is nested too deeply, or contains itself; flatten it") from None


def from_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: from_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(from_json, value))
    if isinstance(value, str):
        return _scalar(str(value), plain=isinstance(value, Number))
    return _scalar(json.dumps(value), plain=True)


def _from_yaml(source: Source) -> Any:
    import yaml

    class Loader(yaml.BaseLoader):
        def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
            return _UNTAGGED  # PyYAML's default cannot be told from !!str

    left = _MOST_NODES + len(source.data)

    def plain(node: Any) -> Any:
        nonlocal left
        line = node.start_mark.line + 1
        if (left := left - 1 - len(node.value) // 100) < 0:
            raise source.error("its aliases expand past the limit; write the values out", line)
        if isinstance(node, yaml.ScalarNode):
            typed = node.style is None if node.tag == _UNTAGGED else node.tag in _TYPED_TAGS
            return _scalar(node.value, plain=typed, line=line)
        if isinstance(node, yaml.SequenceNode):
            return [plain(item) for item in node.value]
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            place = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise source.error("a list or a map stands where a key belongs; correct it", place)
            if key.value in entries:
                raise source.error(f"a key is repeated: '{key.value[:40]}'; keep one", place)
            item = plain(value)
            maps = item if isinstance(item, list) else [item]
            if key.value == "<<" and all(isinstance(one, dict) for one in maps):
                for one in maps:  # the first that has a key wins
                    merged |= {name: part for name, part in one.items() if name not in merged}
            else:
                entries[key.value] = item
        return merged | entries

    try:
        root = yaml.compose(source.data.decode(), Loader)
    except yaml.YAMLError as error:
        mark, problem = (
            getattr(error, "problem_mark", None),
            getattr(error, "problem", "a control character"),
        )
        is_rule = re.search(
            rb"(?m)^\s*(-|constraints:)\s*\[[^\]\n]*\]\s*[-+*=<>a-zA-Z]", source.data
        )
        advice = "put a rule in single quotes" if is_rule else "correct it, or use --from"
        raise source.error(
            f"not valid YAML ({problem}); {advice}", mark.line + 1 if mark else 0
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


def line_of(value: Any) -> int:
    return next((scalar.line for scalar in scalars(value)), 0)
