"""Rows as a folder of FeatureIDE's configurations."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence

from dtk_tools.errors import DtkError, InputError
from dtk_tools.formats.sink import open_sink, require_writable

SUFFIXES = {"featureide": ".xml", "config": ".config"}  # of each format
_NUMBERED = re.compile(r"[0-9]{5,7}\.(xml|config)")


def require_folder(path: str | None, format: str) -> str:
    if path is None or path == "-" or (os.path.exists(path) and not os.path.isdir(path)):
        raise InputError(f"--format {format} writes a file for each row; name a folder with -o")
    require_writable(os.path.join(path, ".row") if os.path.isdir(path) else path.rstrip(os.sep))
    return path


def file_names(given: Sequence[str], total: int, format: str) -> list[str]:
    """The given ones, and then numbers past the highest of those."""
    last = max(
        (int(name.partition(".")[0]) for name in given if _NUMBERED.fullmatch(name)), default=0
    )
    return [
        *given,
        *(f"{n:05}{SUFFIXES[format]}" for n in range(last + 1, last + 1 + total - len(given))),
    ]


def write_folder(path: str, files: Mapping[str, bytes], outdated: Sequence[str] = ()) -> None:
    """Other numbered files are an earlier suite's, and go with the `outdated` ones."""
    try:
        os.makedirs(path, exist_ok=True)
        for name, content in files.items():
            with open_sink(os.path.join(path, name)) as file:
                file.write(content)
        for name in set(os.listdir(path)).difference(files):
            if _NUMBERED.fullmatch(name) or name in outdated:
                os.unlink(os.path.join(path, name))
    except OSError as error:
        raise DtkError(f"cannot write: {error.strerror}; write elsewhere", path) from None


def as_configuration(row: Mapping[str, str], format: str) -> bytes:
    if not set(row.values()) <= {"0", "1"}:
        raise InputError(f"--format {format} is for features, which are 0 or 1; use tsv")
    refused = r'["\x00-\x1f]' if format == "config" else r"[\x00-\x1f\ud800-\udfff]"
    if odd := next((name for name in row if re.search(refused, name)), None):
        raise InputError(f"--format {format} cannot hold the name '{odd}'; use csv or json")
    if format == "config":
        names = (name for name, value in row.items() if value == "1")
        return "".join(f'"{n}"\n' if re.search(r"^#|\s", n) else f"{n}\n" for n in names).encode()
    from xml.sax.saxutils import quoteattr

    lines = (
        f'\t<feature automatic="undefined" manual="{"un" * (value == "0")}selected" name={quoteattr(name)}/>\n'
        for name, value in row.items()
    )
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
    return f"{head}<configuration>\n{''.join(lines)}</configuration>\n".encode()
