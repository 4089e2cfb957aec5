"""What a parser is given and what it yields, and the reasons for which a record is not read."""

import reprlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from crossnym.engine.code import code_digest
from crossnym.engine.lazy import fingerprint
from crossnym.languages import Language
from crossnym.settings.corpus import CorpusSettings
from crossnym.settings.formats import FORMATS

BYTES = "$binary"
"""The key of a value that a table holds as bytes, which travel in JSON as base64."""
FAULT = "fault"
"""The reason that stops a run at once, because a whole file is unreadable. Its detail is the message."""
UNDECODED = "undecodable bytes"
EMPTY = "empty"
HEADING = "above the header"
NOT_A_STORY = "not a story"
OTHER_LANGUAGE = "another language"
REDIRECT = "title only"
OUTSIDE_DATES = "outside the dates"
REPEAT = "repeated story"
LEFT_OUT = frozenset({EMPTY, HEADING, NOT_A_STORY, OTHER_LANGUAGE, REDIRECT, OUTSIDE_DATES, REPEAT})
"""Sound records that are not wanted. Any other reason makes a record bad."""


@dataclass(frozen=True)
class Reading:
    """How one corpus is read."""

    language: Language
    settings: CorpusSettings
    prefix: str = ""
    """What goes before a setting's name in a message, such as `target.`."""

    @property
    def fingerprint(self) -> str:
        later = {"max_bad_share", "repeat_overlap", "check_language"}
        readers = [code_digest(row.reader) for row in FORMATS.values() if row.reader]  # no import leads to them
        return fingerprint(self.language, self.settings.model_dump(mode="json", exclude=later), self.prefix, readers)

    @property
    def longest_record(self) -> int:
        """How much a parser may hold while it looks for a record's end. JSON may spend six characters on one."""
        return 16 * max(self.settings.max_document_length, 1_000_000)

    def flag(self, setting: str) -> str:
        return f"--set {self.prefix}{setting}"


class Record(NamedTuple):
    """A document as its file has it, or the reason why there is none. Parsers fill in the first four."""

    line: int | None
    fields: dict[str, Any]
    """Some of the fields of `ColumnSettings`, and of the hints wrapped, date_order and unused_date."""
    reason: str | None = None
    detail: str | None = None
    """More on the reason. A good record may have notes here, one a line, on what was guessed about its file."""
    file: str = ""
    encoding: str | None = None
    part: str = ""
    record: int = 0

    def noted(self, note: str) -> "Record":
        return self if self.reason else self._replace(detail=f"{self.detail}\n{note}" if self.detail else note)


class Rejected(Exception):
    """Raised with a reason and a detail for a record that is not read."""


def quoted(value: object) -> str:
    """Show a user's value on one short line."""
    shown = repr(value[:60]) if isinstance(value, str) else reprlib.repr(value)
    return shown if len(shown) <= 60 else f"{shown[:57]}..."
