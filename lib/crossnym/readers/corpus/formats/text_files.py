"""Plain text with one document a file."""

import re
from collections.abc import Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return True


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    name, text = file.path, ""
    for chunk in chunks:
        if len(text := text + chunk) > reading.longest_record:
            raise InputError(f"{name}: too long for one document. For one a line, pass {reading.flag('format=lines')}.")
    yield Record(1, {"text": text, "id": name.rpartition("/")[2], "date": _date_in(name), "wrapped": True})


def _date_in(path: str) -> str | None:
    """Return the last date in a path such as 2022/03/05/talks.txt or 20220305-17.txt."""
    found = re.findall(r"(?<!\d)((?:19|20)\d\d)([-/_]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?!\d)", path)
    return "{0}-{2}-{3}".format(*found[-1]) if found else None
