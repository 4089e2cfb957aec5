"""A stream of bytes as a stream of text."""

import codecs
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text import encodings

Line = tuple[int, str]
"""A line's number, from 1, and its text."""

_NOT_ASCII = re.compile(rb"[\x80-\xff]|\x1b\$B")
_WIDE = {f"utf-{bits}{end}": f"utf-{bits}{end or '-le'}" for bits in (16, 32) for end in ("", "-le", "-be")}
_BINARY = re.compile("[\x04-\x08\x0e-\x19]")  # the first three part the cells of Hive's tables


class Decoder:
    """Decodes one file. Its encoding is settled at the first byte that is not ASCII, however late that comes."""

    def __init__(self, name: str, languages: Sequence[Language], given: str | None, cure: str) -> None:
        self.name, self.languages, self.given, self.cure = name, languages, given, cure
        self.encoding: str | None = None

    def decode(self, chunks: Iterable[bytes]) -> Iterator[str]:
        """Yield text without a byte-order mark, and with one kind of line end."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for number, text in enumerate(self._decode(iter(chunks))):
            if not number and len(_BINARY.findall(head := text[:4096])) > max(len(head) / 50, 2):
                raise InputError(f"{self.name}: not a text file. Check the path and the format.")
            yield newlines.decode(text if number else text.removeprefix("\ufeff"))
        yield newlines.decode("", final=True)

    def _decode(self, chunks: Iterator[bytes]) -> Iterator[str]:
        chunk = next(chunks, b"")
        self.encoding = encodings.marked(chunk) or _WIDE.get(self.given or "")
        line = 1
        while self.encoding is None:
            if (chunk.isascii() and b"\x1b" not in chunk) or not (found := _NOT_ASCII.search(chunk)):
                yield chunk.decode("ascii")
                line += chunk.count(b"\n")
                if not (chunk := next(chunks, b"")):
                    return
                continue
            chunk += next(chunks, b"")
            line += chunk.count(b"\n", 0, found.start())
            sample = chunk[max(found.start() - 1, 0) :]
            self.encoding = encodings.choose(sample, self.given, self.languages, f"{self.name}, line {line}", self.cure)
        decoder = codecs.getincrementaldecoder(self.encoding)(encodings.ERRORS)
        yield from map(decoder.decode, itertools.chain([chunk], chunks))
        # Spark's line reader drops the last line feed, which in big-endian UTF-16 leaves its zero byte behind.
        if decoder.getstate()[0].strip(b"\0"):
            yield decoder.decode(b"", final=True)


def lines(chunks: Iterable[str], name: str, longest: int) -> Iterator[Line]:
    """Cut text at line feeds alone: `splitlines` would also cut at characters that a JSON string may hold."""
    number, rest = 1, ""
    for chunk in chunks:
        *whole, rest = (rest + chunk).split("\n")
        yield from enumerate(whole, number)
        number += len(whole)
        if len(rest) > longest:
            raise InputError(f"{name}, line {number}: longer than {longest:,} characters. Check the file's format.")
    if rest:
        yield number, rest
