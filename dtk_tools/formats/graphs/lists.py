"""Formats with a line for a vertex and its neighbours: adjacency lists, SIF and LGL."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from dtk_tools.formats import tables
from dtk_tools.formats.graphs.doubts import TAKEN_FOR_COMMENT
from dtk_tools.formats.graphs.parsed import Choices, Parsed, from_lists
from dtk_tools.formats.graphs.sample import Line, Sample
from dtk_tools.formats.source import Source

_BY_NETWORKX = rb"#.*\n# GMT "


def read_adjacency_list(source: Source, choices: Choices) -> Parsed:
    lines = [line.text for line in _lines(source, choices)]
    if any(text.endswith("}") for text in lines):
        return from_lists("adjacency list", _multiline(source, lines))
    if lines and all(re.match(r"[^:]+(:\s|:$|\s->)", text) for text in lines):
        split = (re.split(r":(?:\s|$)|\s->", text, maxsplit=1) for text in lines)
        return from_lists(
            "adjacency list", ([own.strip(), *_after_colon(rest)] for own, rest in split)
        )
    # Lines with one name have no separator to show.
    linked = [text for text in lines if re.search(r"[ \t,;|]", text)]
    separator = choices.separator or tables.find_separator(linked)
    rows = (list(filter(None, tables.split_row(text, separator))) for text in lines)
    parsed = from_lists("adjacency list", lists := list(filter(None, rows)))
    heads = {names[0] for names in lists}
    # networkx gives each vertex one line, and writes names with blanks as they are.
    lacking = re.match(_BY_NETWORKX, source.data) and len(heads) < len(parsed.names)
    if choices.separator is None and separator != "\t" and (lacking or len(heads) < len(lists)):
        source.warn(
            "not each vertex heads exactly one line; if names hold blanks or commas, put tabs between "
            "them, and if not, say what separates them, as with --separator blank"
        )
    return parsed


def _after_colon(text: str) -> list[str]:
    text = text.strip().removeprefix("[").removesuffix("]")
    return list(filter(None, tables.split_row(text, "," if "," in text else " ")))


def _lines(source: Source, choices: Choices) -> list[Line]:
    lines = list(Sample(source, choices).all_lines())
    if choices.comments is None:
        kept = {line.number for line in lines}
        words = {word for line in lines for word in line.text.split()}
        for number, text in source.lines():
            if number not in kept and re.match(r"[#%]\S", text) and words & {*text.split()}:
                source.warn(TAKEN_FOR_COMMENT, number)
                break
    if re.match(_BY_NETWORKX, source.data):
        lines = [line for line in lines if line.number > 1]
    return lines[1:] if choices.header else lines


def _multiline(source: Source, lines: list[str]) -> Iterator[list[str]]:
    """networkx's other form: a vertex and its degree, and then a line for each neighbour."""
    rest = iter(lines)
    for text in rest:
        if not (head := re.fullmatch(r"(.+?)[ \t,;]+([0-9]{1,9})", text)):
            raise source.error(
                f"expected a vertex and its degree, found '{text[:30]}'; if names start with # use --comments no"
            )
        others = [re.sub(r"[ \t,;]\{.*\}$", "", line) for line in islice(rest, int(head[2]))]
        if len(others) < int(head[2]):
            raise source.error(f"'{head[1]}' lacks some of its neighbours; was the file cut short?")
        yield [head[1], *others]


def read_sif(source: Source, choices: Choices) -> Parsed:
    """A vertex, a kind of interaction, and neighbours. If the file has a tab, blanks are text."""
    separator = choices.separator or ("\t" if b"\t" in source.data else " ")
    lists = []
    for line in _lines(source, choices._replace(separator=separator)):
        cells = list(filter(None, line.cells))
        if len(cells) == 2:
            raise source.error(
                "SIF has a kind of interaction between the two ends; for an edge list use --from edges",
                line.number,
            )
        lists += [cells[:1] + cells[2:]] if cells else []
    return from_lists("SIF", lists)._replace(both_ways=False)


def read_lgl(source: Source, choices: Choices) -> Parsed:
    """A line `# vertex`, and then a line for each neighbour, perhaps with a weight."""
    lists: list[list[str]] = []
    for number, text in source.lines():
        if text.startswith("#"):
            lists.append([text[1:].strip()])
        elif text.strip() and not lists:
            raise source.error("expected '# VERTEX' first; add it, or use --from", number)
        elif text.strip():
            lists[-1].append(re.split("[ \t]", text.strip())[0])
    return from_lists("LGL", lists)
