"""The table of input formats. A new one is a module under `readers/corpus/formats/` and a row here."""

from typing import NamedTuple

_PACKAGE = "crossnym.readers.corpus.formats"


class Format(NamedTuple):
    description: str
    """What `inspect` calls it."""
    reader: str | None
    """The module that parses it, or None where Spark does. It is named, since settings lie below the readers."""
    endings: tuple[str, ...] = ()
    """The endings of a file's name that settle it."""


FORMATS = {
    "json": Format("JSON", f"{_PACKAGE}.json_records", (".jsonl", ".ndjson", ".json")),
    "gigaword": Format("Gigaword SGML", f"{_PACKAGE}.gigaword"),
    "csv": Format("CSV or TSV", f"{_PACKAGE}.csv_records", (".csv", ".tsv", ".tab")),
    "lines": Format("text, one document a line", f"{_PACKAGE}.text_lines"),
    "files": Format("text, one document a file", f"{_PACKAGE}.text_files"),
    "parquet": Format("Parquet", None, (".parquet", ".pq")),
    "orc": Format("ORC", None, (".orc",)),
}
"""A file has the first format that its ending settles or whose reader recognises it."""
