"""A module for each row of `settings.formats.FORMATS` that Spark does not read. Each is a `Reader`."""

import importlib
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, cast

from crossnym.readers.corpus.formats.unreadable import refuse_unreadable
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.compression import suffix
from crossnym.settings.formats import FORMATS

_HEAD = 1 << 16  # characters by which a file is recognised


class Reader(Protocol):
    def recognises(self, head: str, file: SourceFile, reading: Reading) -> bool:
        """Tell whether a file that begins with `head` is in this format. One with `magic` is not asked."""

    def parse(self, chunks: Iterator[Any], file: SourceFile, reading: Reading) -> Iterator[Record]:
        """Yield every record, good or bad, and raise InputError where the rest cannot be read.

        The chunks are bytes for a format with `magic`, and text for any other.
        """


@cache
def reader(name: str) -> Reader:
    return cast(Reader, importlib.import_module(str(FORMATS[name].reader)))


def by_magic(head: bytes) -> str | None:
    return next((name for name, row in FORMATS.items() if row.magic and re.match(row.magic, head)), None)


def detected(head: str, file: SourceFile, reading: Reading) -> str:
    """Return the format of a text file."""
    ending, head = suffix(file.path), head[:_HEAD]
    textual = ((name, row) for name, row in FORMATS.items() if row.reader and not row.magic)
    found = next(name for name, row in textual if ending in row.endings or reader(name).recognises(head, file, reading))
    if FORMATS[found].is_plain:
        refuse_unreadable(head, file, reading)
    return found
