"""A reviewer's decisions, with every name exactly as it was typed.

Format 2 adds the column `corrected_type`, and an apostrophe before a name that could be taken for a formula or a
comment. Format 3 adds the decisions `add` and `undecided`. output/assets/download.js writes all three.
"""

import csv
import io
import logging
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from crossnym.errors import InputError, check_format
from crossnym.languages import Language
from crossnym.readers.text import sheets
from crossnym.readers.text.bilingual import BilingualTable
from crossnym.readers.text.decoding import Line
from crossnym.readers.text.delimited import MOST_HEADING_ROWS, Row, heading

FORMAT_VERSION = 3
TYPES = ("PER", "LOC", "ORG", "ANY")
_VERDICTS: dict[str, bool | None] = {
    **dict.fromkeys(("accept", "accepted", "yes", "true", "add"), True),
    **dict.fromkeys(("reject", "rejected", "no", "false"), False),
    "undecided": None,
}
_VERSION = re.compile(r'"?# crossnym decisions\W+format (\d+)')
_COMMENT = re.compile(r'"?# |#[#!]|#$')
_APOSTROPHE = re.compile(r"^'(?=[-=+@#'])")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ufeff]")

log = logging.getLogger("crossnym")


@dataclass
class Review:
    verdicts: dict[tuple[str, str], bool | None] = field(default_factory=dict)
    """Whether each pair of a source and a target is right. None takes an earlier decision back."""
    types: dict[str, str] = field(default_factory=dict)
    """The corrected type of each source that has one."""
    exact: set[tuple[str, str]] = field(default_factory=set)
    """The pairs that are to be added as they are spelled, however like another row they look."""

    def __len__(self) -> int:
        return len(self.verdicts) + len(self.types)

    @property
    def decisions(self) -> list[tuple[str, str, bool]]:
        return [(*pair, verdict) for pair, verdict in self.verdicts.items() if verdict is not None]

    def then(self, later: "Review") -> "Review":
        """Return what holds once `later` has had the last word."""
        verdicts = self.verdicts | later.verdicts
        return Review({pair: own for pair, own in verdicts.items() if own is not None}, self.types | later.types)


def read_review(path: Path, source: Language, target: Language) -> Review:
    """Read the pairs that a reviewer accepted or rejected, and the corrected types. A blank decision is none."""
    rows, separator, version = _rows(path, source, target)
    table = BilingualTable(path, rows, source, target, separator)
    if table.rows and "decision" not in table.places:
        raise InputError(f"{path}: no decisions. It needs the columns source, target and decision (accept or reject).")
    table.read(lambda _: None, 0)  # for its checks alone, as it tidies the cells
    places = {column: table.places.get(column) for column in ("source", "target", "decision")}
    review = Review()
    verdicts, types = review.verdicts, review.types
    columns = [*places.values(), _type_column(rows)]
    for line, cells in table.rows:
        name, translation, word, kind = (_cell(cells, place, version) for place in columns)
        if fault := _fault(translation, word, kind):
            raise InputError(f"{path}, line {line}: {fault}. Mend or remove this row.")
        if word:
            verdict = _VERDICTS[word.lower()]
            if verdicts.get((name, translation), verdict) != verdict:
                log.warning("%s, line %d: overrules an earlier row on %s and %s.", path, line, name, translation)
            verdicts[name, translation] = verdict
            if word.lower() == "add":
                review.exact.add((name, translation))
        if kind:
            types[name] = kind.upper()
    return review


def decisions_text(review: Review) -> str:
    """Write a review so that `read_review` gives it back."""
    words = {True: "add", False: "reject", None: "undecided"}
    rows = [[*pair, words[verdict], ""] for pair, verdict in review.verdicts.items()]
    rows += [[source, "", "", kind] for source, kind in review.types.items()]
    text = io.StringIO()
    text.write(f"# crossnym decisions, format {FORMAT_VERSION}\nsource\ttarget\tdecision\tcorrected_type\n")
    guarded = ([re.sub(r"^(?=[-=+@#'])", "'", cell) for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(guarded)
    return text.getvalue()


def _rows(path: Path, source: Language, target: Language) -> tuple[list[Row], str, int]:
    """Return the rows, their separator and the format version."""
    rows, lines = sheets.opened(path, (source, target))
    if rows is not None:
        return rows, "", _version(path, " ".join(rows[0][1]) if rows else "")
    version = _version(path, lines[0][1] if lines else "")
    return *sheets.text_rows(_without_comments(path, lines)), version


def _version(path: Path, first_line: str) -> int:
    version = int(found[1]) if (found := _VERSION.match(first_line)) else 1
    if not 1 <= version < FORMAT_VERSION:
        check_format(path, version, FORMAT_VERSION)
    return version


def _without_comments(path: Path, lines: list[Line]) -> list[Line]:
    """A line that opens like a comment but holds a decision is the row of a name such as `# MeToo`."""
    plain = [line for line in lines if not _COMMENT.match(line[1])]
    separator = sheets.text_rows((plain or lines)[:MOST_HEADING_ROWS])[1]

    def is_row(line: Line) -> bool:
        if not _COMMENT.match(line[1]):
            return True
        cells = [] if separator == " " else line[1].split(separator)
        decided = any(cell.strip(' "').lower() in _VERDICTS for cell in cells[2:])
        if decided and line[1].startswith("#"):
            log.warning(
                "%s, line %d: read # as part of the name. To set a row aside, blank its decision.", path, line[0]
            )
        return decided

    return list(filter(is_row, lines))


def _type_column(rows: list[Row]) -> int | None:
    headers = (list(map(heading, cells)) for _, cells in rows[:MOST_HEADING_ROWS])
    return next((header.index("correctedtype") for header in headers if "correctedtype" in header), None)


def _cell(cells: list[str], place: int | None, version: int) -> str:
    """Change only what cannot be seen: spacing, control characters and how an accent is encoded."""
    if place is None or place >= len(cells):
        return ""
    text = unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", cells[place]).split()))
    return _APOSTROPHE.sub("", text) if version > 1 else text


def _fault(translation: str, word: str, kind: str) -> str | None:
    if word and word.lower() not in _VERDICTS:
        return f"the decision is {word[:30]!r}, not accept, reject, add or undecided"
    if word and not translation:
        return "no translation"
    if kind and kind.upper() not in TYPES:
        return f"the corrected type is {kind[:30]!r}, not one of {', '.join(TYPES)}"
    return None
