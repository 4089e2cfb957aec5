"""Plain text with one document a file."""

import re
from collections.abc import Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus.dates import date_in_path
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record

_ONE_SENTENCE = re.compile(r"(?:[^.。]|\.(?! [A-Z]))++(?:[.。]|(?<=[.!?！？]))[\"”]?")
_MANY_LINES = 50  # without a blank one, which few articles have


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return True


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    text, for_lines = "", reading.flag("format=lines")
    for chunk in chunks:
        if len(text := text + chunk) > reading.longest_record:
            raise InputError(f"{file.path}: too long for one document. For one a line, pass {for_lines}.")
    name = file.path.rpartition("/")[2]
    record = Record(1, {"text": text, "id": name, "date": date_in_path(file.path), "wrapped": True})
    if reading.settings.format == "auto" and _may_be_lines(text.strip().split("\n")):
        note = f"read as one document. If it holds one a line, pass {for_lines}; if not, format=files silences this."
        record = record.noted(note)
    yield record


def _may_be_lines(lines: list[str]) -> bool:
    if len(lines) < 2 or not all(lines):
        return False
    if len(lines) < _MANY_LINES:
        return all(_ONE_SENTENCE.fullmatch(line.strip()) for line in lines)
    return sum(line.rstrip().endswith((".", "。")) for line in lines) > len(lines) / 2
