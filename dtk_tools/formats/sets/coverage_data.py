"""coverage.py's data: each test is the set of the lines, and the branches, that it ran."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dtk_tools.errors import DtkError, counted
from dtk_tools.formats.source import Source
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native._core import Ragged

if TYPE_CHECKING:
    from coverage import CoverageData

_PHASE = re.compile(r"\|(setup|run|teardown)\Z")  # which pytest-cov adds to a test's name


def is_database(source: Source) -> bool:
    return source.raw.startswith(b"SQLite format 3\0")


class TextOrDatabase(Source):
    def _refuse_binary(self) -> None:
        if not is_database(self):
            super()._refuse_binary()


def read_coverage(source: Source, remarks: list[str]) -> NamedSets:
    elements: list[str] = []
    members: dict[str, list[int]] = defaultdict(list)
    for name, contexts in _measured(source):
        for context in contexts:
            members[context].append(len(elements))
        elements.append(name)
    tests: dict[str, set[int]] = defaultdict(set)
    for context in sorted(members):
        tests[_PHASE.sub("", context)].update(members[context])
    outside = tests.pop("", set())
    if not tests:
        raise source.error(
            "this data does not say which test ran what; "
            "measure with pytest --cov-context=test, or with dynamic_context = test_function"
        )
    if outside:
        remarks.append(f"{counted(len(outside), 'element')} ran outside any test, and count as had")
    sets = Ragged(map(sorted, tests.values()))
    return NamedSets(sets, Names([*tests]), Names([*elements]), had_elements=outside)


def _measured(source: Source) -> Iterator[tuple[str, list[str]]]:
    """coverage.py opens only files, and may write to them, so it is given a copy."""
    import sqlite3
    import tempfile

    try:
        from coverage import CoverageData, CoverageException
    except ImportError:
        raise DtkError(
            "this data is read by coverage.py; install it (pip install coverage)"
        ) from None
    if not is_database(source) or b"coverage_schema" not in source.raw:
        raise source.error(
            "this is no data of coverage.py; export a database's table with sqlite3 -csv"
        )
    with tempfile.TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "data"), "wb") as copy:
            copy.write(source.raw)
        try:
            (data := CoverageData(path)).read()
            files = data.measured_files()
            if not all(isinstance(name, str) for name in files | data.measured_contexts()):
                raise ValueError("the name of a file or a test is damaged")
            for file in sorted(files):
                yield from _of_file(data, file)
        except (CoverageException, sqlite3.Error, TypeError, ValueError, LookupError) as error:
            why = str(error).replace(path, source.name)
            raise source.error(f"coverage.py cannot read it ({why}); measure again") from None


def _of_file(data: CoverageData, file: str) -> Iterator[tuple[str, list[str]]]:
    name, lines = file.removeprefix(os.getcwd() + os.sep), data.contexts_by_lineno(file)
    yield from ((f"{name}:{line}", lines[line]) for line in sorted(lines))
    if not data.has_arcs():
        return
    arcs: dict[tuple[int, int], list[str]] = defaultdict(list)
    for context in {context for some in lines.values() for context in some}:
        data.set_query_context(context)
        for arc in data.arcs(file) or ():
            arcs[arc].append(context)
    data.set_query_contexts(None)
    yield from ((f"{name}:{start}->{end}", arcs[start, end]) for start, end in sorted(arcs))
