"""A module for each row of `settings.formats.FORMATS` that Spark does not read. Each is a `Reader`."""

import importlib
from collections.abc import Iterator
from typing import Any, Protocol, cast

from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.compression import suffix
from crossnym.settings.formats import FORMATS


class Reader(Protocol):
    def recognises(self, head: str, file: SourceFile, reading: Reading) -> bool:
        """Tell whether a file that begins with `head` is in this format."""

    def parse(self, chunks: Iterator[Any], file: SourceFile, reading: Reading) -> Iterator[Record]:
        """Yield every record, good or bad, and raise InputError where the rest cannot be read."""


def reader(name: str) -> Reader:
    return cast(Reader, importlib.import_module(str(FORMATS[name].reader)))


def detected(head: str, file: SourceFile, reading: Reading) -> str:
    ending = suffix(file.path)
    return next(
        name
        for name, row in FORMATS.items()
        if row.reader and (ending in row.endings or reader(name).recognises(head, file, reading))
    )
