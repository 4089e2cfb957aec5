"""What was read from a corpus and what was not, in bounded space, and whether that is good enough to go on."""

import datetime
import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pydantic import BaseModel

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.corpus import language_check
from crossnym.readers.corpus.documents import Document, located
from crossnym.readers.corpus.records import EMPTY, FAULT, LEFT_OUT, Reading, quoted

MOST_EXAMPLES = 1000
_SAMPLE = 100
_MOST_NOTES = 10
_STRAY_GAP = datetime.timedelta(days=5 * 365)
_STRAY_SHARE = 0.02
_FEWEST_TO_TELL = 10  # documents
_IN_ONE_CASE = 0.9  # of the documents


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
    undated_file: str | None = None
    days: Counter[datetime.date] = Counter()
    marked: int = 0
    """The documents that come with the user's own spans."""
    sharing_ids: int = 0
    shared_id: str | None = None
    """How many documents have the same id as another, and one such id. Only a whole corpus can tell."""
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
            undated_file=_least(row.file for row in good if row.date is None),
            days=Counter(row.date for row in good if row.date),
            marked=sum(row.spans is not None for row in good),
            encodings={row.encoding for row in rows if row.encoding},
            drops=Counter(row.reason for row in rows if row.reason),
            examples=[BadRecord(row.file, row.line, row.reason or "", row.detail or "") for row in listed],
            notes=_first_files((note, row.file) for row in good if row.detail for note in row.detail.split("\n")),
            sample=[(row.doc or 0, row.opening or "") for row in good],
        )

    def __add__(self, other: "Summary") -> "Summary":
        return Summary.model_construct(
            documents=self.documents + other.documents,
            characters=self.characters + other.characters,
            undated=self.undated + other.undated,
            undated_file=_least([self.undated_file, other.undated_file]),
            days=self.days + other.days,
            marked=self.marked + other.marked,
            sharing_ids=self.sharing_ids + other.sharing_ids,
            shared_id=_least([self.shared_id, other.shared_id]),
            encodings=self.encodings | other.encodings,
            drops=self.drops + other.drops,
            examples=heapq.nsmallest(MOST_EXAMPLES, self.examples + other.examples, key=_gravest_first),
            notes=_first_files([*self.notes.items(), *other.notes.items()]),
            sample=heapq.nsmallest(_SAMPLE, self.sample + other.sample),
        )

    @property
    def dates(self) -> list[datetime.date]:
        """The first day and the last, less those of a few documents that are years away from all the others."""
        days = sorted(self.days)
        few = max(_STRAY_SHARE * self.days.total(), 1 if self.days.total() > _FEWEST_TO_TELL else 0)
        first, last, before = 0, len(days) - 1, 0
        for at, (day, following) in enumerate(pairwise(days)):
            before += self.days[day]
            if following - day > _STRAY_GAP and before <= few:
                first = at + 1
            elif following - day > _STRAY_GAP and self.days.total() - before <= few:
                last = min(last, at)
        return [days[first], days[last]] if days else []

    @property
    def strays(self) -> Counter[datetime.date]:
        """The days outside `dates`, which are taken for placeholders or slips."""
        span = self.dates
        return Counter({day: count for day, count in self.days.items() if not span[0] <= day <= span[1]})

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
        if self.days and self.undated:
            warnings.append(f"{name}: {self.undated:,} documents have no date. The first is in {self.undated_file}.")
        if strays := self.strays:
            warnings.append(
                f"{name}: {strays.total():,} documents count as undated, since their dates, such as {min(strays)}, are "
                "years away from all the others."
            )
        if self.sharing_ids:
            warnings.append(
                f"{name}: {self.sharing_ids:,} documents share an id with another, such as {quoted(self.shared_id)}. "
                f"Join the mentions by file too, or name a unique column with {reading.flag('columns.id=NAME')}."
            )
        return warnings

    def check_case(self, name: str, reading: Reading) -> list[str]:
        """Do the same for capitals, by which names are found in the scripts that have them."""
        lower, upper = (sum(map(test, self.openings)) for test in (str.islower, str.isupper))
        has_case = (
            any(map(str.islower, reading.language.stop_words)) and reading.settings.check_language and not self.marked
        )
        if not has_case or max(lower, upper) <= _IN_ONE_CASE * len(self.sample):
            return []
        fault = f"{name}: the text is all in {'lower case' if lower > upper else 'capitals'}, so names cannot be found."
        if self.documents < _FEWEST_TO_TELL:
            return [fault]
        raise InputError(f"{fault} Give it as it was published, or mark its names in a column `spans`.")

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
            cure = (
                "Check --languages, the order of --source and --target, and the encoding, or pass "
                f"{reading.flag('check_language=false')}."
            )
        raise InputError(f"{name}: the text is {f'{found.name}, ' if found else ''}not {expected.name}. {cure}")


def _least(texts: Iterable[str | None]) -> str | None:
    return min(filter(None, texts), default=None)


def _first_files(notes: Iterable[tuple[str, str]]) -> dict[str, str]:
    return dict(sorted(dict(sorted(set(notes), reverse=True)).items())[:_MOST_NOTES])


def _gravest_first(bad: BadRecord) -> tuple[bool, bool, str, int, str]:
    return bad.reason != FAULT, bad.reason == EMPTY, bad.file, bad.line or 0, bad.detail
