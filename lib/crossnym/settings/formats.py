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
    magic: bytes | None = None
    """A pattern for the first bytes, if the reader takes bytes instead of text."""
    is_plain: bool = False
    """Whether any text would pass for it."""


FORMATS = {
    "arrow": Format("Arrow or Feather", f"{_PACKAGE}.arrow", magic=rb"ARROW1\0\0|FEA1\0|\xff{4}[\0-\xff]{3}\0"),
    "warc": Format("WARC or WET", f"{_PACKAGE}.warc", magic=rb"WARC/\d\.\d+\r?\n"),
    "json": Format("JSON", f"{_PACKAGE}.json_records", (".jsonl", ".ndjson", ".json")),
    "markdown": Format("Markdown, one document a file", f"{_PACKAGE}.markdown", (".md", ".markdown")),
    "feed": Format("RSS or Atom", f"{_PACKAGE}.feed"),
    "sogou": Format("Sogou's <doc> elements", f"{_PACKAGE}.sogou"),
    "wikiextractor": Format("WikiExtractor's <doc> elements", f"{_PACKAGE}.wikiextractor"),
    "gigaword": Format("Gigaword SGML", f"{_PACKAGE}.gigaword"),
    "conll": Format("CoNLL, one word a line", f"{_PACKAGE}.conll"),
    "csv": Format("CSV or TSV", f"{_PACKAGE}.csv_records", (".csv", ".tsv", ".tab")),
    "news-database": Format("a Nexis, Factiva or ProQuest export", f"{_PACKAGE}.news_database"),
    "lines": Format("text, one document a line", f"{_PACKAGE}.text_lines", is_plain=True),
    "files": Format("text, one document a file", f"{_PACKAGE}.text_files", is_plain=True),
    "parquet": Format("Parquet", None, (".parquet", ".pq")),
    "orc": Format("ORC", None, (".orc",)),
}
"""A file has the format of its magic, or else the first that its ending settles or whose reader recognises it."""
