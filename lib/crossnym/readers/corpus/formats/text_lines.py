"""Plain text with one document a line."""

from collections.abc import Iterator

from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.decoding import lines


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return file.alone


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    numbered = lines(chunks, file.path, reading.longest_record)
    return (Record(line, {"text": text}) for line, text in numbered if text.strip())
