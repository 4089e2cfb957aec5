"""Web archives: the pages of a WARC file, and the text that Common Crawl extracted from them into a WET file."""

import codecs
import contextlib
import io
import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from crossnym.errors import InputError
from crossnym.readers.corpus.language_check import share_in
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import NOT_A_STORY, OTHER_LANGUAGE, UNDECODED, Reading, Record, quoted
from crossnym.readers.text.compression import as_stream
from crossnym.readers.text.decoding import encoding_of
from crossnym.readers.text.markup import page_parts, without_html

_WITH_CONTENT = ("conversion", "response", "resource")
_CHARSET = re.compile(r"""charset\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_CODECS = {"br": "brotli", "zstd": "zstd"}  # those that warcio leaves packed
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
    try:
        content = _content(entry, reading.longest_record)
    except (OSError, pa.ArrowException) as error:
        return Record(None, {}, UNDECODED, f"{quoted(address)} is not packed as its header says ({error}).")
    page = content.decode(encoding_of(content, [reading.language], _declared(content, kind, reading)), "replace")
    if page.count("\ufffd") > len(page) / 10:
        return Record(None, {}, OTHER_LANGUAGE, quoted(address))
    title, text = page_parts(page) if "html" in kind else ("", without_html(page))
    if not share_in([" ".join(text.split())[:_HEAD]], reading.language) and reading.settings.check_language:
        return Record(None, {}, OTHER_LANGUAGE, quoted(address))
    return Record(
        None, {"id": address, "date": entry.rec_headers.get_header("WARC-Date"), "title": title, "text": text}
    )


def _content(entry: Any, longest: int) -> bytes:
    http = entry.http_headers
    if not (codec := http and _CODECS.get((http.get_header("Content-Encoding") or "").strip().lower())):
        return entry.content_stream().read(longest)
    http.remove_header("Content-Encoding")
    return pa.CompressedInputStream(pa.py_buffer(entry.content_stream().read(longest)), codec).read(longest)


def _declared(content: bytes, kind: str, reading: Reading) -> str | None:
    if declared := _CHARSET.search(kind) or ("html" in kind and _CHARSET.search(content[:_HEAD].decode("latin-1"))):
        with contextlib.suppress(LookupError, ValueError):
            "a".encode(declared[1])
            return codecs.lookup(declared[1]).name
    return reading.settings.encoding
