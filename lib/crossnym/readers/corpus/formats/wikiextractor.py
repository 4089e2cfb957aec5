"""What WikiExtractor makes of a Wikipedia dump: `<doc id url title>`, the title again, and a paragraph a line."""

import html
import re
from collections.abc import Iterator

from crossnym.readers.corpus.formats.doc_elements import doc_records, first_doc
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import REDIRECT, Reading, Record, quoted

_GIGAWORD = re.compile(r"\s*<(?:text|headline|dateline|docno|body|p|seg)[\s>]", re.IGNORECASE)
_VARIANTS = re.compile(r"-\{(?:[A-Z]\|)?(?:zh[\w-]*:)?([^{};]*)[^{}]*\}-")  # Chinese Wikipedia's -{zh-cn:甲;zh-tw:乙}-


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    first = first_doc(head)
    if first is None or _GIGAWORD.match(first[1]):
        return False
    return "title" in first[0] or (bool(first[0]) and not first[1].lstrip().startswith("<"))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    return doc_records(chunks, file.path, reading, _record)


def _record(line: int, attributes: dict[str, str], content: str) -> Record:
    title, lines = attributes.get("title", ""), content.strip().split("\n")
    if html.unescape(lines[0].strip()) == html.unescape(title):
        del lines[0]
    if not (text := _VARIANTS.sub(r"\1", "\n\n".join(lines)).strip()):
        return Record(line, {}, REDIRECT, quoted(title))
    return Record(line, {"id": attributes.get("id"), "date": attributes.get("date"), "title": title, "text": text})
