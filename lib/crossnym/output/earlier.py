"""What a results folder holds before it is written again: a lexicon, its keys, and the work of its reviewers."""

import json
import re
import tempfile
from functools import cached_property
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from crossnym.engine.files import Files
from crossnym.engine.redaction import redact
from crossnym.errors import InputError
from crossnym.output.edits import edits
from crossnym.output.layout import (
    CORRECTED_TYPES,
    DECISIONS,
    ENTITY_KEY,
    LEXICON,
    LEXICON_TEXT,
    RECORD,
    REPORT,
    RETIRED_KEYS,
)
from crossnym.output.lexicon_text import read_lexicon
from crossnym.output.results import read_record
from crossnym.readers.decisions import Review

_SUMMARY = re.compile(r'<script type="application/json" id="summary">(.*?)</script>', re.DOTALL)


class Earlier:
    """The results of `crossnym mine` in a folder. A folder without any has an empty record, and no files."""

    def __init__(self, files: Files, folder: str) -> None:
        self._files, self._root = files, files.qualified(folder)
        self.shown = redact(self._root.removeprefix("file:"))
        self.record: dict[str, Any] = {}
        if files.exists(f"{self._root}/{RECORD}"):
            with files.fetched(f"{self._root}/{RECORD}") as copy:
                self.record = read_record(copy)
        listed = self.record.get("files", [LEXICON])  # A lexicon alone is enough to hand its keys on.
        self.names: set[str] = {name for name in listed if files.exists(f"{self._root}/{name}")}

    @property
    def languages(self) -> str | None:
        return self.record["settings"]["languages"] if self.record else None

    def read_bytes(self, name: str) -> bytes:
        return self._files.read_bytes(f"{self._root}/{name}")

    def table(self, name: str) -> pa.Table | None:
        if name not in self.names:
            return None
        try:
            return pq.ParquetFile(pa.BufferReader(self.read_bytes(name))).read()
        except (OSError, pa.ArrowException):
            raise InputError(f"{self.shown}/{name}: is damaged. Restore it, or remove it and mine again.") from None

    @cached_property
    def lexicon(self) -> pa.Table | None:
        return self.table(LEXICON)

    @property
    def keys(self) -> list[pa.Table]:
        """The pairs that have entity keys, and then those that once had."""
        tables = self.lexicon, self.table(RETIRED_KEYS)
        return [table for table in tables if table is not None and ENTITY_KEY in table.column_names]

    @cached_property
    def review(self) -> Review:
        """The decisions that the lexicon obeys."""
        if self.record.get("settings", {}).get("decisions") and "review" not in self.record and REPORT in self.names:
            return self._review_in_page()
        verdicts = {(row["source"], row["target"]): row["accepted"] for row in self._rows(DECISIONS)}
        return Review(verdicts, {row["source"]: row["type"] for row in self._rows(CORRECTED_TYPES)})

    def _rows(self, name: str) -> list[dict[str, Any]]:
        return table.to_pylist() if (table := self.table(name)) else []

    def _review_in_page(self) -> Review:
        """Release 0.1 kept decisions in its report alone, and release 0.2 the corrected types."""
        found = _SUMMARY.search(self.read_bytes(REPORT).decode(errors="replace"))
        summary = json.loads(found[1]) if found else {}
        about = summary[0] if isinstance(summary, list) else summary
        rows = [tuple(row.values()) for row in self._rows(DECISIONS)] or about.get("decisions", ())
        return Review({(row[0], row[1]): bool(row[2]) for row in rows}, dict(about.get("correctedTypes", ())))

    @cached_property
    def edits(self) -> Review:
        """What a user has changed in lexicon.tsv since."""
        if self.lexicon is None or LEXICON_TEXT not in self.names:
            return Review()
        with tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            for name in (LEXICON, LEXICON_TEXT):
                Path(scratch, name).write_bytes(self.read_bytes(name))
            try:
                saved = read_lexicon(Path(scratch, LEXICON_TEXT))
            except InputError as error:
                raise InputError(str(error).replace(scratch, self.shown)) from None
        return edits(saved, self.lexicon, f"{self.shown}/{LEXICON_TEXT}")
