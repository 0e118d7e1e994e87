"""Suites as dtk-suite writes them in JSON: with figures, as PICT does, or as a GitHub matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from dtk_tools.formats.github import ONLY_INCLUDE
from dtk_tools.formats.source import Source
from dtk_tools.formats.tables import Row
from dtk_tools.instances.model import Model


def is_json_suite(source: Source) -> bool:
    return re.match(rb'\s*(\{\s*"|\[\s*[\[\]])', source.data) is not None


def read_json_suite(source: Source, model: Model) -> tuple[str, list[Row]]:
    """Its format, and its rows below a header."""
    from dtk_tools.formats.markup import read_json
    from dtk_tools.formats.models.documents import as_text, from_json

    document = from_json(read_json(source))
    try:
        if isinstance(document, list):
            format = "pict-json"
            maps = [{cell["key"].text: as_text(cell["value"]) for cell in row} for row in document]
        elif "solutions" in document:
            format, rows = "json", (solution["row"] for solution in document["solutions"])
            maps = [{name: as_text(cell) for name, cell in row.items()} for row in rows]
        else:
            format, maps = "github", list(_jobs(document["include"], model))
    except (LookupError, TypeError, AttributeError):
        raise source.error("this JSON is no suite that dtk-suite writes; name another") from None
    names = list({name: 0 for own in maps for name in own}) or [model.parameters[0].name]
    return format, [Row(0, names), *(Row(0, [own.get(n, "") for n in names]) for own in maps)]


def _jobs(entries: list[dict[str, Any]], model: Model) -> Iterator[dict[str, str]]:
    """Without what the workflow's `include` adds."""
    from dtk_tools.formats.models.documents import as_json, as_text

    own_jobs = [include.keys for include in model.includes if include.rows is None]
    added = {key for include in model.includes for key in include.keys}
    named = {
        p.name: {typed: names[0] for typed, names in zip(p.typed, p.values, strict=False)}
        for p in model.parameters
    }
    for entry in entries:
        typed = {key: as_json(value) for key, value in entry.items()}
        if list(named) == [ONLY_INCLUDE]:
            yield {ONLY_INCLUDE: as_text(entry)}
        elif typed not in own_jobs:
            yield {
                key: named.get(key, {}).get(typed[key], as_text(value))
                for key, value in entry.items()
                if key in named or key not in added
            }
