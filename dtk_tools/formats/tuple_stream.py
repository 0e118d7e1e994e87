"""Stream formats 2 and 3: an instance that states its tuples and does not spell them out.

Its header is one that no MaxSAT solver takes, since they would see a formula without soft clauses.
Format 3 is written only where groups or negative values are stated too.
"""

from __future__ import annotations

import re
from typing import IO

from dtk_tools.formats.comments import Comments, comment_lines, cut_short, notes_in
from dtk_tools.formats.source import Source
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.tuples.families import require_few_for_columns
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import Tuples
from dtk_tools.native import _core
from dtk_tools.native._core import Formula, Ragged

_LISTS = ("covered", "listed", "required")


def write_tuples(instance: TupleInstance, stream: IO[bytes]) -> None:
    formula, tuples = instance.formula, instance.tuples
    lists = {key: as_lists(rows) for key in _LISTS if (rows := getattr(tuples, key))}
    size = {"vars": formula.num_vars, "hard": len(formula.hard), "soft": 0}
    more = {} if tuples.is_plain else {"groups": tuples.groups, "negative": tuples.negative}
    notes = {
        **instance.notes.as_json(),
        "implicit": {"levels": tuples.levels, **lists, **more},
        "size": size,
    }
    stream.writelines(comment_lines(notes, 3 if more else 2))
    stream.write(b"p tuples %d %d\n" % (formula.num_vars, len(formula.hard)))
    stream.write(b"t %d %d\n" % (tuples.strength, tuples.shown))
    _core.write_clauses(formula, 1, Ragged(), "h", stream.write)


def without_header(source: Source) -> tuple[bytes, tuple[int, int] | None]:
    """The text for the reader of clauses, and the strength and the columns if it has them."""
    data = source.data
    if not re.match(rb"(?i)\s*c\s+dtk\s+format\s+[23]\s", data):
        return data, None
    found = re.search(rb"(?m)^p tuples \d+ \d+\s*\nt (\d{1,9}) (\d{1,9})[ \t]*$", data)
    if not found:
        return data, None
    return data[: found.start()] + b"\n" + data[found.end() :], (int(found[1]), int(found[2]))


def tuple_instance(
    source: Source, formula: Formula, notes: Comments, header: tuple[int, int]
) -> TupleInstance:
    try:
        stated, (strength, shown) = notes["implicit"], header
        levels, lists = stated["levels"], [Ragged(stated.get(key, [])) for key in _LISTS]
        whole = all(type(level) is int and level > 0 for level in levels)
        if not whole or sum(levels) > formula.num_vars or not strength <= shown <= len(levels):
            raise ValueError(levels)
        tuples = Tuples(levels, shown, strength, lists[0], lists[1], lists[2])
        if notes["format"] == 3:
            tuples = _with_families(tuples, stated)
        if (strength == 1 and not tuples.groups) or (strength and lists[1]) or lists[1].has_empty:
            raise ValueError(strength)
    except (LookupError, TypeError, ValueError, AttributeError):
        raise cut_short(source, detail=" (no valid 'c dtk implicit' line)") from None
    if not tuples.is_plain:
        require_few_for_columns(tuples)
    return TupleInstance(formula, notes_in(source, notes, "size", "implicit"), tuples)


def _with_families(tuples: Tuples, stated: Comments) -> Tuples:
    groups, negative = Notes.parse({"groups": stated["groups"]}).groups or [], stated["negative"]
    has_sign = len(tuples.levels) > tuples.shown and tuples.levels[-1] == 2
    values = range(sum(tuples.levels) - 2 if has_sign else 0)
    if not tuples.strength or not all(type(value) is int and value in values for value in negative):
        raise ValueError(negative)
    for columns, strength, _ in groups:
        if not 0 < strength <= len({*columns}) == len(columns) or max(columns) >= tuples.shown:
            raise ValueError(columns)
    return tuples._replace(groups=groups, negative=list(negative))
