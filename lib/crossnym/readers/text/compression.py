"""Compressed files, told by their first bytes and unpacked as a stream."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any

from crossnym.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz", ".zst")
CHUNK = 1 << 20
MOST_EXPANSION = 100
"""Text packs to a third, and very repetitive text to a twentieth."""
_ANY_EXPANSION_BELOW = 32 << 20


def _zstd(stream: io.BufferedIOBase) -> Any:
    import pyarrow as pa

    return pa.CompressedInputStream(stream, "zstd")


_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"\x28\xb5\x2f\xfd": _zstd,
}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or an Office file. Unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an old Office file. Save it as CSV",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive. Unpack it, and name the folder",
    rb"%PDF-": "a PDF file. Extract its text first",
    rb"PAR1\x15": "Parquet. Give it a name that ends in .parquet",
    rb"\x1f\x8b": "compressed twice. Unpack it once",
}


def suffix(name: str) -> str:
    """Return the ending that tells a file's format: `.csv` for `A.CSV.gz`."""
    stem, dot, ending = name.lower().rpartition("/")[2].rpartition(".")
    if dot + ending in SUFFIXES:
        _, dot, ending = stem.rpartition(".")
    return dot + ending if dot else ""


def unpacked(stream: io.BufferedReader, name: str, size: int) -> Iterator[bytes]:
    """Yield the content of a file of `size` bytes in chunks, all but the last of the same length."""
    head = stream.peek(16)
    opener = next((opener for magic, opener in _OPENERS.items() if re.match(magic, head)), None)
    content = opener(stream) if opener else stream
    total = 0
    try:
        while chunk := content.read(CHUNK):
            if not total and (kind := next((kind for mark, kind in _NOT_TEXT.items() if re.match(mark, chunk)), None)):
                raise InputError(f"{name}: not text, but {kind}.")
            total += len(chunk)
            if total > max(_ANY_EXPANSION_BELOW, MOST_EXPANSION * size):
                raise InputError(f"{name}: unpacks to over {MOST_EXPANSION} times its size. If it should, unpack it.")
            yield chunk
    except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
        if opener is None or getattr(error, "errno", None):
            raise
        raise InputError(f"{name}: the compressed data is cut short or damaged ({error}). Copy it again.") from error
