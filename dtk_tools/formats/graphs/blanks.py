"""No-break spaces and their like, which text gets on its way through a web page or a document.

Between tabs or commas they are part of a name. Where blanks separate, they may do so too.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from dtk_tools.formats import tables
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.graphs.sample import SAMPLE_LINES
from dtk_tools.formats.source import Source

BLANKS = "\u00a0\u1680" + "".join(map(chr, range(0x2000, 0x200C))) + "\u202f\u205f\u3000"
_RUN = re.compile(f"[{BLANKS}]+")
_ANY_UTF8 = re.compile(b"|".join(blank.encode() for blank in BLANKS))
_QUOTED = r'"[^"\n]*"'
_ANYWHERE = re.compile(f"({_QUOTED})|[{BLANKS}]+")
_AS_PADDING = re.compile(rf'({_QUOTED})|(?<![^\s"])[{BLANKS}]+|[{BLANKS}]++(?![^\s"])')
_QUOTES_AND_REMARKS = re.compile(rf"(?m){_QUOTED}|^[ \t]*[#%]\s.*|\{{.*\}}")


def has_odd_blanks(source: Source) -> bool:
    return not source.data.isascii() and _ANY_UTF8.search(source.data) is not None


def all_plain(source: Source) -> Source:
    return _replaced(source, _ANYWHERE)


def plain_between_names(source: Source, choices: Choices) -> Source:
    """With plain blanks where the others separate names. Warns if that cannot be told."""
    text = _QUOTES_AND_REMARKS.sub("_", source.data.decode())
    lines = [line.strip(f" {BLANKS}") for line in text.split("\n")]
    if (choices.separator or _separator(lines)) != " ":
        return source
    words = {word.strip(BLANKS) for line in lines for word in re.split("[ \t]", line)}
    joined = sorted(filter(_RUN.search, words))
    only_odd = not any(" " in line or "\t" in line for line in lines if not line.startswith("#"))
    doubtful = [word for word in joined if not _are_known(_RUN.split(word), words)]
    if only_odd or not doubtful:
        return all_plain(source)
    if choices.separator is None:
        source.warn(
            f"{doubtful[0][:40]!a} is read as one name; if it is several, put plain blanks "
            "between them, and if not, use --separator blank"
        )
    return _replaced(source, _AS_PADDING)


def check_joined(source: Source, names: Iterable[str]) -> None:
    """Of a name that is other names with such blanks between or around them."""
    known = dict.fromkeys(names)
    for name in known:
        parts = [] if name.isascii() else _RUN.split(name)
        if len(parts) > 1 and all(part in known for part in parts if part):
            return source.warn(
                f"{name[:40]!a} is a vertex of its own; if that is a slip, "
                "replace the unusual blank in it"
            )


def _separator(lines: list[str]) -> str:
    """Lines with one name have none to show."""
    linked = [line for line in lines if re.search(r"[\s,;|]", line)][:SAMPLE_LINES]
    if linked and all(re.match(rf"\d+[\s{BLANKS}]+\d+(\s|$)", line) for line in linked):
        return "\t" if all("\t" in line for line in linked) else " "
    headed = linked and all(re.match(r"[^:,\t]+:(\s|$)", line) for line in linked)  # a: b, c
    return " " if headed else tables.find_separator(linked)


def _are_known(parts: list[str], words: set[str]) -> bool:
    return all(part in words or tables.is_number(part.strip(":,")) for part in parts)


def _replaced(source: Source, where: re.Pattern[str]) -> Source:
    text = where.sub(lambda found: found[1] or " ", source.data.decode())
    return Source(text.encode(), source.name, "utf-8")
