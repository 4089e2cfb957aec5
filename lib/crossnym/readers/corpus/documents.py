"""From a parser's record to a document: checked, dated and normalised in the same way for every format."""

import base64
import datetime
import hashlib
import re
import zlib
from typing import Any, NamedTuple

import numpy as np

from crossnym.kernels.trie import code_points
from crossnym.readers.corpus.dates import AmbiguousDate, parse_date
from crossnym.readers.corpus.long_tables import without_tables
from crossnym.readers.corpus.paragraphs import NARROWEST_WRAP, paragraphs
from crossnym.readers.corpus.records import (
    BYTES,
    EMPTY,
    FAULT,
    OUTSIDE_DATES,
    UNDECODED,
    Reading,
    Record,
    Rejected,
    quoted,
)
from crossnym.readers.corpus.segmented import rejoiner
from crossnym.readers.corpus.spans import Span, read_spans, rewritten
from crossnym.readers.text.cleaning import cleaned, with_line_breaks
from crossnym.readers.text.decoding import encoding_of
from crossnym.readers.text.markup import without_html

SKETCH_SIZE = 32
_SHORTEST_SENTENCE = 40  # bytes; datelines and credits are shorter
_SPACES = re.compile("  +")
_OPENING = 160
_LONGEST_OUTLET = 80


class Document(NamedTuple):
    """A row of the stored corpus. One with a `reason` has no text."""

    part: str
    record: int
    file: str
    line: int | None
    encoding: str | None
    reason: str | None = None
    detail: str | None = None
    doc: int | None = None
    id: str | None = None
    date: datetime.date | None = None
    pair_id: str | None = None
    text: str | None = None
    spans: list[Span] | None = None
    length: int = 0
    opening: str | None = None
    """Enough to tell the language by, so that the summary need not read `text`."""
    sketch: list[int] | None = None
    """The smallest hashes of the body's sentences, to find repeats by."""
    written: str | None = None
    """The characters that were converted to another script, in their places among spaces. See `as_written`."""
    lead: int | None = None
    """The hash of the body's first sentence, which tells stories apart that share a footer."""
    outlet: str | None = None


def hashed(text: str) -> int:
    digest = hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "big", signed=True)


def prepare(record: Record, reading: Reading) -> Document:
    place = Document(record.part, record.record, record.file, record.line, record.encoding)
    reason, detail = record.reason, record.detail
    if reason is None:
        try:
            document = _document(place, _decoded(record.fields, reading), reading)
            if document.date is None and (column := record.fields.get("unused_date")):
                cure = f"If it is the date, pass {reading.flag('columns.date=NAME')}; an empty NAME silences this."
                record = record.noted(f"has no dates, but a column {quoted(column)}. {cure}")
            return document._replace(detail=(record.noted(document.detail) if document.detail else record).detail)
        except Rejected as rejected:
            reason, detail = rejected.args
        except UnicodeError as error:
            cure = f"Pass {reading.flag('encoding=NAME')}, or check --languages and the order of --source and --target."
            reason, detail = UNDECODED, f"{error}. {cure}"
        if reason == FAULT:
            detail = f"{located(record.file, record.line)}: {detail}"
        elif record.line is None and "id" in record.fields:
            detail = f"id {quoted(record.fields['id'])}: {detail}"
    return place._replace(reason=reason, detail=detail and detail.encode(errors="replace").decode())


def located(file: str, line: int | None) -> str:
    return file if line is None else f"{file}, line {line}"


