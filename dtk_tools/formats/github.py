"""Rows as the matrix of a GitHub Actions job."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence

from dtk_tools.errors import InputError, log
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.notes import Matched, Matrix, Notes

_MOST_JOBS = 256
# Numbers that read the same once they have been numbers, unlike 3.10 and 007.
PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{0,9}[1-9])?")
ONLY_INCLUDE = "include"  # the one parameter of a matrix without axes; its values are whole jobs


def as_matrix(decoded: Decoded, notes: Notes) -> str:
    """One line of JSON, which is YAML too. Every value below is a piece of JSON text."""
    if decoded["kind"] != "ca":
        raise InputError("--format github is for test rows, and this answer has none; use json")
    try:
        typed, matrix = _typed_values(notes), notes.matrix or Matrix({}, [])
        cells = [dict(solution["row"].items()) for solution in decoded["solutions"]]
        rows = [
            {name: typed.get(name, {}).get(cell) or json.dumps(cell) for name, cell in row.items()}
            for row in cells
        ]
        if decoded["parameters"] == [ONLY_INCLUDE] and notes.matrix:
            jobs = [row[ONLY_INCLUDE] for row in rows]
        elif matrix.matched is None:
            jobs = list(map(_as_object, _with_unmatched_includes(rows, matrix.include)))
        else:
            jobs = list(map(_as_object, _with_includes(rows, cells, matrix.matched)))
        json.loads(text := f'{{"include":[{",".join(jobs)}]}}')
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError("the 'c dtk' lines do not fit the rows; rerun the pipeline") from None
    if len(jobs) > _MOST_JOBS:
        log.warning("GitHub runs at most %d jobs, and these are %d; use -k", _MOST_JOBS, len(jobs))
    return text


def _as_object(job: Mapping[str, str]) -> str:
    return "{" + ",".join(f"{json.dumps(name)}:{value}" for name, value in job.items()) + "}"


def _typed_values(notes: Notes) -> dict[str, dict[str, str]]:
    """A model without types gets booleans or numbers where all values of a parameter are such."""
    typed: dict[str, dict[str, str]] = {}
    for name, values in notes.shown + (notes.hidden or []):
        texts = [
            text for value in values for text in ([value] if isinstance(value, str) else value)
        ]
        if notes.matrix:
            typed[name] = dict(zip(texts, notes.matrix.typed[name], strict=True))
        elif all(text.lower() in ("true", "false") for text in texts):
            typed[name] = {text: text.lower() for text in texts}
        elif all(map(PLAIN_NUMBER.fullmatch, texts)):
            typed[name] = {text: text for text in texts}
    return typed


def _with_includes(
    rows: list[dict[str, str]],
    cells: list[dict[str, str]],
    includes: Sequence[Matched],
) -> list[dict[str, str]]:
    """`cells` has the same rows as text. A later entry overwrites what an earlier one added."""
    added: list[dict[str, str]] = [{} for _ in rows]
    for row, own in zip(cells, added, strict=True):
        spelled: dict[str, str] = {}  # keys ignore case
        for wanted, keys in includes:
            if wanted is not None and all(row[name] in wanted[name] for name in wanted):
                own |= {spelled.setdefault(key.lower(), key): keys[key] for key in keys}
    jobs = [row | own for row, own in zip(rows, added, strict=True)]
    return jobs + [keys for wanted, keys in includes if wanted is None]


def _with_unmatched_includes(
    rows: list[dict[str, str]], includes: Sequence[Mapping[str, str]]
) -> list[dict[str, str]]:
    """Older streams have the entries only as they were written. One that fits no row is a job."""
    jobs = [dict(row) for row in rows]
    for entry in includes:
        fitting = [
            job
            for row, job in zip(rows, jobs, strict=False)
            if all(row.get(name, value) == value for name, value in entry.items())
        ]
        for job in fitting:
            job.update(entry)
        if not fitting:
            jobs.append(dict(entry))
    return jobs
