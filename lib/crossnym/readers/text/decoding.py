"""A stream of bytes as a stream of text."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator, Sequence

import chardet

from crossnym.errors import InputError
from crossnym.languages import Language

Line = tuple[int, str]
"""A line's number, from 1, and its text."""

UNDECODABLE = "\udcff"
"""Stands for bytes that the encoding does not allow. No valid text holds it, so its record can be told as bad."""
_ERRORS = "crossnym.mark"
codecs.register_error(_ERRORS, lambda error: (UNDECODABLE, error.end))

_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# Files hold more than their label admits: 镕 is not in GB2312, nor a curly quote in Latin-1.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "big5hkscs", "shift_jis": "cp932", "iso8859-1": "cp1252"}
_LEAST_CONFIDENCE = 0.012
"""One line in a legacy encoding gets about 0.03 or more, and one in another language under 0.01."""
_SOUND_FOR_EACH_BAD = 3  # bytes
_SAMPLE = 1 << 13  # bytes
_NOT_ASCII = re.compile(rb"[\x80-\xff]|\x1b\$B|\0.\0", re.DOTALL)
_BINARY = re.compile("[\x04-\x08\x0e-\x19]")  # the first three part the cells of Hive's tables


def encoding_of(content: bytes, languages: Sequence[Language], given: str | None) -> str:
    """Return the Unicode encoding that some bytes are in, or else the given one, or else one of the languages' own.

    What cannot be told is taken for UTF-8, and its bad bytes then make bad records.
    """
    legacy = [] if given else [encoding for one in languages for encoding in one.legacy_encodings]
    start = found.start() // 4 * 4 if (found := _NOT_ASCII.search(content)) else 0
    sample = content[max(start - _SAMPLE // 4, 0) :][:_SAMPLE]
    # For one damaged byte, chardet would take a whole file of UTF-8 for something else.
    as_utf8 = sample.decode("utf-8", _ERRORS)
    if 0 < _SOUND_FOR_EACH_BAD * as_utf8.count(UNDECODABLE) <= len(sample) - len(as_utf8):
        return "utf-8"
    guess = chardet.detect(sample, include_encodings=[*_UNICODE, *legacy], compat_names=False, no_match_encoding=None)
    if guess["encoding"] and guess["confidence"] >= _LEAST_CONFIDENCE:
        return guess["encoding"]
    return _SUPERSETS.get(given, given) if given else "utf-8"


class Decoder:
    """Decodes one file. Its encoding is settled at the first byte that is not ASCII, however late that comes."""

    def __init__(self, name: str, languages: Sequence[Language], given: str | None = None) -> None:
        self.name, self.languages, self.given = name, languages, given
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
        for chunk in chunks:
            if not _NOT_ASCII.search(chunk):
                yield chunk.decode("ascii")
                continue
            chunk += next(chunks, b"")
            self.encoding = encoding_of(chunk, self.languages, self.given)
            decoder = codecs.getincrementaldecoder(self.encoding)(_ERRORS)
            yield decoder.decode(chunk)
            yield from map(decoder.decode, chunks)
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