def _decoded(fields: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """Turn the bytes of a table's binary columns into text, all of one row by one encoding."""
    lists = {name: value if isinstance(value, list) else [value] for name, value in fields.items()}
    try:
        binary = {
            name: [base64.b64decode(item[BYTES]) for item in items]
            for name, items in lists.items()
            if items and all(isinstance(item, dict) and isinstance(item.get(BYTES), str) for item in items)
        }
    except ValueError:
        raise Rejected("wrong type", f"a value under {BYTES} is not base64.") from None
    if not binary:
        return fields
    content = b"\n".join(piece for pieces in binary.values() for piece in pieces)
    encoding = encoding_of(content, [reading.language], reading.settings.encoding)
    return fields | {name: b"\n".join(pieces).decode(encoding) for name, pieces in binary.items()}


def _document(place: Document, fields: dict[str, Any], reading: Reading) -> Document:
    language, settings = reading.language, reading.settings
    title, body = field_text(fields, "title"), field_text(fields, "text")
    if (length := len(title) + len(body)) > settings.max_document_length:
        cure = f"If it holds one document a line, pass {reading.flag('format=lines')}"
        raise Rejected("too long", f"{length:,} characters. {cure}; if not, raise max_document_length.")
    date = _date(field_text(fields, "date"), settings.date_order or fields.get("date_order"), reading)
    plain = cleaned(without_html(with_line_breaks(body)))
    rejoined = rejoiner(plain or title, language)
    title = language.as_written(rejoined(" ".join(cleaned(without_html(title)).split())))
    before = f"{title}\n" if title else ""
    spans = note = None
    if fields.get("spans") in (None, ""):
        if (prose := without_tables(plain)) != plain:
            plain, note = prose, "has a table of hundreds of rows, whose names were left out as no part of the news."
        narrowest = 1 if fields.get("wrapped") else NARROWEST_WRAP
        body = language.as_written(paragraphs(rejoined(plain), language, narrowest))
        body = _SPACES.sub(" ", body) if "  " in body else body  # A doubled space would make another name.
        written = before + body if body else title
    else:
        given = read_spans(fields["spans"], body)
        written, spans = rewritten(
            body, given, lambda piece: language.as_written(rejoined(cleaned(without_html(piece)))), before
        )
    text = language.in_one_script(written)
    if not text.strip():
        raise Rejected(EMPTY, "no title and no text.")
    doc, body = hashed(text), text[len(before) :]
    sentences = _sentences(body)
    return place._replace(
        doc=doc,
        id=cleaned(field_text(fields, "id")).strip() or f"{doc % 2**64:016x}",
        date=date,
        pair_id=cleaned(field_text(fields, "pair_id")).strip() or None,
        text=text,
        spans=spans,
        length=len(text),
        opening=(body or text)[:_OPENING],
        sketch=_sketch(sentences),
        lead=_ending(sentences[0]),
        detail=note,
        outlet=_outlet(fields.get("outlet")),
        written=None if written == text else _differences(written, text),
    )


def _differences(written: str, text: str) -> str:
    """Blank what the two share, which then takes next to no room once compressed. Both have the same length."""
    before, after = code_points(written), code_points(text)
    return np.where(before == after, ord(" "), before).astype("<u4").tobytes().decode("utf-32-le")


def as_written(text: str, written: str | None) -> str:
    """Return a document's text as the input has it, given its `written`. The same slice of both will do too."""
    if not written:
        return text
    return "".join(new if old == " " else old for new, old in zip(text, written, strict=True))


def field_text(fields: dict[str, Any], name: str) -> str:
    match value := fields.get(name):
        case str():
            return value
        case None:
            return ""
        case int() | float():
            return str(value) if value == value else ""  # pandas writes a missing value as NaN
        case list() if all(isinstance(item, str) for item in value):
            return "\n".join(value)
        case {"rendered": str(rendered)}:  # WordPress
            return rendered
        case dict() if len(value) == 1 and (key := next(iter(value))).startswith("$"):
            return (
                field_text({name: value[key]}, name) if isinstance(value[key], str | int) else ""
            )  # MongoDB's exports
    raise Rejected("wrong type", f"the {name} is {quoted(value)}, not text.")


def _outlet(value: Any) -> str | None:
    """A column of this name may hold anything, which is no reason to lose an article."""
    named = value.get("name") or value.get("id") if isinstance(value, dict) else value
    return cleaned(named).strip()[:_LONGEST_OUTLET] or None if isinstance(named, str) else None


def _date(value: str, order: str | None, reading: Reading) -> datetime.date | None:
    settings = reading.settings
    try:
        date = parse_date(value, order)
    except AmbiguousDate as ambiguous:
        readings = ambiguous.args[0]
        doubt = "may have the day or the month first" if readings.keys() == {"dmy", "mdy"} else "is ambiguous"
        choices = " or ".join(f"{order} for {day}" for order, day in readings.items())
        raise Rejected(FAULT, f"{quoted(value)} {doubt}. Pass {reading.flag('date_order=')}{choices}.") from None
    except ValueError:
        cure = f"Mend it, or do without dates: {reading.flag('columns.date=')}"
        raise Rejected("unreadable date", f"{quoted(value)}. {cure}") from None
    if (settings.since or settings.until) and not (
        date and (settings.since or date) <= date <= (settings.until or date)
    ):
        raise Rejected(OUTSIDE_DATES, str(date or "no date"))
    return date


def _sentences(body: str) -> list[bytes]:
    return body.replace("。", "\n").encode().replace(b". ", b".\n").split(b"\n")


def _ending(sentence: bytes) -> int:
    """Hash a sentence by its end, since each outlet puts its own dateline before a story."""
    return zlib.crc32(sentence[-_SHORTEST_SENTENCE:]) >> 1


def _sketch(sentences: list[bytes]) -> list[int]:
    hashes = {_ending(sentence) for sentence in sentences if len(sentence) >= _SHORTEST_SENTENCE}
    return sorted(hashes)[:SKETCH_SIZE] if len(hashes) > 1 else []
