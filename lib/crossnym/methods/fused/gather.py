"""The names of both sides, and the evidence that does not depend on which of them match."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.corpus.contexts import names_of, senses, sorted_by, vocabulary_of
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.names import corpus, name_survey
from crossnym.corpus.reading import texts
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.stages.names import survey_strings
from crossnym.corpus.transliteration import transliteration_model
from crossnym.engine.frames import check_rows
from crossnym.engine.lazy import Lazy, both, derive, size_of
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.strings import Strings
from crossnym.methods.fused.model import groundwork, offers
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.profiles import Layout, shared_days
from crossnym.methods.fused.model.reference import Entries, Reference
from crossnym.methods.fused.stages import aliases, brackets, profiles, sounds
from crossnym.models.transliteration import TransliterationModel


class Described(NamedTuple):
    """One side, as far as it can be known without the other."""

    corpus: Corpus
    survey: Lazy[pa.Table]
    """The `Occurrences` of its names. The target's also has those of the source's names, left in their own letters."""
    inventory: Lazy[Inventory]
    carried: Lazy[Inventory]
    """The inventory as the executors get it."""
    layout: Lazy[Layout]
    profiles: Table


class Common(NamedTuple):
    """What both sides are described in terms of."""

    days: Lazy[np.ndarray]
    """The days that both corpora cover; none if they are undated."""
    translation: Lazy[sparse.csr_array]
    """Source words × target words."""
    reference: Lazy[Reference]


@dataclass(frozen=True)
class Fusion:
    source: Described
    target: Described
    common: Common
    entries: Lazy[Entries]
    brackets: Table | None
    """None in a blind run."""
    heard: Lazy[pa.Table]
    """The strings that sound like each of the source's names and words: query, string and score."""
    offers: Lazy[pa.Table]
    """The strings that each source has found so far: source and string."""
    groundwork: Lazy[Groundwork]
    transliteration: Lazy[TransliterationModel]


def gather(run: Run) -> Fusion:
    model, corpora = transliteration_model(run), [corpus(run, side) for side in run.sides]
    volumes = (
        run.stage(profiles.daily_volume, c.documents, label=s.role) for s, c in zip(run.sides, corpora, strict=True)
    )
    translation = derive(groundwork.word_translation, senses(run, *map(vocabulary_of, corpora)))
    common = Common(derive(shared_days, *map(on_driver, volumes)), translation, derive(Reference.of, dictionary(run)))
    source_names, target_names = (_names(run, side, found) for side, found in zip(run.sides, corpora, strict=True))
    source_seen, target_seen = (
        derive(_of_names, on_driver(name_survey(run, side)), names)
        for side, names in zip(run.sides, (source_names, target_names), strict=True)
    )
    if not run.settings.blind:
        untranslated = survey(run, run.target, derive(_strings, source_names), "untranslated")
        target_seen = derive(offers.stacked, target_seen, untranslated)
    source = described(run, run.source, corpora[0], source_seen, common)
    target = described(run, run.target, corpora[1], target_seen, common)
    languages = run.source.language, run.target.language
    bracketed = None if run.settings.blind else run.stage(brackets.brackets, texts(run, run.target), *languages)
    heard = _heard(run, source, target, model)
    found = derive(offers.by_sound, heard, source.inventory, target.inventory)
    entries = derive(Entries.of, common.reference, source.inventory)
    ground = laid(run, source, target, common, entries, bracketed)
    return Fusion(source, target, common, entries, bracketed, heard, found, ground, model)


def survey(run: Run, side: Side, strings: Lazy[Strings], label: str) -> Lazy[pa.Table]:
    inputs = texts(run, side), strings, finder_recipe(run, side)
    return on_driver(run.stage(survey_strings, *inputs, label=label))


def _of_names(seen: pa.Table, names: pa.Table) -> pa.Table:
    return seen.filter(pc.is_in(seen["name"], names["name"].combine_chunks()))


def _strings(names: pa.Table) -> Strings:
    return Strings(names["name"].to_pylist())


def described(
    run: Run, side: Side, found: Corpus, seen: Lazy[pa.Table], common: Common, listed: Lazy[int] | None = None
) -> Described:
    """`listed` is the number of settled names, if strings that were only found come after them."""
    label, names = "found" if listed else side.role, _names(run, side, found)
    listed, defined = listed or size_of(names), _definitions(run, side)
    linked = run.stage(aliases.aliases, found.documents, names, defined, listed, side.language, label=label)
    layout = derive(Layout, size_of(vocabulary_of(found)), size_of(names), size_of(common.days))
    counted = found.documents, layout, common.days, run.settings.context.window, listed
    counts = run.stage(profiles.profile_counts, *counted, label=label)
    translated = derive(groundwork.translated_words, common.translation, side is run.source)
    weighed = run.stage(profiles.profiles, counts, layout, translated, run.settings.context.association, label=label)
    likeness = on_driver(run.stage(profiles.type_likeness, weighed, names, layout, label=label))
    inventory = derive(
        Inventory.of, names, seen, likeness, sorted_by(linked, "name_id"), defined, listed, side.language
    )
    carried = derive(Inventory.for_executors, inventory, side is run.source)
    return Described(found, seen, inventory, carried, layout, weighed)


def laid(
    run: Run,
    source: Described,
    target: Described,
    common: Common,
    entries: Lazy[Entries],
    bracketed: Table | None,
    label: str = "",
) -> Lazy[Groundwork]:
    counted = phrases = None
    if bracketed:
        names, listed = (names_of(source.corpus), names_of(target.corpus)), derive(_listed, target.inventory)
        languages = run.source.language, run.target.language
        counted = on_driver(run.stage(brackets.bracketed_pairs, bracketed, names, listed, languages, label=label))
        phrases = on_driver(run.stage(brackets.bracketed_phrases, bracketed))
    sides = both(source.inventory, target.inventory), both(source.layout, target.layout)
    return derive(Groundwork.of, *sides, target.survey, common.translation, entries, counted, phrases)


def _listed(side: Inventory) -> int:
    return side.listed


def document_pieces(run: Run) -> Table:
    return run.stage(sounds.document_pieces, texts(run, run.target), finder_recipe(run, run.target))


def _heard(run: Run, source: Described, target: Described, model: Lazy[TransliterationModel]) -> Lazy[pa.Table]:
    strings = run.stage(sounds.distinct_pieces, document_pieces(run), target.corpus.names, run.target.language)
    found = [run.stage(sounds.sound_alikes, strings, derive(offers.sound_queries, source.inventory), model)]
    if run.target.language.has_pinyin:
        found.append(run.stage(sounds.read_alikes, strings, derive(offers.reading_queries, source.inventory)))
    return derive(offers.stacked, *map(on_driver, found))


def _definitions(run: Run, side: Side) -> Lazy[pa.Table] | None:
    """Only a script with capitals has acronyms."""
    if not side.language.spaced:
        return None
    return on_driver(run.stage(brackets.definitions, texts(run, side), side.language, label=side.role))


def _names(run: Run, side: Side, found: Corpus) -> Lazy[pa.Table]:
    """Refuse too many names as soon as they are counted."""
    names, each = names_of(found), run.settings.fused.candidates

    def checked() -> pa.Table:
        count = len(names.value)
        check_rows(run.spark, count * each, f"{count:,} {side.role} names, times fused.candidates,")
        return names.value

    return Lazy(names.fingerprint, checked)
