"""Sogou's news corpora (SogouCA and SogouCS), which have a date only in each page's address."""

from collections.abc import Iterator

from crossnym.readers.corpus.dates import date_in_path
from crossnym.readers.corpus.formats.doc_elements import BROKEN, doc_records, element, first_doc
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record

_PARAGRAPH_END = "\ue40c"


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    first = first_doc(head)
    return first is not None and element(first[1], "text") is None and element(first[1], "content") is not None


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    return doc_records(chunks, file.path, reading, _record)


def _record(line: int, attributes: dict[str, str], content: str) -> Record:
    title, text, address = (
        element(content, "contenttitle", "title"),
        element(content, "content"),
        element(content, "url"),
    )
    if text is None and title is None:
        return Record(line, {}, BROKEN, "this <doc> has no <content>.")
    fields = {"id": element(content, "docno") or address, "date": date_in_path(address or ""), "title": title}
    return Record(line, fields | {"text": (text or "").replace(_PARAGRAPH_END, "\n\n")})
