"""The answer stream: the MaxSAT Evaluation's `o`, `s` and `v` lines behind our notes."""

from __future__ import annotations

import re

from dtk_tools import limits
from dtk_tools.arguments import (
    require,
)
from dtk_tools.formats import comments
from dtk_tools.formats.implicit_graph import as_vertices, from_vertices, lists_vertices
from dtk_tools.formats.misplaced import content_of, require_content
from dtk_tools.formats.sink import Target, open_sink
from dtk_tools.formats.source import Input, Source
from dtk_tools.instances.answer import Answer, Status
from dtk_tools.instances.bitmaps import pack_bits, pack_bytes, unpack_bits, unpack_bytes
from dtk_tools.instances.expanding import Expansion
from dtk_tools.instances.formula import Solution

STATUS_LINES: dict[Status, bytes] = {
    "optimal": b"OPTIMUM FOUND",
    "feasible": b"SATISFIABLE",
    "unsatisfiable": b"UNSATISFIABLE",
    "unknown": b"UNKNOWN",
}
_TAG = re.compile(rb"\s*(\S*)\s*")
_OWN_NOTES = ("format", "answer", "gains", "missed")


def write_answer(
    answer: Answer, file: Target = None, *, expansion: Expansion | None = None
) -> None:
    """With `expansion`, the `v` lines come in an order that satisfies its ordering clauses."""
    require("answer", answer, Answer)
    require("expansion", expansion, Expansion, None)
    copies = answer.solutions + answer.solutions[-1:] * (answer.k - len(answer.solutions))
    if expansion is not None:
        copies = expansion.arrange(answer.solutions)
    implicit, listing = "implicit" in answer.notes, lists_vertices(answer.notes)
    line_of = {id(solution): at for at, solution in reversed(list(enumerate(copies, 1)))}
    summary = {
        "k": answer.k,
        "vars": answer.num_vars,
        "soft": len(answer.missed),
        "total": answer.total,
        "bound": answer.bound,
        "instance": answer.fingerprint,
    }
    notes = {
        "answer": summary,
        "kind": "wcnf",
        **answer.notes,
        "gains": [
            [line_of[id(s)], gain] for s, gain in zip(answer.solutions, answer.gains, strict=True)
        ],
        "missed": (pack_bytes if implicit else pack_bits)(answer.missed),
    }
    with open_sink(file) as stream:
        stream.writelines(
            comments.comment_lines(notes, 2 if implicit or listing or answer.k == 0 else 1)
        )
        if copies or answer.k == 0:
            stream.write(b"o %d\n" % answer.cost)
        stream.write(b"s %s\n" % STATUS_LINES[answer.status])
        for solution in map(as_vertices, copies) if listing else copies:
            stream.writelines((b"v " if solution else b"v", solution, b"\n"))


def read_answer(file: Input = None) -> Answer:
    """Reads an answer that one of our commands wrote."""
    return parse_answer(Source.open(file))


def is_own_answer(source: Source) -> bool:
    words = source.data[:200].lower().split()
    return words[:3] == [b"c", b"dtk", b"format"] or comments.FIRST_LINE.startswith(source.data)


def parse_answer(source: Source) -> Answer:
    foreign = not is_own_answer(source)
    require_content(source, "answer", unsure=foreign)
    if foreign:
        if content_of(source) == "answer" or source.data.startswith((b"c ", b"o ", b"v ")):
            raise source.error("this is a solver's own output; name its input with --instance FILE")
        raise source.error(
            "this is no answer; give the output of dtk-solve, memkc or run-maxsat", 1
        )
    lines = _lines_by_tag(source)
    notes = comments.parse_comments(source, lines[b"c"])
    k, num_vars, soft, total, bound = comments.whole_numbers(
        source, notes, "answer",
        k=limits.MAX_K, vars=limits.MAX_VARIABLES, soft=2**31, total=2**64, bound=2**64,
    )  # fmt: skip
    try:
        ((_, claim),) = lines[b"s"]
        (status,) = (
            name for name, text in STATUS_LINES.items() if text.split() == claim.upper().split()
        )
        copies = [bits for _, bits in lines[b"v"]]
        if lists_vertices(notes):
            limits.require_k(max(1, len(copies)), num_vars)
            copies = [from_vertices(text, num_vars) for text in copies]
        solutions, gains = _ranked(copies, notes["gains"])
        missed = (unpack_bytes if "implicit" in notes else unpack_bits)(notes["missed"], soft)
        answer = Answer(
            k, status, total, bound, solutions, gains, missed,
            num_vars, notes["answer"]["instance"],
            {key: note for key, note in notes.items() if key not in _OWN_NOTES},
        )  # fmt: skip
        costs = [int(text) for _, text in lines[b"o"]]
        if _is_whole(answer, copies, costs):
            return answer
    except (ValueError, TypeError, LookupError, AttributeError):
        pass
    raise comments.cut_short(source, source.data.count(b"\n", 0, -1) + 1)


def _lines_by_tag(source: Source) -> dict[bytes, list[tuple[int, bytes]]]:
    """Our comments whole, and the other lines without their tag."""
    found: dict[bytes, list[tuple[int, bytes]]] = {b"c": [], b"o": [], b"s": [], b"v": []}
    data, start, number = source.data, 0, 0
    while start < len(data):
        end, number = data.find(b"\n", start) % (len(data) + 1), number + 1
        head = _TAG.match(data, start, end)
        assert head
        tag, text, start = head[1].lower() or b"c", data[head.end() : end].rstrip(), end + 1
        if tag not in found:
            raise source.error(
                "expected a line that starts with c, o, s or v; remove this one", number
            )
        if tag != b"c":
            found[tag].append((number, text))
        elif text[:4].lower().split() == [b"dtk"]:
            found[tag].append((number, b"c " + text))
    return found


def _ranked(copies: list[Solution], ranking: list[list[int]]) -> tuple[list[Solution], list[int]]:
    if any(type(gain) is not int or gain < 0 or line < 1 for line, gain in ranking):
        raise ValueError(ranking)
    return [copies[line - 1] for line, _ in ranking], [gain for _, gain in ranking]


def _is_whole(answer: Answer, copies: list[Solution], costs: list[int]) -> bool:
    if answer.status in ("unsatisfiable", "unknown"):
        return not copies and not costs
    return (
        len(copies) == answer.k
        and bool(answer.solutions) == bool(answer.k)
        and (
            lists_vertices(answer.notes)
            or all(
                len(bits) == answer.num_vars and not bits.translate(None, b"01") for bits in copies
            )
        )
        and costs == [answer.cost]
        and answer.bound <= answer.cost
        and (answer.status == "optimal") == (answer.bound == answer.cost)
    )
