"""How dtk-suite --keep writes: what has not changed stays as it was, to the byte."""

from __future__ import annotations

import json
import os
from argparse import Namespace

from dtk_tools.cli import showing
from dtk_tools.errors import InputError
from dtk_tools.formats import folders
from dtk_tools.formats.sink import is_special, open_sink
from dtk_tools.formats.source import Source
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.answer import Answer
from dtk_tools.problems.models.updating import Update


def _is_output(path: str | None, options: Namespace) -> bool:
    if path is None or options.output is None or is_special(options.output):
        return False
    return os.path.realpath(path) == os.path.realpath(str(options.output))


def require_no_loss(options: Namespace) -> None:
    is_list = options.uncovered and options.format != "json"
    is_other = is_list or options.statistics or options.why or options.format in ("text", "dot")
    if is_other and _is_output(options.keep, options):
        raise InputError("the suite would be replaced by what is none; leave out -o", options.keep)
    for path in (options.file, *options.constraints, *options.existing):
        if _is_output(path, options):
            raise InputError("-o would replace this input; to update a suite, use --keep", path)


def rewrite(update: Update, decoded: Decoded, answer: Answer, options: Namespace) -> None:
    if options.format in folders.SUFFIXES and update.old.format in folders.SUFFIXES:
        return _rewrite_folder(update, decoded, options)
    if options.format != update.old.format or options.uncovered:
        return showing.write(decoded, answer, options)
    (old,) = update.old.files.values()
    is_same = update.is_same
    if options.format not in ("csv", "tsv"):
        is_same = options.format != "json" and json.loads(Source(old).data) == json.loads(
            str(*showing.lines(decoded, answer, options))
        )
    if not is_same:
        return showing.write(decoded, answer, options)
    with open_sink(options.output) as file:
        file.write(old)


def _rewrite_folder(update: Update, decoded: Decoded, options: Namespace) -> None:
    old = {os.path.basename(path): raw for path, raw in update.old.files.items()}
    names, solutions = list(old), decoded["solutions"]
    given, untouched = [names[origin] for origin in update.origins], update.untouched
    if options.format != update.old.format:
        stems = (os.path.splitext(name)[0] for name in given)
        given, untouched = [stem + folders.SUFFIXES[options.format] for stem in stems], set()
    format_of = {suffix: format for format, suffix in folders.SUFFIXES.items()}
    files = {
        name: folders.as_configuration(
            solution["row"], format_of.get(os.path.splitext(name)[1], options.format)
        )
        for name, solution in zip(
            folders.file_names(given, len(solutions), options.format), solutions, strict=True
        )
    }
    files |= {names[origin]: old[names[origin]] for origin in untouched}
    folders.write_folder(options.output, files, names if _is_output(options.keep, options) else ())
