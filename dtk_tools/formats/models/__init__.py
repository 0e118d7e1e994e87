"""Test models of every format, recognised from their content."""

from __future__ import annotations

import os
import re

from dtk_tools.arguments import require, require_choice
from dtk_tools.errors import InputError
from dtk_tools.formats.markup import xml_root_name
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.models import acts, acts_xml, matrix, numeric, pict, sheet
from dtk_tools.formats.models.existing import read_existing
from dtk_tools.formats.source import Input, Source
from dtk_tools.formats.unread import refuse_text
from dtk_tools.model import Model

FORMATS = ("pict", "acts", "casa", "dimacs", "csv", "tsv", "yaml", "json")
_YAML = (
    rb'\A\s*(\{\s*"|\{\s*\w+\s*:|---)'
    rb"|(?m:^[^:\n#]+:[ \t]*(&\w+[ \t]*)?(\[([^\]\n]*\][ \t]*(#.*)?|[^\]\n]*)$|(#.*)?\n(\s*#.*\n)*\s*(- |\[)))"
)


def read_model(
    file: Input = None,
    *,
    levels: str | None = None,
    format: str | None = None,
    constraints: Input = None,
    existing: Input = None,
    case_sensitive: bool = False,
    text_encoding: str | None = None,
) -> Model:
    """From a file, or from `levels` such as "3^13,2^4". `constraints` and `existing` name files."""
    require("levels", levels, str, None)
    require_choice("model format", format or "pict", FORMATS)
    if levels is not None:
        if file is not None or format is not None:
            raise InputError("--levels is a whole model; leave out either it or the file")
        model = Model.from_levels(numeric.parse_levels(levels))
    else:
        source = Source.open(file, text_encoding)
        format = format or _recognise(source)
        if constraints is not None and format != "casa":
            raise source.error(
                f"--constraints is for CASA models, and this is {format}; leave it out"
            )
        model = _parse(source, format, case_sensitive)
        if format == "casa" and constraints is None:
            constraints = _beside(source)
    if constraints is not None:
        numeric.read_casa_constraints(Source.open(constraints), model)
    if existing is not None:
        model.existing += read_existing(Source.open(existing, text_encoding), model)
    return model


def _parse(source: Source, format: str, case_sensitive: bool) -> Model:
    if format == "pict":
        return pict.read_pict(source, case_sensitive)
    readers = {
        "acts": acts_xml.read_acts_xml if source.data.lstrip()[:1] == b"<" else acts.read_acts,
        "casa": numeric.read_casa,
        "dimacs": numeric.read_feature_model,
        **dict.fromkeys(("csv", "tsv"), sheet.read_sheet),
        **dict.fromkeys(("yaml", "json"), matrix.read_matrix),
    }
    return readers[format](source)


def _recognise(source: Source) -> str:
    data = source.data
    refuse_text(data, source.name)
    root = xml_root_name(source)
    if root == "system" or re.search(rb"(?im)^[ \t]*\[(system|parameters?)\][ \t]*$", data):
        return "acts"
    if re.search(rb"(?im)^[ \t]*p[ \t]+cnf\s", data):
        return "dimacs"
    require_content(source, "model")
    if root is not None or data.lstrip().startswith((b"<?xml", b"<System")):
        raise source.error("this XML is damaged, or no model that we read; export it for ACTS", 1)
    if re.match(rb"\s*\d+\s+[-\d]", data) and b":" not in data and b"," not in data:
        return "casa"
    if re.search(_YAML, data):
        return "yaml"
    return "csv" if _is_sheet(source) else "pict"


def _is_sheet(source: Source) -> bool:
    """PICT also takes a parameter a line with a comma for the colon, which looks like CSV."""
    lines = [text.strip(" ") for _, text in source.lines() if text.strip()[:1] not in ("", "#")]
    if not lines or any(re.match(r"(?i)\s*(\{|(if|not)?[\s(]*\[)", text) for text in lines):
        return False
    if 2 * sum(bool(re.match(r"[^,\t;]*:", text)) for text in lines) > len(lines):
        return False
    if re.search(r"[\t;]", lines[0]) or lines[0].startswith('"'):
        return True
    if sheet.has_parameters_in_rows(source):
        return False
    names = [text.partition(",")[0].strip() for text in lines]
    if source.suffix in ("csv", "tsv") or not all(names) or len(set(names)) < len(names):
        return True
    if len(lines) > 1 and len({name.rstrip("0123456789") for name in names if name[1:]}) > 1:
        source.warn(
            "each line is read as a parameter and its values; "
            "if each column is one use --from csv, and if not, --from pict",
            1,
        )
    return False


def _beside(source: Source) -> str | None:
    stem = os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", source.name))[0]
    for suffix in ("", ".gz", ".bz2", ".xz"):
        if os.path.isfile(path := f"{stem}.constraints{suffix}"):
            return path
    source.warn(
        "no .constraints file beside this CASA model, so it has none; name one with --constraints"
    )
    return None
