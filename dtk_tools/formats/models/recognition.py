"""Which format a test model has, from its content."""

from __future__ import annotations

import re

from dtk_tools.formats.markup import xml_root_name
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.models.orientation import Reading, sheet_or_pict
from dtk_tools.formats.models.pict import Dialect
from dtk_tools.formats.source import Source
from dtk_tools.formats.unread import refuse_text

_COMMENT = rb"//.*|/\*(?s:.*?)\*/"
_UVL = rb"(?m)(^|\*/[ \t]*)features(?:[ \t]|%s)*+\n(?:\s*+(?:%s))*+\s*[ \t]\S" % (
    _COMMENT,
    _COMMENT,
)
_YAML = (
    rb'\A\s*(\{\s*"|\{\s*\w+\s*:|---)|(?m:^jobs:[ \t]*(#.*)?$)'
    rb"|(?m:^[^:\n#]+:[ \t]*(&\w+[ \t]*)?(\[([^\]\n]*\][ \t]*(#.*)?|[^\]\n]*)$|(#.*)?\n(\s*#.*\n)*\s*(- |\[)))"
)


def recognise(source: Source, dialect: Dialect) -> Reading:
    format = _by_its_marks(source)
    return Reading(format) if format else sheet_or_pict(source, dialect)


def _by_its_marks(source: Source) -> str | None:
    data = source.data
    refuse_text(data, source.name)
    root = xml_root_name(source)
    if root == "system" or re.search(rb"(?im)^[ \t]*\[(system|parameters?)\][ \t]*$", data):
        return "acts"
    if re.search(rb"(?im)^[ \t]*p[ \t]+cnf\s", data):
        return "dimacs"
    if root in ("featuremodel", "extendedfeaturemodel"):
        return "featureide"
    if re.search(_UVL, data):
        return "uvl"
    require_content(source, "model")
    if root is not None or data.lstrip().startswith((b"<?xml", b"<System")):
        raise source.error("this XML is damaged, or no model that we read; export it for ACTS", 1)
    if re.match(rb"\s*\d+\s+[-\d]", data) and b":" not in data and b"," not in data:
        return "casa"
    if re.search(rb"(?m)^constraints:[ \t]*[|>][-+]?[ \t]*(#.*)?$", data):
        return "yaml"
    if source.suffix in ("yml", "yaml", "json") and re.search(rb"(?m):[ \t]*([\[{]|$)", data):
        return "yaml"
    return "yaml" if re.search(_YAML, data) and not _has_brackets_as_text(source) else None


def _has_brackets_as_text(source: Source) -> bool:
    """Values such as [empty] look like lists, but the lines around them are not YAML's."""
    data = source.data
    if re.match(rb"\s*(\{|---)", data) or re.search(
        rb"(?m)^[^#\n:]+:[ \t]*(&\w+[ \t]*)?(#.*)?$", data
    ):
        return False
    if source.suffix in ("csv", "tsv") or re.search(rb"(?m)^[^#\n:]*\[[^\n:]*;[ \t]*$", data):
        return True
    values = re.findall(rb"(?m)^[^\s#:\-][^:\n]*:[ \t]*(\S.*)", data)
    plain = [text for text in values if text[:1] not in b"[{&*|>!"]
    return bool(plain) and (any(b"," in text for text in plain) or b"," not in b"".join(values))
