"""The user's word lists, read on the driver from wherever they lie and fingerprinted by content."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from crossnym.errors import SettingsError
from crossnym.languages import Language
from crossnym.methods.run import Run
from crossnym.models import cedict
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.storage.lazy import Lazy, derive, fingerprint
from crossnym.storage.word_lists import read_dictionary, read_pairs

T = TypeVar("T")


def user_file(run: Run, path: str, read: Callable[[Path, Language, Language], T]) -> Lazy[T]:
    """Read a file at once, so that a fault in it shows before any stage has run."""
    with run.files.fetched(path) as copy:
        content = read(copy, run.source.language, run.target.language)
        digest = hashlib.sha256(copy.read_bytes()).hexdigest()
    return Lazy(fingerprint(read.__name__, digest, run.settings.languages), lambda: content)


def dictionary(run: Run, names: bool = True) -> Lazy[Dictionary]:
    """Return the run's dictionary, without its names if the run is blind or `names` is false."""
    settings = run.settings
    entries: Lazy[list[Entry]]
    if settings.dictionary:
        entries = user_file(run, settings.dictionary, read_dictionary)
    elif settings.languages in ("en-zh", "zh-en"):
        entries = derive(cedict.bundled, settings.languages, cedict.edition())
    else:
        raise SettingsError(f"No dictionary comes with crossnym for {settings.languages}. Pass --dictionary PATH.")
    return derive(Dictionary.of, entries, run.source.language, run.target.language, settings.blind or not names)


def name_pairs(run: Run) -> Lazy[list[tuple[str, str]]] | None:
    return user_file(run, run.settings.name_pairs, read_pairs) if run.settings.name_pairs else None
