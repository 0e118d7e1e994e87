"""From an answer back to cliques, rows, sets or assignments."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

from dtk_tools.arguments import require
from dtk_tools.errors import InputError, counted, log
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions, true_variables
from dtk_tools.problems.graphs.cliques import CliqueDecoder


class Decoder(Protocol):
    extras: dict[str, Any]  # further keys of the decoded answer

    def solutions(self, solutions: Solutions, gains: list[int]) -> Sequence[dict[str, Any]]: ...

    def elements(self, bits: bytes) -> list[Any]:
        """What the soft clauses with a 1 in `bits` stand for."""


class _FormulaDecoder:
    def __init__(self) -> None:
        self.extras: dict[str, Any] = {}

    def solutions(self, solutions: Solutions, gains: list[int]) -> Sequence[dict[str, Any]]:
        return [
            {"gain": gain, "true": solutions.true_variables(at)} for at, gain in enumerate(gains)
        ]

    def elements(self, bits: bytes) -> list[Any]:
        return true_variables(bits)


def decode(
    answer: Answer, *, uncovered: bool = False, whole: bool = False, disjoint: bool = False
) -> Decoded:
    """The object that `decode-solution --format json` prints. `uncovered` adds "missing", and with
    `whole` rows also have the parameters that do not count. With `disjoint` each vertex is in one
    solution."""
    decoded = decode_lazily(answer, uncovered=uncovered, whole=whole, disjoint=disjoint)
    decoded["solutions"] = list(decoded["solutions"])
    for solution in decoded["solutions"]:
        if "row" in solution:
            solution["row"] = dict(solution["row"].items())
    return decoded


def decode_lazily(
    answer: Answer, *, uncovered: bool = False, whole: bool = False, disjoint: bool = False
) -> Decoded:
    """Rows are mappings and their list is a sequence, either of which may be made on demand."""
    require("answer", answer, Answer)
    notes = answer.notes
    kind, is_listed = notes.kind or "wcnf", notes.unfinished is None or notes.missing is not None
    if disjoint and kind != "clique":
        raise InputError(
            "--disjoint is for vertices, and this answer is not to a graph; leave it out"
        )
    try:
        decoder = _decoder(kind, notes, len(answer.missed), whole, disjoint)
        if len(answer.gains) != len(answer.solutions):
            raise ValueError(answer.gains)
        solutions = decoder.solutions(answer.solutions, answer.gains)
        if notes.existing and answer.total == 0 and not notes.keeps_rows:
            solutions = []  # an answer needs a solution, but the existing tests need no further row
        if kind == "clique" and notes.fewest and answer.total == 0:
            solutions = []
        # A set or a clique that has only weights of 0 is not shown.
        is_none = kind != "ca" and answer.solutions and not solutions
        missed = b"1" * len(answer.missed) if is_none else answer.missed
        missing = {"missing": decoder.elements(missed)} if uncovered and is_listed else {}
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            "the 'c dtk' lines do not fit the clauses; rerun the pipeline from its start"
        ) from None
    if disjoint and answer.solutions and not answer.cost and (left := missed.count(b"1")):
        names = counted(left, "vertex", "vertices")
        log.warning("left out %s of weight 0; for all to be in a class, use no weights", names)
    if uncovered and not is_listed:
        log.warning(
            "the uncovered tuples are not listed: the run was stopped, or they are too many"
        )
    elif uncovered and notes.implicit and not notes.implicit.settled:
        log.warning("the run was stopped, so the list may have tuples that no legal row has")
    k, fewest = answer.k, notes.fewest
    if fewest and fewest.reached and not solutions:
        k, fewest = 0, fewest._replace(k_bound=0)
    return {
        "kind": kind,
        "k": k,
        "status": answer.status,
        "total": answer.total,
        "covered": answer.covered,
        "uncovered": answer.cost,
        "bound": answer.bound,
        **(fewest._asdict() if fewest else {}),
        "solutions": solutions,
        **decoder.extras,
        **missing,
    }


def _decoder(kind: object, notes: Notes, num_soft: int, whole: bool, disjoint: bool) -> Decoder:
    if kind == "clique":
        return CliqueDecoder(notes, num_soft, disjoint=disjoint)
    if kind == "ca":
        from dtk_tools.problems.models.row_decoder import RowDecoder

        return RowDecoder(notes, whole=whole)
    if kind == "sets":
        from dtk_tools.problems.sets import SetDecoder

        return SetDecoder(notes, num_soft)
    if kind == "wcnf":
        return _FormulaDecoder()
    raise InputError(f"instances of kind '{kind}' are unknown here; upgrade dtk-tools")
