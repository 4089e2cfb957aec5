"""The user's word lists, read on the driver from wherever they lie and fingerprinted by content."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from crossnym.corpus.needs import check_needs, no_dictionary, with_dictionary
from crossnym.corpus.run import Run
from crossnym.engine.lazy import Lazy, derive, fingerprint
from crossnym.languages import Language
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.readers.decisions import Review, read_review
from crossnym.readers.word_lists import read_dictionary, read_gold, read_pairs

T = TypeVar("T")


def user_file(run: Run, path: str, read: Callable[[Path, Language, Language], T]) -> Lazy[T]:
    """Read a file once a run."""
    if (path, read) not in run.resources:
        with run.files.fetched(path) as copy, run.noting_warnings():
            content = read(copy, run.source.language, run.target.language)
            digest = hashlib.sha256(copy.read_bytes()).hexdigest()
        run.resources[path, read] = Lazy(
            fingerprint(read, digest, run.source.language, run.target.language), lambda: content
        )
    return run.resources[path, read]


def dictionary(run: Run, added: Lazy[list[Entry]] | None = None) -> Lazy[Dictionary]:
    """Return the user's dictionary or else the languages' own, with any `added` entries. A blind run's has no names."""
    settings = run.settings
    entries: Lazy[list[Entry]] | None = None
    if settings.dictionary:
        entries = user_file(run, settings.dictionary, read_dictionary)
    elif bringer := with_dictionary(settings.languages):
        entries = run.resources.setdefault("bundled dictionary", derive(bringer.dictionary, settings.languages))
    elif not added:
        raise no_dictionary(settings)
    found = derive(
        Dictionary.of, derive(_joined, entries, added), run.source.language, run.target.language, settings.blind
    )
    return run.resources.setdefault(found.fingerprint, found)


def _joined(first: list[Entry] | None, second: list[Entry] | None) -> list[Entry]:
    return [*(first or ()), *(second or ())]


def name_pairs(run: Run) -> Lazy[list[tuple[str, str]]] | None:
    return user_file(run, run.settings.name_pairs, read_pairs) if run.settings.name_pairs else None


def given_review(run: Run) -> Review:
    return user_file(run, run.settings.decisions, read_review).value if run.settings.decisions else Review()


def check_resources(run: Run) -> None:
    """Read every word list that the settings name, so that a fault in one shows before a corpus is read."""
    settings = run.settings
    check_needs(settings)
    readers: list[tuple[str | None, Callable[[Path, Language, Language], object]]] = [
        (settings.dictionary, read_dictionary),
        (settings.name_pairs, read_pairs),
        (settings.decisions, read_review),
        (settings.gold, read_gold),
    ]
    for path, read in readers:
        if path:
            user_file(run, path, read)
