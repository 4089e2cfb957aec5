"""Web archives: the pages of a WARC file, and the text that Common Crawl extracted from them into a WET file."""

import codecs
import contextlib
import io
import re
from collections.abc import Iterator
from typing import Any

from crossnym.errors import InputError
from crossnym.readers.corpus.language_check import share_in
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import NOT_A_STORY, OTHER_LANGUAGE, Reading, Record, quoted
from crossnym.readers.text import encodings
from crossnym.readers.text.compression import as_stream
from crossnym.readers.text.markup import page_parts, without_html

_WITH_CONTENT = ("conversion", "response", "resource")
_CHARSET = re.compile(r"""charset\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_HEAD = 2000  # bytes, in which a page declares its encoding, or characters, by which its language is told


def parse(chunks: Iterator[bytes], file: SourceFile, reading: Reading) -> Iterator[Record]:
    from warcio.archiveiterator import ArchiveIterator

    archive, count = ArchiveIterator(as_stream(chunks)), 0
    try:
        for count, entry in enumerate(archive, 1):  # noqa: B007 (the count is for the message)
            record = _record(entry, reading)
            with contextlib.redirect_stderr(io.StringIO()):  # where warcio tells of a wrong length, as we do below
                archive.read_to_end()
            if archive.err_count or entry.raw_stream.tell() != entry.length:
                raise ValueError("its length is not its Content-Length")
            yield record
    except InputError:
        raise
    except Exception as error:  # warcio passes on whatever a damaged header raises
        cause = " ".join(str(error).split())[:100]
        raise InputError(f"{file.path}: a damaged WARC file, near record {count} ({cause}). Copy it again.") from error


def _record(entry: Any, reading: Reading) -> Record:
    address, http = entry.rec_headers.get_header("WARC-Target-URI") or "", entry.http_headers
    kind = ((http.get_header("Content-Type") if http else entry.content_type) or "text/plain").lower()
    is_served = not http or http.get_statuscode() == "200"
    is_text = kind.startswith(("text/plain", "text/html", "application/xhtml")) and not address.endswith("/robots.txt")
    if entry.rec_type not in _WITH_CONTENT or not (is_served and is_text):
        return Record(None, {}, NOT_A_STORY, f"a WARC record of type {quoted(entry.rec_type)}.")
    content = entry.content_stream().read(reading.longest_record)
    try:
        text = _decoded(content, kind, address, reading)
    except InputError:
        return Record(None, {}, OTHER_LANGUAGE, quoted(address))
    title, text = page_parts(text) if "html" in kind else ("", text)
    text = without_html(text)
    if not share_in([" ".join(text.split())[:_HEAD]], reading.language) and reading.settings.check_language:
        return Record(None, {}, OTHER_LANGUAGE, quoted(address))
    return Record(
        None, {"id": address, "date": entry.rec_headers.get_header("WARC-Date"), "title": title, "text": text}
    )


def _decoded(content: bytes, kind: str, address: str, reading: Reading) -> str:
    given = reading.settings.encoding
    if declared := _CHARSET.search(kind) or ("html" in kind and _CHARSET.search(content[:_HEAD].decode("latin-1"))):
        with contextlib.suppress(LookupError, ValueError):
            "a".encode(declared[1])
            given = codecs.lookup(declared[1]).name
    if content.isascii() and b"\x1b" not in content:
        return content.decode()
    encoding = encodings.marked(content) or encodings.choose(content, given, [reading.language], address, "")
    return content.decode(encoding, "replace")
