"""What was read from a corpus and what was not, in bounded space, and whether that is good enough to go on."""

import datetime
import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pydantic import BaseModel

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.corpus import language_check
from crossnym.readers.corpus.documents import Document, located
from crossnym.readers.corpus.records import EMPTY, FAULT, LEFT_OUT, Reading

MOST_EXAMPLES = 1000
_SAMPLE = 100
_MOST_NOTES = 10


class BadRecord(NamedTuple):
    file: str
    line: int | None
    reason: str
    detail: str


class Summary(BaseModel):
    """Summaries add up to the same whatever the order, so each partition makes its own."""

    documents: int = 0
    characters: int = 0
    undated: int = 0
    dates: list[datetime.date] = []
    """The first and the last."""
    encodings: set[str] = set()
    drops: Counter[str] = Counter()
    examples: list[BadRecord] = []
    notes: dict[str, str] = {}
    """What the readers guessed, each with the first file of which it holds."""
    sample: list[tuple[int, str]] = []
    """The openings of the documents with the smallest hashes, which is a fair draw."""

    @classmethod
    def of(cls, rows: Sequence[Document]) -> "Summary":
        good = [row for row in rows if row.reason is None]
        listed = [row for row in rows if row.reason == EMPTY or (row.reason and row.reason not in LEFT_OUT)]
        return cls() + cls.model_construct(
            documents=len(good),
            characters=sum(row.length for row in good),
            undated=sum(row.date is None for row in good),
            dates=[row.date for row in good if row.date],
            encodings={row.encoding for row in rows if row.encoding},
            drops=Counter(row.reason for row in rows if row.reason),
            examples=[BadRecord(row.file, row.line, row.reason or "", row.detail or "") for row in listed],
            notes=_first_files((note, row.file) for row in good if row.detail for note in row.detail.split("\n")),
            sample=[(row.doc or 0, row.opening or "") for row in good],
        )

    def __add__(self, other: "Summary") -> "Summary":
        dates = self.dates + other.dates
        return Summary.model_construct(
            documents=self.documents + other.documents,
            characters=self.characters + other.characters,
            undated=self.undated + other.undated,
            dates=[min(dates), max(dates)] if dates else [],
            encodings=self.encodings | other.encodings,
            drops=self.drops + other.drops,
            examples=heapq.nsmallest(MOST_EXAMPLES, self.examples + other.examples, key=_gravest_first),
            notes=_first_files([*self.notes.items(), *other.notes.items()]),
            sample=heapq.nsmallest(_SAMPLE, self.sample + other.sample),
        )

    @property
    def openings(self) -> list[str]:
        return [opening for _, opening in self.sample]

    def check(self, name: str, reading: Reading) -> list[str]:
        """Raise if the corpus cannot be used, and return the warnings if it can."""
        if self.drops[FAULT]:
            raise InputError(self.examples[0].detail)
        warnings = [f"{file}: {note}" for note, file in self.notes.items()]
        if bad := sum(count for reason, count in self.drops.items() if reason not in LEFT_OUT):
            total, first = self.documents + self.drops.total(), self.examples[0]
            found = f"{bad:,} of {total:,} records are bad"
            example = f"{located(first.file, first.line)}: {first.reason}: {first.detail}"
            if bad > reading.settings.max_bad_share * total:
                allowed = reading.flag(f"max_bad_share={-(-100 * bad // total) / 100:g}")
                raise InputError(f"{example} In all, {found}" + (f"; {allowed} skips them." if bad < total else "."))
            warnings.append(f"{name}: {found} and left out. The first is {example}")
        if not self.documents:
            reasons = ", ".join(f"{count:,} {reason}" for reason, count in sorted(self.drops.items()))
            raise InputError(f"{name}: no documents{f' ({reasons})' if reasons else ''}. Check the path and settings.")
        if self.drops[EMPTY] > self.documents / 10:
            warnings.append(f"{name}: {self.drops[EMPTY]:,} records are empty. Check which column holds the text.")
        return warnings

    def check_language(self, name: str, reading: Reading, other: Language | None = None) -> list[str]:
        """Do the same for the language. `other` is that of the other corpus."""
        expected = reading.language
        share = language_check.share_in(self.openings, expected) if reading.settings.check_language else 1
        if share >= 0.25:
            return [f"{name}: only about {share:.0%} of the documents are in {expected.name}."] if share < 0.75 else []
        found = language_check.likeliest(self.openings)
        if found and other and found.code == other.code:
            cure = "--source and --target seem to be swapped: exchange them, or the codes in --languages."
        else:
            cure = f"Check --languages and the encoding, or pass {reading.flag('check_language=false')}."
        raise InputError(f"{name}: the text is {f'{found.name}, ' if found else ''}not {expected.name}. {cure}")


def _first_files(notes: Iterable[tuple[str, str]]) -> dict[str, str]:
    return dict(sorted(dict(sorted(set(notes), reverse=True)).items())[:_MOST_NOTES])


def _gravest_first(bad: BadRecord) -> tuple[bool, bool, str, int, str]:
    return bad.reason != FAULT, bad.reason == EMPTY, bad.file, bad.line or 0, bad.detail
