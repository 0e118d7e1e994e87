"""Sets as JSON: a map from names to lists, or a list of lists."""

from __future__ import annotations

import re

from dtk_tools.formats.markup import read_json
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native._core import Ragged


def is_json(source: Source) -> bool:
    return source.suffix == "json" or bool(re.match(rb'\s*(\{\s*["}]|\[\s*[\[\]{])', source.data))


def read_map(source: Source) -> NamedSets:
    document = read_json(source)
    if isinstance(document, dict) and {"meta", "files"} <= document.keys():
        raise source.error("this is a report of coverage.py; give its data file, .coverage")
    if not isinstance(document, dict | list):
        raise source.error('this JSON has no sets; write them like {"name": ["a", "b"]}')
    if isinstance(document, dict):
        names, lists = Names(list(document)), list(document.values())
    else:
        names, lists = Names.counting(len(document)), document
    sets, number = Ragged(), dict[str, int]()
    for name, members in zip(names, lists, strict=True):
        if not isinstance(members, list) or not all(isinstance(one, str) for one in members):
            raise source.error(
                f"set '{name}' is no list of texts and numbers; write it like [\"a\", 2]"
            )
        sets.append([number.setdefault(str(member), len(number)) for member in members])
    return NamedSets(sets, names, Names(list(number)))
