"""FeatureIDE's configurations, as XML or as a list of names, a file for each."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from dtk_tools.formats.folders import SUFFIXES
from dtk_tools.formats.markup import element_lines, read_xml, xml_root_name
from dtk_tools.formats.models.spellings import Spellings
from dtk_tools.formats.source import Input, Source
from dtk_tools.instances.model import Model, Test

_STATES = {"selected": 1, "unselected": 0}
_Stated = Iterator[tuple[str, int, int]]  # a feature, its value, and the line


def sources_of(file: Input, encoding: str | None) -> list[Source]:
    """The file, or a folder's configurations in the order of their names."""
    if not isinstance(file, str | os.PathLike) or not os.path.isdir(file):
        return [Source.beside(file, encoding)]
    names = sorted(
        name for name in os.listdir(file) if name.lower().endswith((*SUFFIXES.values(),))
    )
    sources = (Source.beside(os.path.join(file, name), encoding) for name in names)
    return [one for one in sources if one.suffix == "config" or not _is_a_model(one)]


def _is_a_model(source: Source) -> bool:
    return not source.is_blank and "featuremodel" in (xml_root_name(source) or "")


def format_of(source: Source, model: Model) -> str | None:
    """None if it is no configuration."""
    if not source.is_blank and xml_root_name(source) is not None:
        return "featureide"
    if source.suffix == "config":
        return "config"
    if source.is_blank or source.suffix in ("csv", "tsv") or not model.has_only_features:
        return None
    names = {parameter.name for parameter in model.parameters}
    lines = (line.strip().strip('"') for _, line in source.lines())
    known = [line in names for line in lines if line[:1] not in ("", "#")]
    return "config" if 2 * sum(known) > len(known) else None


def read_configuration(source: Source, model: Model, *, stale: str) -> Test:
    """`stale` is what to do about an unknown feature: error, warn or ignore."""
    if not model.has_only_features:
        raise source.error("a configuration is for a feature model; give this one a table of rows")
    names, test = Spellings.of_columns(model), Test({}, source.name, 0, closed=True)
    if source.is_blank and stale != "ignore":
        source.warn("this file is empty, so it selects no feature")
    for name, value, line in stated(source, model):
        if (column := names.find(name)) is not None:
            if test.cells.setdefault(column, value) != value:
                raise source.error(f"'{name}' is both selected and unselected; keep one", line)
        elif stale == "warn":
            source.warn(f"unknown feature '{name}', which is skipped", line)
        elif stale == "error":
            advice = names.nearest(name, "remove it")
            raise source.error(
                f"unknown feature '{name}'; {advice} (--stale warn goes on without it)", line
            )
    return test


def stated(source: Source, model: Model) -> _Stated:
    is_xml = format_of(source, model) == "featureide"
    return _in_xml(source) if is_xml else _in_list(source, {p.name for p in model.parameters})


def _in_xml(source: Source) -> _Stated:
    root = read_xml(source, "FeatureIDE XML")
    if root.tag.lower() not in ("configuration", "extendedconfiguration"):
        raise source.error("this XML is no <configuration> of FeatureIDE; leave it out", 1)
    lines = element_lines(source, root)
    for feature in root.iter("feature"):
        for key in ("manual", "automatic"):
            if (state := feature.get(key, "undefined").lower()) in _STATES:
                yield feature.get("name", ""), _STATES[state], lines[feature]
            elif state != "undefined":
                raise source.error(
                    f"'{state}' is none of selected, unselected and undefined; correct it",
                    lines[feature],
                )


def _in_list(source: Source, known: set[str]) -> _Stated:
    for number, line in () if source.is_blank else source.lines():
        if line.strip() in known:
            yield line.strip(), 1, number
        elif not line.lstrip().startswith("#"):
            words = re.findall(r'"([^"]*)"|(\S+)', line)
            yield from ((quoted or bare, 1, number) for quoted, bare in words)
