"""Plain text with one document a file."""

import re
from collections.abc import Iterator
from typing import Any

from crossnym.errors import InputError
from crossnym.readers.corpus.dates import date_in_path
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record

_ONE_SENTENCE = re.compile(r"(?:[^.。]|\.(?! [A-Z]))++(?:[.。]|(?<=[.!?！？]))[\"”]?")
_MANY_LINES = 50  # without a blank one, which few articles have


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return True


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    record = Record(1, whole_file(chunks, file, reading) | {"wrapped": True})
    if reading.settings.format == "auto" and _may_be_lines(record.fields["text"].strip().split("\n")):
        cure = f"If it holds one a line, pass {reading.flag('format=lines')}; if not, format=files silences this."
        record = record.noted(f"read as one document. {cure}")
    yield record


def whole_file(chunks: Iterator[str], file: SourceFile, reading: Reading) -> dict[str, Any]:
    text = ""
    for chunk in chunks:
        if len(text := text + chunk) > reading.longest_record:
            cure = f"For one a line, pass {reading.flag('format=lines')}."
            raise InputError(f"{file.path}: too long for one document. {cure}")
    return {"text": text, "id": file.path.rpartition("/")[2], "date": date_in_path(file.path)}


def _may_be_lines(lines: list[str]) -> bool:
    if len(lines) < 2 or not all(lines):
        return False
    if len(lines) < _MANY_LINES:
        return all(_ONE_SENTENCE.fullmatch(line.strip()) for line in lines)
    return sum(line.rstrip().endswith((".", "。")) for line in lines) > len(lines) / 2
