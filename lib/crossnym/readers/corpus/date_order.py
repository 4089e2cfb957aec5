"""Dates such as 22/03/15, whose order one record cannot tell but a file of them can."""

import itertools
from collections.abc import Iterator

from crossnym.readers.corpus.dates import AmbiguousDate, parse_date, year_is_first
from crossnym.readers.corpus.records import Reading, Record

_MOST_RECORDS = 2000
_MOST_CHARACTERS = 10_000_000


def with_date_order(records: Iterator[Record], reading: Reading) -> Iterator[Record]:
    """Look ahead from the first ambiguous date, and mark the rest if they plainly have the year first."""
    for record in records:
        if reading.settings.date_order or not _is_ambiguous(record):
            yield record
            continue
        ahead, size = [record], 0
        while len(ahead) < _MOST_RECORDS and size < _MOST_CHARACTERS and (more := next(records, None)):
            ahead.append(more)
            size += len(str(more.fields.get("text")))
        rest = itertools.chain(ahead, records)
        if not year_is_first({one.fields["date"] for one in ahead if _is_ambiguous(one)}):
            yield from rest
            return
        note = (
            "read its dates with the year first, since any other order scatters them over many years. "
            f"Pass {reading.flag('date_order=ymd')} to confirm that, or dmy or mdy."
        )
        yield from (one._replace(fields=one.fields | {"date_order": "ymd"}).noted(note) for one in rest)


def _is_ambiguous(record: Record) -> bool:
    try:
        if isinstance(value := record.fields.get("date"), str):
            parse_date(value)
    except ValueError as error:
        return isinstance(error, AmbiguousDate)
    return False
