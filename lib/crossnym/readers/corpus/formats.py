"""One file's records, whatever its format: bytes in, records out, with no more than a record in memory."""

import io
import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from crossnym.engine.redaction import redact
from crossnym.errors import InputError
from crossnym.readers.corpus.csv_records import parse_csv
from crossnym.readers.corpus.documents import hashed, located
from crossnym.readers.corpus.gigaword import DOC, parse_gigaword
from crossnym.readers.corpus.json_records import parse_json
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import FAULT, LEFT_OUT, Reading, Record
from crossnym.readers.text.compression import suffix, unpacked
from crossnym.readers.text.decoding import Decoder, lines

MOST_BAD_IN_A_ROW = 1000
_BY_SUFFIX = dict.fromkeys((".jsonl", ".ndjson", ".json"), "json") | dict.fromkeys((".csv", ".tsv", ".tab"), "csv")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')


def _parse_lines(chunks: Iterator[str], name: str, reading: Reading) -> Iterator[Record]:
    return (Record(line, {"text": text}) for line, text in lines(chunks, name, reading.longest_record) if text.strip())


def _parse_whole(chunks: Iterator[str], name: str, reading: Reading) -> Iterator[Record]:
    text = ""
    for chunk in chunks:
        if len(text := text + chunk) > reading.longest_record:
            raise InputError(f"{name}: too long for one document. For one a line, pass {reading.flag('format=lines')}.")
    yield Record(1, {"text": text, "id": name.rpartition("/")[2], "date": _date_in(name), "wrapped": True})


def _date_in(path: str) -> str | None:
    """Return the last date in a path such as 2022/03/05/talks.txt or 20220305-17.txt."""
    found = re.findall(r"(?<!\d)((?:19|20)\d\d)([-/_]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?!\d)", path)
    return "{0}-{2}-{3}".format(*found[-1]) if found else None


_PARSERS: dict[str, Callable[[Iterator[str], str, Reading], Iterator[Record]]] = {
    "json": parse_json,
    "csv": parse_csv,
    "gigaword": parse_gigaword,
    "lines": _parse_lines,
    "files": _parse_whole,
}


class FileReader:
    """Reads one file. `format` is known once a record has come."""

    def __init__(self, file: SourceFile, reading: Reading) -> None:
        self.file, self.reading = file, reading
        self.format: str = reading.settings.format
        cure = f"Save it as UTF-8, or pass {reading.flag('encoding={}')}."
        self._decoder = Decoder(file.path, [reading.language], reading.settings.encoding, cure)

    def local(self) -> Iterator[Record]:
        with Path(self.file.path).open("rb") as stream:
            yield from self.records(stream)

    def records(self, stream: io.BufferedReader) -> Iterator[Record]:
        """Yield every record, good or bad. A fault that ends the reading comes as the last one."""
        name = redact(self.file.path).encode(errors="replace").decode()
        for number, found in enumerate(self._parsed(stream)):
            unique = hashed(f"{self.file.path}\n{number}")
            yield Record(*found[:4], name, self._decoder.encoding, self.file.part, unique)

    def _parsed(self, stream: io.BufferedReader) -> Iterator[Record]:
        name = self.file.path
        try:
            chunks = self._decoder.decode(unpacked(stream, name, self.file.size))
            head = next(chunks)
            if self.format == "auto":
                self.format = self._detected(head[:4096])
            bad: list[Record] = []
            for record in _PARSERS[self.format](itertools.chain([head], chunks), name, self.reading):
                yield record
                if record.reason and record.reason not in LEFT_OUT:
                    bad.append(record)
                else:
                    bad.clear()
                if len(bad) == MOST_BAD_IN_A_ROW:
                    where = f"{located(name, bad[0].line)} and the next {len(bad) - 1} records"
                    raise InputError(f"{where}: {bad[0].reason}: {bad[0].detail}")
        except InputError as error:
            yield Record(None, {}, FAULT, redact(str(error)))

    def _detected(self, head: str) -> str:
        ending = suffix(self.file.path)
        if ending in _BY_SUFFIX:
            return _BY_SUFFIX[ending]
        if _JSON.match(head):
            return "json"
        if head.lstrip().startswith("<") and DOC.search(head):
            return "gigaword"
        if ending in (".xml", ".sgml", ".sgm", ".html", ".htm") and head.strip():
            raise InputError(f"{self.file.path}: markup, but not Gigaword's <DOC>. Extract the text to JSON Lines.")
        return "lines" if self.file.alone else "files"
