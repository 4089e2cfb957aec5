"""One file's records, whatever its format: bytes in, records out, with no more than a record in memory."""

import io
import itertools
from collections.abc import Iterator
from pathlib import Path

from crossnym.engine.redaction import redact
from crossnym.errors import InputError
from crossnym.readers.corpus import formats
from crossnym.readers.corpus.documents import hashed, located
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import FAULT, LEFT_OUT, Reading, Record
from crossnym.readers.text.compression import suffix, unpacked
from crossnym.readers.text.decoding import Decoder

MOST_BAD_IN_A_ROW = 1000
_PLAIN = ("lines", "files")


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
            for record in formats.reader(self.format).parse(itertools.chain([head], chunks), self.file, self.reading):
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
        found = formats.detected(head, self.file, self.reading)
        if found in _PLAIN and suffix(self.file.path) in (".xml", ".sgml", ".sgm", ".html", ".htm") and head.strip():
            raise InputError(f"{self.file.path}: markup, but not Gigaword's <DOC>. Extract the text to JSON Lines.")
        return found
