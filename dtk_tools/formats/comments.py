"""The `c dtk KEY JSON` comments of both streams, as dtk-streams(5) defines them."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from dtk_tools.formats.source import Source
from dtk_tools.instances.notes import Notes

Comments = dict[str, Any]  # the JSON value of each key
FORMATS = (1, 2, 3)
FIRST_LINE = b"c dtk format 1\n"
LAST_GRAPH_LINE = b"c dtk end"
_WIDTH = 180  # of the JSON on one line. Several solvers read comments into fixed buffers.
_CONTINUED = "+"


def comment_lines(notes: Comments, format: int = 1) -> Iterator[bytes]:
    """A long value goes on in `c dtk + "..."` lines, each a JSON string with a piece of it."""
    yield b"c dtk format %d\n" % format
    for key, value in notes.items():
        text = json.dumps(value, separators=(",", ":")).replace("\x7f", "\\u007f")
        if len(text) <= _WIDTH:
            yield f"c dtk {key} {text}\n".encode()
            continue
        yield f"c dtk {_CONTINUED}{key} {-(-len(text) // _WIDTH)}\n".encode()
        for at in range(0, len(text), _WIDTH):
            piece = text[at : at + _WIDTH].replace("\\", "\\\\").replace('"', '\\"')
            yield f'c dtk {_CONTINUED} "{piece}"\n'.encode()


def parse_comments(source: Source, lines: Iterable[tuple[int, bytes]]) -> Comments:
    """The notes of a stream of ours, with "format" among them; nothing for a foreign one."""
    if len(source.data) <= len(FIRST_LINE) and FIRST_LINE.startswith(source.data):
        raise cut_short(source, 1)
    notes: Comments = {}
    remaining = iter(lines)
    for number, line in remaining:
        if not notes and line.lower().split()[2:3] != [b"format"]:
            continue
        try:
            key, value = _split(line)
            if key.startswith(_CONTINUED):
                key, value = key[1:], _joined([next(remaining)[1] for _ in range(value)])
        except (ValueError, TypeError, StopIteration, RecursionError):
            raise cut_short(source, number) from None
        if key in notes:
            raise source.error(f"a second 'c dtk {key}' line; give one stream at a time", number)
        if key == "format" and value not in FORMATS:
            raise source.error(f"stream format {value} is unknown here; upgrade dtk-tools", number)
        notes[key] = value
    return notes


def notes_in(source: Source, comments: Comments, *own: str) -> Notes:
    """All but the keys that are the stream's `own` business."""
    try:
        rest = {key: value for key, value in comments.items() if key not in ("format", *own)}
        return Notes.parse({"kind": "wcnf"} | rest)
    except ValueError as error:
        raise cut_short(source, detail=f" (no valid 'c dtk {error}' line)") from None


def _joined(lines: list[bytes]) -> Any:
    words = [line.split(None, 3) for line in lines]
    pieces = json.loads(b"[%s]" % b",".join(text for _, _, _, text in words))
    if len(pieces) != len(lines) or any(mark.decode() != _CONTINUED for _, _, mark, _ in words):
        raise ValueError
    return json.loads("".join(pieces))


def _split(line: bytes) -> tuple[str, Any]:
    _, _, key, text = line.decode().split(None, 3)
    if not key.isascii():
        raise ValueError(key)
    return key.lower(), json.loads(text)


def cut_short(source: Source, line: int = 0, detail: str = "") -> Exception:
    return source.error(
        f"the stream was cut short or altered{detail}; rerun the command that wrote it", line
    )


def whole_numbers(source: Source, notes: Comments, key: str, **most: int) -> list[int]:
    """The named fields of a note, each a whole number from 0 to its given most."""
    note = notes.get(key)
    values = [note.get(field) if isinstance(note, dict) else None for field in most]
    checked = [
        v for v, m in zip(values, most.values(), strict=True) if type(v) is int and 0 <= v <= m
    ]
    if len(checked) != len(most):
        raise cut_short(source, detail=f" (no valid 'c dtk {key}' line)")
    return checked
