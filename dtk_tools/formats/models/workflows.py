"""Finds the matrix in a YAML or JSON document, which may be a whole GitHub workflow."""

from __future__ import annotations

from typing import Any

from dtk_tools.formats.source import Source
from dtk_tools.formats.unread import not_read


def matrix_in(source: Source, document: Any, job: str | None) -> Any:
    """The document itself, if it has no part that is one."""
    _refuse_gitlab(source, document)
    jobs = _inside(document, "jobs")
    if not isinstance(jobs, dict):
        if job is not None:
            raise source.error("--job is for a workflow, and this has no jobs; leave it out")
        parts = (_inside(document, "strategy", "matrix"), _inside(document, "matrix"))
        return next((part for part in parts if isinstance(part, dict)), document)
    found = {
        name: m for name in jobs if (m := _inside(jobs, name, "strategy", "matrix")) is not None
    }
    if not found:
        raise source.error("no job of this workflow has a matrix; add one under 'strategy'")
    if job is None and len(found) == 1:
        return next(iter(found.values()))
    if job not in found:
        cause = "several jobs have a matrix" if job is None else f"no job '{job}' has a matrix"
        raise source.error(f"{cause}; name one of {', '.join(found)} with --job")
    return found[job]


def _refuse_gitlab(source: Source, document: Any) -> None:
    jobs = [document, *document.values()] if isinstance(document, dict) else []
    if any(_inside(job, "parallel", "matrix") is not None for job in jobs):
        raise not_read(
            "a GitLab pipeline (parallel:matrix)",
            "put one entry of its matrix into a file, with a line such as 'DB: [pg, mysql]' for each variable",
            source.name,
        )


def _inside(value: Any, *path: str) -> Any:
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value
