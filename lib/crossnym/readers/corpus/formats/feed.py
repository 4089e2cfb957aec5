"""RSS and Atom feeds, and several of them saved into one file."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.decoding import UNDECODABLE

_OPENING = re.compile(r"(?:\s|<\?[^<>]*>|<![^<>]*>)*+<(?:rss|(?:atom:)?feed|rdf:RDF)[\s>]")
_END = re.compile(r"(?<=</rss>)|(?<=</feed>)|(?<=</atom:feed>)|(?<=</rdf:RDF>)")
_ENTRY = re.compile(r"<(?:item|(?:atom:)?entry)[\s>]")
_STAND_IN = "\U0010fffd"  # for undecodable bytes, whose own mark cannot be encoded
_IN_UTF8 = {"content-type": "application/xml; charset=utf-8"}


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return bool(_OPENING.match(head))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    rest = ""
    for chunk in chunks:
        *feeds, rest = _END.split(rest + chunk)
        for feed in feeds:
            yield from map(_record, _entries(feed, file.path))
        if len(rest) > reading.longest_record:
            raise InputError(f"{file.path}: a feed of over {reading.longest_record:,} characters. Split it.")
    if _ENTRY.search(rest) or _OPENING.match(rest):
        raise InputError(f"{file.path}: an RSS or Atom feed that is cut short. Save it again.")


def _entries(feed: str, name: str) -> list[Any]:
    import feedparser

    # Given a string, feedparser would take it for an address or a path. Its reading of HTML is left to ours.
    content = io.BytesIO(feed.strip().replace(UNDECODABLE, _STAND_IN).encode(errors="replace"))
    try:
        with warnings.catch_warnings(action="ignore"):
            found = feedparser.parse(
                content, response_headers=_IN_UTF8, sanitize_html=False, resolve_relative_uris=False
            )
    except Exception as error:  # its lenient parser passes on whatever broken markup raises
        raise InputError(f"{name}: a damaged RSS or Atom feed ({type(error).__name__}). Save it again.") from error
    return list(found.entries)


def _record(entry: dict[str, Any]) -> Record:
    """Take the dates as written, where feedparser's own would be in UTC."""
    bodies = [entry.get("summary") or "", *(content.get("value") or "" for content in entry.get("content") or ())]
    date = next((entry[key] for key in ("published", "updated") if dict.get(entry, key)), None)
    fields = {"id": entry.get("id") or entry.get("link"), "date": date, "title": entry.get("title")}
    return Record(None, fields | {"text": max(bodies, key=len).replace(_STAND_IN, UNDECODABLE)})
