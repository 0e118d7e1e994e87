"""The answer stream: the MaxSAT Evaluation's `o`, `s` and `v` lines behind our notes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dtk_tools import limits
from dtk_tools.arguments import require
from dtk_tools.errors import log
from dtk_tools.formats import comments
from dtk_tools.formats.misplaced import content_of, require_content
from dtk_tools.formats.sink import Target, open_sink
from dtk_tools.formats.source import Input, Source
from dtk_tools.instances.answer import Answer, Status
from dtk_tools.instances.bitmaps import pack_bits, pack_bytes, unpack_bits, unpack_bytes
from dtk_tools.instances.expanding import Expansion, filled_up
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions

STATUS_LINES: dict[Status, bytes] = {
    "optimal": b"OPTIMUM FOUND",
    "feasible": b"SATISFIABLE",
    "unsatisfiable": b"UNSATISFIABLE",
    "unknown": b"UNKNOWN",
}
_MOST_DIGITS_OF_SETS = 10_000_000  # nearly all are 0
_MANY_DIGITS = 100_000_000
_TAG = re.compile(rb"\s*(\S*)\s*")


def write_answer(
    answer: Answer, file: Target = None, *, expansion: Expansion | None = None
) -> None:
    """With `expansion`, the `v` lines come in an order that satisfies its ordering clauses."""
    require("answer", answer, Answer)
    require("expansion", expansion, Expansion, None)
    places = (
        expansion.arrange(answer.solutions) if expansion else filled_up(answer.solutions, answer.k)
    )
    known = answer.notes
    most = _MOST_DIGITS_OF_SETS if known.kind == "sets" else limits.MAX_ANSWER_VALUES
    digits = len(places) * answer.num_vars
    if not known.lists_vertices and digits > most:
        known = known._replace(abridged=True)
    implicit, listing = known.implicit is not None, _lists_variables(known)
    if known.kind == "clique" and not listing and digits > _MANY_DIGITS:
        log.info("this answer takes over 100 MB; after graph2dtk --encoding implicit it is small")
    line_of = {place: line for line, place in reversed(list(enumerate(places, 1)))}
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
        **known.as_json(),
        "gains": [[line_of[place], gain] for place, gain in enumerate(answer.gains)],
        "missed": (pack_bytes if implicit else pack_bits)(answer.missed),
    }
    with open_sink(file) as stream:
        stream.writelines(
            comments.comment_lines(notes, 2 if implicit or listing or answer.k == 0 else 1)
        )
        if places or answer.k == 0:
            stream.write(b"o %d\n" % answer.cost)
        stream.write(b"s %s\n" % STATUS_LINES[answer.status])
        for line in (
            _listed(answer.solutions, places) if listing else answer.solutions.selected(places)
        ):
            stream.writelines((b"v " if line else b"v", line, b"\n"))


def _lists_variables(notes: Notes) -> bool:
    return notes.lists_vertices or notes.abridged


def _listed(solutions: Solutions, places: list[int]) -> Iterator[bytes]:
    return (b"%d " * len(own := solutions.abridged(at)) % (*own,) + b"0" for at in places)


def read_answer(file: Input = None) -> Answer:
    """Reads an answer that one of our commands wrote."""
    return parse_answer(Source.open(file))


def is_own_answer(source: Source) -> bool:
    words = source.data[:200].lower().split()
    return words[:3] == [b"c", b"dtk", b"format"] or comments.FIRST_LINE.startswith(source.data)


def parse_answer(source: Source, *, strict: bool = False) -> Answer:
    """If `strict`, one that is whole but altered raises Contradiction."""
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
    known = comments.notes_in(source, notes, "answer", "gains", "missed")
    try:
        ((_, claim),) = lines[b"s"]
        (status,) = (
            name for name, text in STATUS_LINES.items() if text.split() == claim.upper().split()
        )
        copies = _copies([text for _, text in lines[b"v"]], num_vars, known)
        solutions, gains = _ranked(copies, notes["gains"])
        missed = (unpack_bytes if known.implicit else unpack_bits)(notes["missed"], soft)
        answer = Answer(
            k, status, total, bound, solutions, gains, missed,
            num_vars, notes["answer"]["instance"], known,
        )  # fmt: skip
        costs = [int(text) for _, text in lines[b"o"]]
        if strict and _is_whole(answer, copies, costs):
            return _without_extras(answer, copies, costs)
        if _is_whole(answer, copies, costs) and _is_consistent(answer, costs):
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


def _copies(lines: list[bytes], num_vars: int, notes: Notes) -> Solutions:
    """Raises ValueError unless each line is whole."""
    if not _lists_variables(notes):
        if any(line.translate(None, b"01") for line in lines):
            raise ValueError
        return Solutions.of(lines, num_vars)
    lists = [list(map(int, line.split())) for line in lines]
    if any(variables.pop() for variables in lists):
        raise ValueError
    return Solutions.with_true(lists, num_vars)


def _ranked(copies: Solutions, ranking: list[list[int]]) -> tuple[Solutions, list[int]]:
    if any(type(gain) is not int or gain < 0 or line < 1 for line, gain in ranking):
        raise ValueError(ranking)
    return copies.selected([line - 1 for line, _ in ranking]), [gain for _, gain in ranking]


def _is_whole(answer: Answer, copies: Solutions, costs: list[int]) -> bool:
    if answer.status in ("unsatisfiable", "unknown"):
        return not copies and not costs
    return len(copies) == answer.k and bool(answer.solutions) == bool(answer.k) and len(costs) == 1


def _is_consistent(answer: Answer, costs: list[int]) -> bool:
    return not costs or (
        costs == [answer.cost]
        and answer.bound <= answer.cost
        and (answer.status == "optimal") == (answer.bound == answer.cost)
    )


class Contradiction(Exception):
    def __init__(self, claim: str, detail: str) -> None:
        self.claim, self.detail = claim, detail


def _without_extras(answer: Answer, copies: Solutions, costs: list[int]) -> Answer:
    """The lines must say nothing that the Answer lacks, since only that is checked."""
    if costs and costs != [answer.cost]:
        raise Contradiction("the cost", f"by the total and the gains it is {answer.cost:,}")
    key = Solutions.true_variables if _lists_variables(answer.notes) else Solutions.__getitem__
    ranked, given = (
        {tuple(one) if type(one := key(some, at)) is list else one for at in range(len(some))}
        for some in (answer.solutions, copies)
    )
    if given != ranked:
        raise Contradiction("the solutions", "a v line is none of those that have a gain")
    return answer
