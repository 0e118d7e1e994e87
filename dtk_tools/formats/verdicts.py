"""What an answer covers, and what is proven of it, in words."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from dtk_tools.errors import counted, printable
from dtk_tools.formats.row_table import gains_of

# The object that `decode-solution --format json` prints.
Decoded = dict[str, Any]

_SHOWN_NAMES = 5


class Words(NamedTuple):
    solution: str
    element: str
    elements: str
    key: str  # under which a solution's content is in the JSON
    column: str  # the heading of one piece of that content


_WORDS = {
    "clique": Words("clique", "vertex", "vertices", "vertices", "vertex"),
    "ca": Words("row", "tuple", "tuples", "row", ""),
    "sets": Words("set", "element", "elements", "set", "set"),
    "wcnf": Words("solution", "soft clause", "soft clauses", "true", "variable"),
}


def words_of(decoded: Decoded) -> Words:
    words = _WORDS[decoded["kind"]]
    if not decoded.get("complement"):
        return words
    return words._replace(solution="colour" if decoded.get("disjoint") else "independent set")


def coverage(decoded: Decoded) -> tuple[list[int], int]:
    """What is covered before the first solution and after each, and out of how much."""
    before = decoded.get("existing", {}).get("covered", 0)
    gains = gains_of(decoded["solutions"])
    return list(accumulate(gains, initial=before)), before + decoded["total"]


def percent(part: int, whole: int) -> str:
    """Rounded down, so that 100.0% means all.

    >>> percent(9999, 10000), percent(0, 0)
    ('99.9%', '100.0%')
    """
    return f"{(1000 * part // whole if whole else 1000) / 10:.1f}%"


def shortfall(decoded: Decoded, least: float) -> str | None:
    """Unless it is known to cover so many percent."""
    (*_, covered), total = coverage(decoded)
    if 100 * covered >= Fraction(str(least)) * total:
        return None
    is_exact = decoded.get("counted", True) and decoded.get("total_settled", True)
    relation = "is below" if is_exact else "is not known to reach"
    share = f"{covered:,} of {total:,} ({percent(covered, total)})"
    return f"the coverage, {share}, {relation} {Decimal(str(least)).normalize():f}%"


def verdict(decoded: Decoded, weighted: bool) -> Iterator[str]:
    words = words_of(decoded)
    if "kept" in decoded:
        yield _changes(decoded["kept"])
    yield _coverage(decoded, words, weighted)
    if decoded.get("counted") is False:
        yield "The run was stopped before all that they cover was counted."
    elif decoded.get("total_settled") is False:
        rules = "set-ups" if "set_ups" in decoded else "constraints"
        yield f"The run was stopped before it knew how many of the others the {rules} allow."
    elif decoded.get("reached") and "kept" in decoded and not decoded["kept"]["added"]:
        yield "No further row is needed."
    elif "k_bound" in decoded:
        yield _on_number(decoded, words)
    elif decoded["k"]:
        yield _on_coverage(decoded, words)
    if "set_ups" in decoded:
        set_ups = counted(decoded["set_ups"], "set-up")
        yield f"These figures hold for the {set_ups} chosen for the sub-models, each as one value."


def _changes(kept: dict[str, Any]) -> str:
    def columns(names: list[str]) -> str:
        more = f" and {len(names) - _SHOWN_NAMES:,} more" * (len(names) > _SHOWN_NAMES)
        return printable(f"column{'s' * (len(names) > 1)} {', '.join(names[:_SHOWN_NAMES])}{more}")

    parts = {
        "rows": f"Kept {counted(kept['rows'], 'row')}",
        "changed": f"changed {counted(kept['changed_cells'], 'cell')} in {counted(kept['changed'], 'row')}",
        "dropped": f"merged {counted(kept['dropped'], 'row')} into others",
        "added": f"added {counted(kept['added'], 'row')}",
        "filled_columns": f"filled the {columns(kept['filled_columns'])}",
        "removed_columns": f"removed the {columns(kept['removed_columns'])}",
    }
    return "; ".join(text for key, text in parts.items() if kept[key] or key == "rows") + "."


def _obligatory(decoded: Decoded) -> str:
    return "the rows that must stay" if "kept" in decoded else "the required rows"


def _coverage(decoded: Decoded, words: Words, weighted: bool) -> str:
    (*_, covered), total = coverage(decoded)
    count = len(decoded["solutions"])
    subject, verb = counted(count, words.solution), "covers" if count == 1 else "cover"
    if existing := decoded.get("existing"):
        had = counted(number := existing[f"{words.solution}s"], f"existing {words.solution}")
        is_named = number or decoded["kind"] == "ca"
        subject, verb = f"{subject} and {had if is_named else 'what is had'}", "cover"
    whole = f"{total:,}" if weighted else counted(total, words.element, words.elements)
    at_least = "at least " * (decoded.get("counted") is False)
    at_most = "at most " * (decoded.get("total_settled") is False)
    amount = f"{subject} {verb} {at_least}{'weight ' * weighted}{covered:,} of {at_most}{whole}"
    if at_least or at_most:
        return f"{amount} (at least {percent(covered, total)})."
    return f"{amount} ({percent(covered, total)}); {decoded['uncovered']:,} uncovered."


def _on_coverage(decoded: Decoded, words: Words) -> str:
    k, count = decoded["k"], len(decoded["solutions"])
    goal = f"for k={k}" + f" with {_obligatory(decoded)}" * ("required" in decoded)
    gains_all = all(gains_of(decoded["solutions"])[1:])
    if decoded["status"] == "optimal":
        enough = (
            f", and {counted(count, words.solution)} will do" if count < k and gains_all else ""
        )
        return f"Proven optimal {goal}{enough}."
    gap = decoded["uncovered"] - decoded["bound"]
    return f"Not proven best {goal}: at most {gap:,} more could be covered (bound {decoded['bound']:,})."


def _on_number(decoded: Decoded, words: Words) -> str:
    least, count, goal = decoded["k_bound"], len(decoded["solutions"]), _goal(decoded)
    needed = counted(least, words.solution)
    bound = f": it takes at least {needed} to {goal}." if least > 1 else None
    if not decoded["reached"]:
        # Of a formula it may not be known how much can be covered at all.
        outcome = "not known to be reached" if decoded["kind"] == "wcnf" else "not reached"
        return f"The goal is {outcome}{bound}" if bound else f"The goal, to {goal}, is {outcome}."
    if not decoded["total"] and "existing" not in decoded:
        return "Nothing has any weight, so there is nothing to cover."
    if not decoded["covered"] and "required" not in decoded:
        return f"No {'further ' * ('existing' in decoded)}{words.solution} is needed to {goal}."
    if count <= least:
        return f"Proven fewest: it takes {needed} to {goal}."
    return f"Not proven fewest{bound or f' to {goal}.'}"


def _goal(decoded: Decoded) -> str:
    if decoded["kind"] == "sets":
        limit = "the sets have" if decoded["bound"] else None
    else:
        limit = (
            "the hard clauses allow" if decoded["kind"] == "wcnf" and decoded["uncovered"] else None
        )
    share = f"{Decimal(str(decoded['cover'])):f}%"
    if decoded["cover"] == 100:
        what = f"all that {limit}" if limit else "them all"
    else:
        what = f"{share} of what {limit}" if limit else f"{share} of them"
    return f"hold {_obligatory(decoded)} and " * ("required" in decoded) + f"cover {what}"
