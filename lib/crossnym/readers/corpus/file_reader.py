"""One file's records, whatever its format: bytes in, records out, with no more than a record in memory."""

import io
import itertools
from collections.abc import Iterator
from pathlib import Path

from crossnym.engine.redaction import redact
from crossnym.errors import InputError
from crossnym.readers.corpus import formats
from crossnym.readers.corpus.date_order import with_date_order
from crossnym.readers.corpus.documents import hashed, located
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.partitions import Partition
from crossnym.readers.corpus.records import FAULT, LEFT_OUT, Reading, Record
from crossnym.readers.text.compression import unpacked
from crossnym.readers.text.decoding import Decoder
from crossnym.settings.formats import FORMATS

MOST_BAD_IN_A_ROW = 1000


class FileReader:
    """Reads one file. `format` is known once a record has come."""

    def __init__(self, file: SourceFile, reading: Reading) -> None:
        self.file, self.reading = file, reading
        self.format: str = reading.settings.format
        self._decoder = Decoder(file.path, [reading.language], reading.settings.encoding)

    def local(self) -> Iterator[Record]:
        with Path(self.file.path).open("rb") as stream:
            yield from self.records(stream)

    def records(self, stream: io.BufferedReader) -> Iterator[Record]:
        """Yield every record, good or bad. A fault that ends the reading comes as the last one."""
        name = redact(self.file.path).encode(errors="replace").decode()
        for number, found in enumerate(with_date_order(self._checked(stream), self.reading)):
            unique = hashed(f"{self.file.path}\n{number}")
            yield Record(*found[:4], name, self._decoder.encoding, self.file.part, unique)

    def _checked(self, stream: io.BufferedReader) -> Iterator[Record]:
        partition = Partition(self.file.path, self.reading)
        try:
            bad: list[Record] = []
            for record in partition.added(self._parsed(stream, partition.reading)):
                yield record
                if record.reason and record.reason not in LEFT_OUT:
                    bad.append(record)
                else:
                    bad.clear()
                if len(bad) == MOST_BAD_IN_A_ROW:
                    where = f"{located(self.file.path, bad[0].line)} and the next {len(bad) - 1} records"
                    raise InputError(f"{where}: {bad[0].reason}: {bad[0].detail}")
        except InputError as error:
            yield Record(None, {}, FAULT, redact(str(error)))

    def _parsed(self, stream: io.BufferedReader, reading: Reading) -> Iterator[Record]:
        blocks = unpacked(stream, self.file.path, self.file.size)
        first = next(blocks, b"")
        blocks = itertools.chain([first], blocks)
        if self.format == "auto":
            self.format = formats.by_magic(first) or "auto"
        if self.format != "auto" and FORMATS[self.format].magic:
            return formats.reader(self.format).parse(blocks, self.file, reading)
        chunks = self._decoder.decode(blocks)
        head = next(chunks)
        if self.format == "auto":
            self.format = formats.detected(head, self.file, reading)
        return formats.reader(self.format).parse(itertools.chain([head], chunks), self.file, reading)
