"""Test models of every format, recognised from their content."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from typing import NamedTuple

from dtk_tools import arguments
from dtk_tools.errors import InputError, log
from dtk_tools.formats.models import configurations, numeric, pict, sheet
from dtk_tools.formats.models.combinations import add_preferences
from dtk_tools.formats.models.existing import read_existing
from dtk_tools.formats.models.orientation import Reading
from dtk_tools.formats.models.recognition import recognise
from dtk_tools.formats.source import Input, Source
from dtk_tools.instances.model import Model, Test

FORMATS = (
    "pict",
    "acts",
    "casa",
    "dimacs",
    "csv",
    "tsv",
    "rows",
    "yaml",
    "json",
    "uvl",
    "featureide",
)
FEATURES = ("all", "concrete", "leaves")
_ONLY_FOR = {
    "features": ("feature models", "dimacs", "uvl", "featureide"),
    "job": ("workflows", "yaml", "json"),
}


def read_model(
    file: Input = None,
    *,
    levels: str | None = None,
    format: str | None = None,
    constraints: Input = None,
    existing: Input = None,
    case_sensitive: bool = False,
    text_encoding: str | None = None,
    require: Input = None,
    stale: str = "error",
    features: str | None = None,
    job: str | None = None,
    prefer: str | None = None,
) -> Model:
    """From a file, or from `levels` such as "3^13,2^4". The arguments are ca2dtk's options."""
    options = ModelOptions(
        levels,
        format,
        [] if constraints is None else [constraints],
        [] if existing is None else [existing],
        case_sensitive,
        text_encoding,
        [] if require is None else [require],
        stale,
        features,
        job,
        prefer,
    )
    return read_with(file, options)


class ModelOptions(NamedTuple):
    levels: str | None
    format: str | None
    constraints: Sequence[Input]
    existing: Sequence[Input]
    case_sensitive: bool
    text_encoding: str | None
    require: Sequence[Input]
    stale: str
    features: str | None
    job: str | None
    prefer: str | None
    dialect: pict.Dialect = pict.Dialect()


def read_with(file: Input, options: ModelOptions) -> Model:
    arguments.require("levels", options.levels, str, None)
    arguments.require("job", options.job, str, None)
    arguments.require_choice("model format", options.format or "pict", FORMATS)
    arguments.require_choice("stale", options.stale, ("error", "warn"))
    arguments.require_choice("features", options.features or "all", FEATURES)
    arguments.require("prefer", options.prefer, str, None)
    constraints, format = options.constraints, "casa"
    if options.levels is not None:
        if file is not None or options.format is not None:
            raise InputError("--levels is a whole model; leave out either it or the file")
        model = Model.from_levels(numeric.parse_levels(options.levels))
    else:
        source = Source.open(file, options.text_encoding)
        reading = Reading(options.format) if options.format else recognise(source, options.dialect)
        format = reading.format
        for option, formats in _ONLY_FOR.items():
            if getattr(options, option) not in (None, "all") and format not in formats[1:]:
                raise source.error(
                    f"--{option} is for {formats[0]}, and this is {format}; leave it out"
                )
        model = _parse(source, format, options)
        reading.tell(source, model)
        if format == "casa" and not constraints and (beside := _beside(source)):
            constraints = [beside]
    for rules in constraints:
        _add_constraints(Source.beside(rules, options.text_encoding), model, format, options)
    if options.prefer is not None:
        add_preferences(options.prefer, model, "--prefer")
    for files, tests in ((options.existing, model.existing), (options.require, model.required)):
        for rows in files:
            tests += _read_tests(rows, model, options)
    return model


def _add_constraints(source: Source, model: Model, format: str, options: ModelOptions) -> None:
    if not re.fullmatch(rb"\s*\d[^\[]*", source.data):
        pict.add_pict_rules(source, source.lines(), model, options.case_sensitive)
    elif format == "casa":
        numeric.read_casa_constraints(source, model)
    else:
        raise source.error(
            f"constraints in CASA's format are for CASA models, and this is {format}; "
            "write them in PICT's language"
        )


def _read_tests(file: Input, model: Model, options: ModelOptions) -> Iterator[Test]:
    if not (sources := configurations.sources_of(file, options.text_encoding)):
        log.warning("%s: this folder has no .xml or .config file, so it has no row", file)
    for source in sources:
        if configurations.format_of(source, model):
            yield configurations.read_configuration(source, model, stale=options.stale)
        else:
            yield from read_existing(source, model, lenient=options.stale == "warn")


def _parse(source: Source, format: str, options: ModelOptions) -> Model:
    def reader(module: str, function: str) -> Callable[..., Model]:
        found: Callable[..., Model] = getattr(import_module(f"{__name__}.{module}"), function)
        return found

    if format == "pict":
        return pict.read_pict(source, options.case_sensitive, options.dialect)
    if format == "casa":
        return numeric.read_casa(source)
    if format == "dimacs":
        return numeric.read_feature_model(source, options.features)
    if format == "acts":
        module = "acts_xml" if source.data.lstrip()[:1] == b"<" else "acts"
        return reader(module, f"read_{module}")(source)
    if format in ("uvl", "featureide"):
        return reader(format, f"read_{format}")(source, options.features or "concrete")
    if format in ("csv", "tsv", "rows"):
        return sheet.read_sheet(
            source, by_rows=format == "rows", case_sensitive=options.case_sensitive
        )
    return reader("matrix", "read_matrix")(source, options.job, options.case_sensitive)


def _beside(source: Source) -> str | None:
    stem = os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", source.name))[0]
    for suffix in ("", ".gz", ".bz2", ".xz"):
        if os.path.isfile(path := f"{stem}.constraints{suffix}"):
            return path
    source.warn(
        "no .constraints file beside this CASA model, so it has none; name one with --constraints"
    )
    return None
