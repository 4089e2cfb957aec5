"""Each side's terms and lexical units, and the dictionary between them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from crossnym.corpus.reading import texts
from crossnym.corpus.resources import dictionary, user_file
from crossnym.corpus.run import Run, Side
from crossnym.corpus.stages import terms
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table
from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.models.dictionary import Dictionary
from crossnym.models.terms.units import Units, frequent_terms, units_of
from crossnym.models.terms.words import keys_of
from crossnym.readers.text.sheets import text_lines


class Spelled(NamedTuple):
    """One side of a dictionary's entries, as written and as keys."""

    phrases: list[str]
    keys: list[str]


class Lexis(NamedTuple):
    units: Lazy[Units]
    contexts: Table
    entries: Lazy[Spelled]


def read_terms(path: Path, source: Language, target: Language) -> list[str]:
    """Read one term a line. Further columns, and the heading `source`, are passed over, so a gold list will do."""
    found = [text.split("\t")[0].strip() for _, text in text_lines(path, [source])]
    return found[1:] if found[:1] == ["source"] else found


def content_words(run: Run, side: Side) -> Table:
    return run.stage(terms.content_words, texts(run, side), side.language, label=side.role)


def lexis(run: Run, side: Side) -> Lexis:
    """The units are all words, the terms, and the dictionary's phrases."""
    settings, language, words = run.settings.anchors, side.language, content_words(run, side)
    listed = user_file(run, settings.terms, read_terms) if settings.terms and side is run.source else None
    phrases = derive(_collected, run.stage(terms.phrase_counts, words, language, settings.min_count, label=side.role))
    if listed:
        chosen = derive(_listed_terms, listed, language)
    else:
        chosen = derive(frequent_terms, phrases, settings.min_count, settings.max_terms)
    entries = derive(_spelled, dictionary(run), side.role)
    entries = run.resources.setdefault(entries.fingerprint, entries)
    counts = run.stage(terms.unit_counts, words, language, derive(_keys, phrases, chosen, entries), label=side.role)
    units = derive(_units, counts, phrases, chosen)
    contexts = run.stage(terms.unit_contexts, words, language, units, run.settings.context.window, label=side.role)
    run.counts[side.role]["terms"] = len(units.value.terms)
    if listed:
        _report_missing(run, listed.value, units.value)
    elif not len(units.value.terms):
        raise InputError(
            f"No term of the {side.role} corpus occurs {settings.min_count} times. Lower anchors.min_count."
        )
    return Lexis(units, contexts, entries)


def _collected(frame: DataFrame) -> pa.Table:
    return collect(frame, bounded=True)


def _listed_terms(listed: Sequence[str], language: Language) -> dict[str, str]:
    keys = keys_of(map(language.normalise, listed), language)
    return {keys[language.normalise(term)]: term for term in reversed(listed)}


def _spelled(words: Dictionary, role: str) -> Spelled:
    phrases = [getattr(entry, role) for entry in words.entries]
    keys = keys_of(phrases, getattr(words, role))
    return Spelled(phrases, [keys[phrase] for phrase in phrases])


def _single_words(phrases: pa.Table) -> pa.Table:
    return phrases.filter(pc.field("all_but_last").is_null())


def _keys(phrases: pa.Table, chosen: dict[str, str], entries: Spelled) -> pa.Array:
    return pa.array(sorted({*_single_words(phrases)["key"].to_pylist(), *chosen, *entries.keys}), pa.string())


def _units(counts: DataFrame, phrases: pa.Table, chosen: dict[str, str]) -> Units:
    words = _single_words(phrases)
    return units_of(
        _collected(counts), dict(zip(words["key"].to_pylist(), words["form"].to_pylist(), strict=True)), chosen
    )


def _report_missing(run: Run, listed: Sequence[str], units: Units) -> None:
    path, found = run.settings.anchors.terms, set(units.table["name"].take(units.terms).to_pylist())
    if not found:
        raise InputError(f"{path}: none of its terms occurs in the source corpus. Check anchors.terms and --source.")
    if missing := sorted(set(listed) - found):
        run.warn(
            f"{path}: {len(missing):,} terms, such as {missing[0]!r}, get no translation: they are not in the source "
            "corpus, or are another form of an earlier term."
        )


def dictionary_links(source: Units, target: Units, source_entries: Spelled, target_entries: Spelled) -> np.ndarray:
    """Return the two units of each dictionary entry, as a row; -1 is one that does not occur."""
    sides = ((source.ids(), source_entries), (target.ids(), target_entries))
    return np.array([[ids.get(key, -1) for key in entries.keys] for ids, entries in sides], np.int64).T
