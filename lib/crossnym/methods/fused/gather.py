"""The evidence of `fused` that does not depend on which names match. It is wired lazily, for the sake of reruns."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.corpus.contexts import names_of, senses, sorted_by, vocabulary_of
from crossnym.corpus.names import corpus
from crossnym.corpus.reading import texts
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.transliteration import transliteration_model
from crossnym.engine.frames import check_rows
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.similarity import scaled_rows
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.model.brackets import Bracket, brackets_in
from crossnym.methods.fused.model.candidates import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.knowledge import Knowledge
from crossnym.methods.fused.model.profiles import Layout
from crossnym.methods.fused.stages import aliases, brackets, profiles, signals
from crossnym.models.composition import glossary
from crossnym.models.dictionary import Dictionary
from crossnym.models.senses import Senses
from crossnym.models.transliteration import TransliterationModel

_COMMON = 20
_LEAST_DAYS = 10
_LEAST_DATED = 0.5
_TRANSLATIONS_KEPT = 6


class Described(NamedTuple):
    """One side, as far as it can be known without the other."""

    corpus: Corpus
    inventory: Lazy[Inventory]
    vocabulary: Lazy[pa.Table]
    layout: Lazy[Layout]
    profiles: Table


@dataclass(frozen=True)
class Fusion:
    source: Described
    target: Described
    days: Lazy[np.ndarray]
    """The days that both corpora cover; none if they are undated."""
    groundwork: Lazy[Groundwork]
    sounds: Table
    transliteration: Lazy[TransliterationModel]


def gather(run: Run) -> Fusion:
    """Find the names, and all evidence that does not depend on which of them match."""
    words, model = dictionary(run), transliteration_model(run)
    source = corpus(run, run.source)
    names = _names(run, run.source, source)
    spellings, shown = _in_brackets(run, names, model)
    target = corpus(run, run.target, derive(_known_targets, names, words, shown))
    days = derive(
        _shared_days,
        *(
            on_driver(run.stage(profiles.daily_volume, c.documents, label=s.role))
            for s, c in zip(run.sides, (source, target), strict=True)
        ),
    )
    vocabularies = vocabulary_of(source), vocabulary_of(target)
    translation = derive(_translation, senses(run, *vocabularies))
    first = _described(run, run.source, source, vocabularies[0], days, derive(_translated, translation, 1))
    second = _described(run, run.target, target, vocabularies[1], days, derive(_translated, translation, 0))
    inventories, layouts = (first.inventory, second.inventory), (first.layout, second.layout)
    groundwork = derive(_evidence, inventories, layouts, translation, words, spellings)
    return Fusion(
        first, second, days, groundwork, run.stage(signals.sound_alikes, first.profiles, *inventories, model), model
    )


def _described(
    run: Run,
    side: Side,
    found: Corpus,
    vocabulary: Lazy[pa.Table],
    days: Lazy[np.ndarray],
    translated: Lazy[np.ndarray],
) -> Described:
    names = _names(run, side, found)
    linked = sorted_by(run.stage(aliases.aliases, found.documents, names, side.language, label=side.role), "name_id")
    layout = derive(Layout, derive(len, vocabulary), derive(len, names), derive(len, days))
    counts = run.stage(
        profiles.profile_counts, found.documents, layout, days, run.settings.context.window, label=side.role
    )
    weighed = run.stage(profiles.profiles, counts, layout, translated, label=side.role)
    return Described(found, derive(Inventory.of, names, linked, side.language), vocabulary, layout, weighed)


def _names(run: Run, side: Side, found: Corpus) -> Lazy[pa.Table]:
    """Refuse too many names as soon as they are counted. A target's profile takes about the room of as many rows."""
    names, each = names_of(found), run.settings.fused.candidates

    def checked() -> pa.Table:
        count = len(names.value)
        check_rows(run.spark, count * each, f"{count:,} {side.role} names, times fused.candidates,")
        return names.value

    return Lazy(names.fingerprint, checked)


def _in_brackets(
    run: Run, names: Lazy[pa.Table], model: Lazy[TransliterationModel]
) -> tuple[Lazy[list[Bracket]], Lazy[list[str]]]:
    """Return the target's brackets, and the renderings of the source's names that they show."""
    if run.settings.blind:
        return Lazy("blind", list), Lazy("blind", list)
    found = run.stage(brackets.brackets, texts(run, run.target), run.source.language, run.target.language)
    shown = run.stage(brackets.bracketed_names, found, names, model)
    return derive(brackets_in, on_driver(found)), derive(_listed, on_driver(shown))


def _listed(rows: pa.Table) -> list[str]:
    return rows["name"].to_pylist()


def _known_targets(names: pa.Table, words: Dictionary, shown: list[str]) -> list[str]:
    """Return what the dictionary and the brackets give as renderings of the source's names.

    An ordinary word counts if the source often writes it as a name, like Navy, since no tagger would find 海军.
    """
    sure = names.filter((pc.field("type") != "PER") & (pc.field("count") >= _COMMON) & (pc.field("confidence") > 0.5))
    wanted = set(_listed(names)) | {name.lower() for name in sure["name"].to_pylist() if not name.isupper()}
    listed = {entry.target for entry in words.entries if entry.source in wanted and len(entry.target) > 1}
    return sorted(listed.union(shown))


def _shared_days(*volumes: pa.Table) -> np.ndarray:
    counted = [{row["date"]: row["documents"] for row in volume.to_pylist()} for volume in volumes]
    spans = [[day for day in days if day] for days in counted]
    if not all(spans):
        return np.empty(0, np.int32)
    first, last = max(map(min, spans)), min(map(max, spans))
    shared = sorted({day for span in spans for day in span if first <= day <= last})
    dated = all(days.get(None, 0) <= (1 - _LEAST_DATED) * sum(days.values()) for days in counted)
    usable = dated and all(sum(first <= day <= last for day in span) >= _LEAST_DAYS for span in spans)
    return np.array([(day - date(1970, 1, 1)).days for day in shared] if usable else [], np.int32)


def _translation(found: Senses) -> sparse.csr_array:
    """Give each source word its likeliest translations: those that are common, and that it is a common reading of."""
    likeliest = pruned((found.source @ found.target.sqrt().T).tocsr(), _TRANSLATIONS_KEPT)
    return scaled_rows(likeliest, likeliest.sum(axis=1))


def _translated(translation: sparse.csr_array, axis: int) -> np.ndarray:
    return translation.sum(axis=axis) > 0


def _evidence(
    inventories: tuple[Inventory, Inventory],
    layouts: tuple[Layout, Layout],
    translation: sparse.csr_array,
    words: Dictionary,
    spellings: list[Bracket],
) -> Groundwork:
    source, target = inventories
    general = glossary(
        (e[:2] for e in words.entries if not e.is_name), source.language, target.language, target.phrases, halves=True
    )
    return Groundwork(source, target, *layouts, translation, general, Knowledge.of(words, spellings, source, target))
