"""The SGML of the LDC's Gigaword corpora, and its kin from TREC, NIST and WMT."""

import re
from collections.abc import Iterator
from functools import partial

from crossnym.readers.corpus.dates import date_in_path
from crossnym.readers.corpus.formats.doc_elements import BROKEN, TAG, doc_records, element, first_doc
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.paragraphs import joined
from crossnym.readers.corpus.records import NOT_A_STORY, Reading, Record, quoted

_PARAGRAPH = re.compile(r"</?(?:[Pp]|seg|S)(?:\s[^<>]*)?>")
_AGENCY = re.compile(r"[A-Z]{3}(?=(?:_[A-Z]{3}_)?\d{6})")
_BARE_PARAGRAPH = re.compile(r"\n(?=[\n\t \u3000])")


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return first_doc(head) is not None


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    return doc_records(chunks, file.path, reading, partial(_record, reading))


def _record(reading: Reading, line: int, attributes: dict[str, str], content: str) -> Record:
    if reading.settings.stories_only and (kind := attributes.get("type", "story")).lower() != "story":
        return Record(line, {}, NOT_A_STORY, f"of type {quoted(kind)}; {reading.flag('stories_only=false')} reads it.")
    headline, text = element(content, "headline", "title"), element(content, "text", "body")
    if text is None and headline is None and _PARAGRAPH.search(content):
        text = content
    if text is None and headline is None and TAG.sub("", content).strip():
        return Record(line, {}, BROKEN, "this <DOC> has no <TEXT>.")
    blocks = (_PARAGRAPH if _PARAGRAPH.search(text or "") else _BARE_PARAGRAPH).split(text or "")
    dateline = element(content, "dateline")
    title, *body = (_plain(block or "", reading.language.spacing.gap) for block in (headline, dateline, *blocks))
    identifier = attributes.get("id") or attributes.get("docid") or element(content, "docno")
    date = date_in_path(identifier or "") or date_in_path(element(content, "date", "date_time", "datetime") or "")
    # Blank lines, so that whole paragraphs are not taken for wrapped ones.
    fields = {"id": identifier, "date": date, "title": title, "text": "\n\n".join(body)}
    return Record(line, fields | {"outlet": agency[0] if (agency := _AGENCY.match(identifier or "")) else None})


def _plain(block: str, gap: str) -> str:
    return joined(TAG.sub("", block).split("\n"), gap).replace("``", '"').replace("''", '"')
