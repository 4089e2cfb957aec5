"""Compressed files, told by their first bytes and unpacked as a stream."""

import io
import re
from collections.abc import Iterator
from typing import Any

from xopen import xopen

from crossnym.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".deflate")
CHUNK = 1 << 20
MOST_EXPANSION = 100
"""Text packs to a third, and very repetitive text to a twentieth."""
_ANY_EXPANSION_BELOW = 32 << 20
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or an Office file. Unpack it, or save a sheet as CSV and a Word file as plain text",
    rb"\xd0\xcf\x11\xe0": "an old Office file. Save a sheet as CSV, and a Word file as plain text",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive. Unpack it, and name the folder",
    rb"%PDF-": "a PDF file. Extract its text first",
    rb"PAR1\x15": "Parquet. Give it a name that ends in .parquet, or set the format to parquet",
    rb"ORC[\x00-\x1f\x80-\xff]": "ORC. Give it a name that ends in .orc, or set the format to orc",
    rb"Obj\x01": "Avro. Load it in Spark, and pass it as table:NAME or save it as Parquet",
    rb"SEQ[\x04-\x06]|RCF\x01": "a Hadoop SequenceFile or RCFile. Pass its table as table:NAME",
    rb"SQLite format 3": "an SQLite database. Export the table as CSV",
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18": "a 7z, RAR or LZ4 archive. Unpack it",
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
    if name.endswith((".snappy", ".lzo", ".lzo_deflate", ".lz4")):
        raise InputError(
            f"{name}: packed by a codec that is not read. Unpack it (hadoop fs -text), or pass table:NAME."
        )
    content = _opened(stream, name)
    total = 0
    try:
        while chunk := content.read(CHUNK):
            if not total and (kind := next((kind for mark, kind in _NOT_TEXT.items() if re.match(mark, chunk)), None)):
                raise InputError(f"{name}: not text, but {kind}.")
            total += len(chunk)
            if total > max(_ANY_EXPANSION_BELOW, MOST_EXPANSION * size):
                raise InputError(f"{name}: unpacks to over {MOST_EXPANSION} times its size. If it should, unpack it.")
            yield chunk
    except InputError:
        raise
    except Exception as error:  # Each codec has errors of its own.
        if getattr(error, "errno", None):
            raise
        raise InputError(f"{name}: the compressed data is cut short or damaged ({error}). Copy it again.") from error


def _opened(stream: io.BufferedReader, name: str) -> Any:
    """xopen knows neither the format of Hadoop's default codec nor the frame with which pzstd begins."""
    head = stream.peek(4)[:4]
    if head.startswith(b"x\x9c") or (name.endswith(".deflate") and re.match(b"x[\x01\x5e\xda]", head)):
        import pyarrow as pa  # `lookup` reads decisions with this module, and starts quicker without it.

        return pa.CompressedInputStream(stream, "gzip")  # which takes zlib's header too
    nameless = as_stream(iter(lambda: stream.read(CHUNK), b""))  # so that the content decides, and not the name
    return xopen(nameless, "rb", threads=0, format="zst" if head == b"P*M\x18" else None)


class _Pieces(io.RawIOBase):
    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._rest = filter(None, pieces), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._pieces, b""))
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def as_stream(pieces: Iterator[bytes]) -> io.BufferedReader:
    return io.BufferedReader(_Pieces(pieces))
