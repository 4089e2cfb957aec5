"""Folders such as `dt=2022-03-05`, which are columns of every record below them."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import unquote

from crossnym.readers.corpus import columns
from crossnym.readers.corpus.dates import date_in_path, parse_date
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.delimited import heading

_NULL = "__HIVE_DEFAULT_PARTITION__"


def partition_of(path: str) -> dict[str, str | None]:
    pairs = (folder.partition("=") for folder in path.split("/")[:-1] if "=" in folder[1:])
    return {unquote(key): None if value == _NULL else unquote(value) for key, _, value in pairs}


class Partition:
    """What a file's folders add to its records."""

    def __init__(self, path: str, reading: Reading) -> None:
        values, mapped = partition_of(path), reading.settings.columns
        paths, given = columns.find(list(values), mapped), mapped.model_dump()
        self.named = {field: values[path[0]] for field, path in paths.items() if given[field] and field != "text"}
        """The fields that the user took from the folders."""
        self._date = _date(values) if mapped.date is None else None
        others = mapped.model_copy(update=dict.fromkeys(self.named, ""))
        self.reading = replace(reading, settings=reading.settings.model_copy(update={"columns": others}))
        """How to read the rest from the file itself."""

    def added(self, records: Iterator[Record]) -> Iterator[Record]:
        for record in records:
            date = {"date": self._date} if self._date and not record.fields.get("date") else {}
            yield record._replace(fields=record.fields | date | self.named) if date or self.named else record

    def is_outside_dates(self) -> bool:
        """Tell whether `since` and `until` rule out the whole file, which then need not be opened."""
        settings = self.reading.settings
        with contextlib.suppress(ValueError):
            if day := parse_date(self.named.get("date") or "", settings.date_order):
                return not (settings.since or day) <= day <= (settings.until or day)
        return False


def _date(values: dict[str, str | None]) -> str | None:
    """Take year, month and day together, or else a folder that holds a whole date, under a usual name if it has one."""
    if parts := columns.date_parts(list(values)):
        year, month, day = (values[part] or "" for part in parts)
        month = month.removeprefix(year).lstrip("-")  # A folder may repeat those above it, as in day=20220305.
        return day if len(day) > 2 else f"{year}-{month}-{day}" if year and month and day else None
    for key in sorted(values, key=lambda key: heading(key) not in columns.SYNONYMS["date"]):
        value = values[key] or ""
        if date := date_in_path(value) or (value.isdigit() and date_in_path(value[:8])):
            return date
    return None
