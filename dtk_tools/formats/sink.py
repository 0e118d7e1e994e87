"""Every output goes out here. A file is written whole or not at all."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from dtk_tools.arguments import wrong_type
from dtk_tools.errors import DtkError, InputError
from dtk_tools.formats.source import PathLike, widen_pipe

Target = PathLike | IO[bytes] | IO[str] | None
# A line of text, or bytes with their own line ends, which are made as they go out and cannot fail.
Printed = str | Iterator[bytes]


def encoded(text: str) -> bytes:
    """As UTF-8, whatever the locale."""
    return text.encode(errors="backslashreplace")


@contextmanager
def open_sink(target: Target) -> Iterator[IO[bytes]]:
    """None and "-" are stdout."""
    name = "<stdout>"
    try:
        if target is None or target == "-":
            if sys.stdout is None:
                raise DtkError("it is closed; name a file with -o", name)
            sys.stdout.flush()
            # Our own buffer, since with PYTHONUNBUFFERED stdout's may write only part of a chunk.
            with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
                widen_pipe(stream)
                yield stream
        elif isinstance(target, str | os.PathLike):
            name = os.fspath(target)
            with open(name, "ab") if is_special(name) else _replacing(name) as file:
                yield file
        else:
            name = "<stream>"
            yield from _on_stream(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DtkError(
            f"cannot write: {error.strerror}; free space or write elsewhere", name
        ) from None


def _on_stream(target: Any) -> Iterator[IO[bytes]]:
    if not hasattr(target, "write"):
        raise wrong_type("file", target, "a path, an open file or None")
    if isinstance(target, io.TextIOBase):
        written = io.BytesIO()
        yield written
        target.write(written.getvalue().decode())
    else:
        yield target


def is_special(path: str) -> bool:
    """Devices, pipes and open descriptors are written to, never replaced."""
    if path == "-" or os.path.abspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def require_writable(path: str) -> None:
    """Finds a mistyped -o before the work instead of after it."""
    if not path or os.path.isdir(path) or path.endswith(os.sep):
        raise InputError(f"cannot write to '{path}'; name a file, not a folder")
    if not is_special(path):
        folder = os.path.dirname(os.path.realpath(path))
        if not os.access(folder, os.W_OK | os.X_OK) or not os.path.isdir(folder):
            raise InputError("its folder is missing or not writable; check the path", path)


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    path = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(path), f".dtk-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            with suppress(FileNotFoundError):
                os.fchmod(file.fileno(), stat.S_IMODE(os.stat(path).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
