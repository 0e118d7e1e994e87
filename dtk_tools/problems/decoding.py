"""From an answer back to cliques, rows or assignments."""

from __future__ import annotations

from typing import Any, Protocol

from dtk_tools.arguments import (
    require,
)
from dtk_tools.errors import InputError, log
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.formula import Notes, Solution, true_variables
from dtk_tools.problems.graphs.cliques import CliqueDecoder


class Decoder(Protocol):
    extras: dict[str, Any]  # further keys of the decoded answer

    def solution(self, solution: Solution) -> dict[str, Any]: ...

    def elements(self, bits: bytes) -> list[Any]:
        """What the soft clauses with a 1 in `bits` stand for."""


class _FormulaDecoder:
    def __init__(self) -> None:
        self.extras: dict[str, Any] = {}

    def solution(self, solution: Solution) -> dict[str, Any]:
        return {"true": true_variables(solution)}

    def elements(self, bits: bytes) -> list[Any]:
        return true_variables(bits)


def decode(answer: Answer, *, uncovered: bool = False, whole: bool = False) -> Decoded:
    """The object that `decode-solution --format json` prints. `uncovered` adds "missing", and with
    `whole` rows also have the parameters that do not count."""
    decoded = decode_lazily(answer, uncovered=uncovered, whole=whole)
    for solution in decoded["solutions"]:
        if "row" in solution:
            solution["row"] = dict(solution["row"].items())
    return decoded


def decode_lazily(answer: Answer, *, uncovered: bool = False, whole: bool = False) -> Decoded:
    """Rows are mappings, but need not be dicts."""
    require("answer", answer, Answer)
    kind = answer.notes.get("kind", "wcnf")
    try:
        decoder = _decoder(kind, answer.notes, len(answer.missed), whole)
        solutions = [
            {"gain": gain, **decoder.solution(solution)}
            for solution, gain in zip(answer.solutions, answer.gains, strict=True)
        ]
        if "existing" in answer.notes and answer.total == 0 and not answer.notes.get("keeps_rows"):
            solutions = []  # an answer needs a solution, but the existing tests need no further row
        fewest = answer.notes.get("fewest")
        if fewest:
            fewest = {
                "cover": fewest["cover"] + 0,
                "reached": bool(fewest["reached"]),
                "k_bound": int(fewest["k_bound"]),
            }
        is_listed = "unfinished" not in answer.notes
        missing = {"missing": decoder.elements(answer.missed)} if uncovered and is_listed else {}
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            "the 'c dtk' lines do not fit the clauses; rerun the pipeline from its start"
        ) from None
    if uncovered and not is_listed:
        log.warning(
            "the run was stopped before it had listed the uncovered tuples; allow more time"
        )
    return {
        "kind": kind,
        "k": answer.k,
        "status": answer.status,
        "total": answer.total,
        "covered": answer.covered,
        "uncovered": answer.cost,
        "bound": answer.bound,
        **(fewest or {}),
        "solutions": solutions,
        **decoder.extras,
        **missing,
    }


def _decoder(kind: object, notes: Notes, num_soft: int, whole: bool) -> Decoder:
    if kind == "clique":
        return CliqueDecoder(notes, num_soft)
    if kind == "ca":
        from dtk_tools.problems.models.row_decoder import RowDecoder

        return RowDecoder(notes, whole=whole)
    if kind == "wcnf":
        return _FormulaDecoder()
    raise InputError(f"instances of kind '{kind}' are unknown here; upgrade dtk-tools")
