"""Long strings of bits as short text, for the notes of a stream."""

from __future__ import annotations

import binascii
import zlib

_PLAIN = 178  # bits that fit a comment line as they are


def pack_bits(bits: bytes) -> str:
    """A string of 0 and 1, as it is if short, or else "z" and its zlib form in base64."""
    if len(bits) <= _PLAIN:
        return bits.decode()
    return "z" + pack_bytes(bits, 3)


def unpack_bits(packed: str, size: int) -> bytes:
    """Raises ValueError unless `packed` holds exactly `size` bits."""
    bits = unpack_bytes(packed[1:], size) if packed.startswith("z") else packed.encode()
    if len(bits) != size or bits.strip(b"01"):
        raise ValueError(packed)
    return bits


def pack_bytes(data: bytes, level: int = 1) -> str:
    return binascii.b2a_base64(zlib.compress(data, level), newline=False).decode()


def unpack_bytes(packed: str, most: int) -> bytes:
    """Raises ValueError unless `packed` is whole and holds at most so many bytes."""
    try:
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(binascii.a2b_base64(packed), most + 1)
    except zlib.error:
        raise ValueError(packed[:20]) from None
    if len(data) > most or not unpacker.eof:
        raise ValueError(packed[:20])
    return data
