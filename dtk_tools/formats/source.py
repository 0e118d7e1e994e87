"""Every input comes in here: decompressed, and as UTF-8 with one kind of line ending."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import IO, Any

from dtk_tools import limits
from dtk_tools.arguments import require, wrong_type
from dtk_tools.errors import InputError, located, log
from dtk_tools.formats.unread import refuse_binary
from dtk_tools.native._core import ParseError

PathLike = str | os.PathLike[str]
Input = PathLike | IO[bytes] | IO[str] | None
_CHUNK = 1 << 20
_PIPE_BYTES = 1 << 20
_WIDE_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source:
    """One input, whole, with the name by which messages call it."""

    def __init__(self, raw: bytes, name: str = "<stdin>", encoding: str | None = None) -> None:
        self.name, self._encoding = name, encoding
        self.raw = _decompressed(raw, name)
        self._refuse_binary()

    def _refuse_binary(self) -> None:
        refuse_binary(self.raw, self.name)

    @classmethod
    def open(cls, file: Input, encoding: str | None = None) -> Source:
        """None and "-" are stdin. Without `encoding`, that is recognised."""
        require("text_encoding", encoding, str, None)
        if file is None or (isinstance(file, str) and file == "-"):
            if sys.stdin is None:
                raise InputError("stdin is closed; name a file")
            return cls(_read_all(sys.stdin.buffer, "<stdin>"), encoding=encoding)
        if not isinstance(file, str | os.PathLike):
            return cls._from_stream(file, encoding)
        name = os.fspath(file)
        try:
            with open(name, "rb") as stream:
                return cls(_read_all(stream, name), name, encoding)
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}; check the path", name) from None

    @classmethod
    def beside(cls, file: Input, encoding: str | None) -> Source:
        """A further file. We may have written it, so UTF-8 is taken for what it is."""
        source = cls.open(file, encoding)
        if encoding is not None and b"\0" not in source.raw and b"\x1b" not in source.raw:
            with suppress(UnicodeDecodeError):
                source.raw.decode()
                source._encoding = None
        return source

    @classmethod
    def _from_stream(cls, stream: Any, encoding: str | None) -> Source:
        if not hasattr(stream, "read"):
            raise wrong_type("file", stream, "a path, an open file or None")
        name = getattr(stream, "name", None)
        name = name if isinstance(name, str) and name else "<stream>"
        try:
            if isinstance(stream.read(0), str):
                return cls(stream.read().encode(), name)
            return cls(_read_all(stream, name), name, encoding)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read it ({error}); open it with mode 'rb'", name) from None

    @property
    def suffix(self) -> str:
        """The file's type by its name, compression aside: "col" for g.col.gz."""
        stem, suffix = os.path.splitext(self.name.lower())
        return (os.path.splitext(stem)[1] if suffix in (".gz", ".bz2", ".xz") else suffix)[1:]

    @cached_property
    def data(self) -> bytes:
        """The text as UTF-8 with "\\n" line ends. There is more in it than blanks."""
        if self.is_blank:
            raise self.error("the input is empty; in a pipeline, the command before has failed")
        return self._text

    @property
    def is_blank(self) -> bool:
        return not self._text or self._text.isspace()

    @cached_property
    def _text(self) -> bytes:
        if self._encoding is not None:
            data = self._from_encoding(self._encoding)
        elif self.raw.isascii() and b"\0" not in self.raw[:64]:
            data = self.raw
        else:
            data = self._as_utf8()
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\x1a" in data[-3:]:  # the end-of-file mark of DOS
            data = data[: data.rindex(b"\x1a")]
        if data.startswith(b"```") and data.rstrip().endswith(b"\n```"):  # pasted from Markdown
            data = data[data.index(b"\n") : data.rindex(b"```")]
        return data

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines, read as they are asked for."""
        return ((number, line) for number, _, line in self.located_lines())

    def located_lines(self) -> Iterator[tuple[int, int, str]]:
        """(number, offset in `data`, text) of each line."""
        data, start, number = self.data, 0, 1
        while start < len(data):
            end = data.find(b"\n", start)
            end = len(data) if end < 0 else end
            yield number, start, data[start:end].decode()
            start, number = end + 1, number + 1

    def error(self, message: str, line: int = 0) -> InputError:
        return InputError(message, self.name, line)

    def warn(self, message: str, line: int = 0) -> None:
        log.warning("%s", located(message, self.name, line))

    @contextmanager
    def native_errors(self) -> Iterator[None]:
        try:
            yield
        except ParseError as error:
            line, message = error.args
            raise self.error(message.decode(errors="replace"), line) from None

    def _from_encoding(self, encoding: str) -> bytes:
        try:
            return self.raw.decode(encoding).lstrip("\ufeff").encode()
        except LookupError:
            raise InputError(
                f"unknown text encoding '{encoding}'; use a name such as cp1251 or shift_jis"
            ) from None
        except UnicodeError as error:
            line = self.raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.error(f"this is not {encoding} text; check --text-encoding", line) from None

    def _as_utf8(self) -> bytes:
        raw = self.raw
        encoding = next((name for mark, name in _WIDE_MARKS if raw.startswith(mark)), None)
        head = raw[:64]
        if encoding is None and len(head) > 1 and any(head[::2]) != any(head[1::2]):
            encoding = "utf-16-be" if head[0] == 0 else "utf-16-le"
        try:
            text = raw.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding:
                raise self.error(f"broken {encoding.upper()} text; was it cut short?") from None
            text = self._from_code_page(raw.count(b"\n", 0, error.start) + 1)
        if "\0" in text:
            raise self.error("this is binary data, not text; export it as plain text")
        # Files that were joined have a byte-order mark at the start of each part.
        return text.lstrip("\ufeff").replace("\n\ufeff", "\n").encode()

    def _from_code_page(self, line: int) -> str:
        raw = self.raw
        readable = raw.decode(errors="ignore")
        if (
            len(readable.encode()) - len(readable) > len(raw) - len(readable.encode())
            and b"\0" not in raw
        ):
            raise self.error("a byte here is not UTF-8, as the rest is; retype this line", line)
        try:
            text = raw.decode("cp1252")
        except UnicodeDecodeError:
            raise self.error(
                "neither UTF-8 nor Windows-1252 text; name its code page with --text-encoding, or save it as UTF-8",
                line,
            ) from None
        if "\0" not in text:
            self.warn(
                "not UTF-8, so read as Windows-1252; if names look wrong, use --text-encoding, or save it as UTF-8",
                line,
            )
        return text


def widen_pipe(stream: IO[bytes]) -> None:
    """A larger pipe spares most switches between the two processes. Harmless on other files."""
    try:
        import fcntl

        fcntl.fcntl(stream.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    except (ImportError, AttributeError, OSError, ValueError):
        pass


def _require_size(size: int, name: str) -> None:
    limits.require_within(size, limits.MAX_INPUT_BYTES, "too many bytes", "split the input", name)


def _read_all(stream: IO[bytes], name: str) -> bytes:
    import io

    try:
        size = os.fstat(stream.fileno()).st_size
    except (OSError, ValueError, AttributeError):
        size = 0
    _require_size(size, name)
    if size:
        return stream.read()
    widen_pipe(stream)
    whole = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        whole.write(chunk)
        _require_size(whole.tell(), name)
    return whole.getvalue()


def _decompressor(raw: bytes) -> tuple[Callable[[Any], Any], type[Exception]] | None:
    if raw.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        return gzip.open, zlib.error
    if raw.startswith(b"BZh") and raw[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        return bz2.open, ValueError
    if raw.startswith(b"\xfd7zXZ\0"):
        import lzma

        return lzma.open, lzma.LZMAError
    return None


def _decompressed(raw: bytes, name: str) -> bytes:
    import io

    if (found := _decompressor(raw)) is None:
        return raw
    opener, damage = found
    packed, whole = io.BytesIO(raw), io.BytesIO()
    try:
        with opener(packed) as stream:
            while chunk := stream.read(_CHUNK):
                whole.write(chunk)
                _require_size(whole.tell(), name)
                allowed = limits.MAX_COMPRESSION_RATIO * packed.tell()
                if whole.tell() > max(allowed, limits.FREELY_DECOMPRESSED_BYTES):
                    raise InputError(
                        f"the decompressed size is past the limit of {limits.MAX_COMPRESSION_RATIO} "
                        "times the compressed size; if that is intended, decompress it first",
                        name,
                    )
    except (OSError, EOFError, damage) as error:
        raise InputError(f"cannot decompress it ({error}); was it cut short?", name) from None
    return whole.getvalue()
