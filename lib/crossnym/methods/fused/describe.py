"""Each side's names, and all that is known of them before any pair is scored."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from crossnym.corpus.contexts import names_of, vocabulary_of
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.names import FoundNames, found_names, min_count
from crossnym.corpus.reading import summary, texts
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.transliteration import transliteration_model
from crossnym.engine.frames import check_rows
from crossnym.engine.lazy import Lazy, both, derive, size_of
from crossnym.engine.stored import Table, on_driver
from crossnym.methods.fused.candidates import by_sound
from crossnym.methods.fused.candidates.by_brackets import Spellings
from crossnym.methods.fused.candidates.by_dictionary import DictionaryIndex, Entries
from crossnym.methods.fused.entities.aliases import Aliases
from crossnym.methods.fused.entities.senses import Shortenings
from crossnym.methods.fused.sides.both_sides import BothSides, Translations, translated_words
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import Layout
from crossnym.methods.fused.stages.aliases import aliases_in, find_aliases, shortenings_in
from crossnym.methods.fused.stages.brackets import bracketed_pairs, find_spellings, spellings_in
from crossnym.methods.fused.stages.profiles import profile_names
from crossnym.methods.fused.stages.sounds import search_by_sound
from crossnym.methods.fused.translations import known_translations
from crossnym.models.transliteration import TransliterationModel
from crossnym.readers.corpus.summary import Summary

_LEAST_DAYS = 10  # that both sides have news on, for dates to be used
_LEAST_DATED = 0.5  # the share of each side's documents


class Described(NamedTuple):
    """One side, as far as it can be known without the other."""

    names: FoundNames
    inventory: Lazy[Inventory]
    carried: Lazy[Inventory]
    """The inventory as the executors get it."""
    layout: Lazy[Layout]
    leaders: Lazy[np.ndarray]
    """For each name, that under which its entity is counted."""
    shortenings: Lazy[Shortenings]
    profiles: Table | None
    """The target has none until the search has added its strings."""

    @property
    def corpus(self) -> Corpus:
        return self.names.corpus


class Shared(NamedTuple):
    """What serves both sides."""

    dictionary: Lazy[DictionaryIndex]
    translation: Lazy[Translations]
    transliteration: Lazy[TransliterationModel]
    brackets: Table | None
    """None in a blind run."""
    spellings: Lazy[Spellings]
    window: Lazy[int | None]
    """The most days between two articles on one story, or None if the corpora have too few dates in common."""


def names_of_both_sides(run: Run) -> tuple[FoundNames, FoundNames, Shared]:
    """A name that the target prints in brackets is a source, however rare it is in the source corpus."""
    brackets, vouched, spellings = None, None, derive(spellings_in, None, None)
    if not run.settings.blind:
        least, languages = derive(_one_less, min_count(run, run.target)), (run.source.language, run.target.language)
        found = run.stage_tables(find_spellings, texts(run, run.target), *languages, least)
        brackets, vouched = found["brackets"], derive(_listed, on_driver(found["names"]))
        spellings = derive(spellings_in, on_driver(found["phrases"]), on_driver(found["untranslated"]))
    source, target = found_names(run, run.source, vouched), found_names(run, run.target)
    window = derive(_window, summary(run, run.source), summary(run, run.target), run.settings.fused.date_window)
    model = transliteration_model(run, corpora := (source.corpus, target.corpus))
    return source, target, Shared(*known_translations(run, corpora, model, window), model, brackets, spellings, window)


def described(
    run: Run, side: Side, found: FoundNames, shared: Shared, listed: Lazy[int] | None = None, profiled: bool = True
) -> Described:
    """`listed` is the number of settled names, if strings that were only found come after them."""
    corpus, label, is_source = found.corpus, "found" if listed else side.role, side is run.source
    names = _checked_names(run, side, corpus)
    listed = listed or size_of(names)
    grouped = run.stage_tables(find_aliases, corpus.documents, corpus.texts, names, listed, side.language, label=label)
    aliases = derive(aliases_in, on_driver(grouped["aliases"]), on_driver(grouped["definitions"]))
    leaders, profiles, likeness = derive(_leaders, aliases), None, None
    if profiled:
        known = derive(translated_words, shared.translation, is_source)
        tables = run.stage_tables(
            profile_names, corpus.documents, names, listed, leaders, known, run.settings.context, label=side.role
        )
        profiles, likeness = tables["profiles"], on_driver(tables["likeness"])
    inventory = derive(Inventory.of, names, found.survey, likeness, aliases, listed, side.language)
    carried, layout = (
        derive(Inventory.for_executors, inventory, is_source),
        derive(Layout, size_of(vocabulary_of(corpus)), size_of(names)),
    )
    shortenings = derive(shortenings_in, on_driver(grouped["shortenings"]))
    return Described(found, inventory, carried, layout, leaders, shortenings, profiles)


def both_sides(run: Run, source: Described, target: Described, shared: Shared, label: str = "") -> Lazy[BothSides]:
    """Look both sides' names up in the dictionary and in the brackets."""
    counted = None
    if shared.brackets:
        names, listed = both(names_of(source.corpus), names_of(target.corpus)), derive(_settled_count, target.inventory)
        languages = run.source.language, run.target.language
        counted = on_driver(run.stage(bracketed_pairs, shared.brackets, names, listed, languages, label=label))
    inventories, layouts = both(source.inventory, target.inventory), both(source.layout, target.layout)
    return derive(
        BothSides.of, inventories, layouts, shared.translation, entries(run, source, shared), counted, shared.spellings
    )


def entries(run: Run, source: Described, shared: Shared) -> Lazy[Entries]:
    found = derive(Entries.of, shared.dictionary, source.inventory, run.target.language)
    return run.resources.setdefault(found.fingerprint, found)


class Sounds(NamedTuple):
    pieces: Table
    """The strings of each target document that could spell a name."""
    heard: Lazy[pa.Table]
    """The strings that sound like each of the source's names and words: query, string and score."""
    found: Lazy[pa.Table]
    """Those that each source takes."""


def sounds(run: Run, source: Described, target: Described, shared: Shared) -> Sounds:
    asked = derive(by_sound.sound_queries, source.inventory, run.target.language)
    queries = both(asked, derive(by_sound.reading_queries, source.inventory))
    corpus, recipe = target.corpus, finder_recipe(run, run.target)
    tables = run.stage_tables(search_by_sound, corpus.texts, corpus.names, recipe, queries, shared.transliteration)
    heard = on_driver(tables["heard"])
    return Sounds(tables["pieces"], heard, derive(by_sound.by_sound, heard, source.inventory, target.inventory))


def _window(source: Summary, target: Summary, days: int) -> int | None:
    return days if _share_days(source, target) else None


def _share_days(source: Summary, target: Summary) -> bool:
    """Tell whether the corpora have enough days in common for their articles to be aligned by date."""
    sides = source, target
    if any(not own.days or own.days.total() < _LEAST_DATED * own.documents for own in sides):
        return False
    first, last = max(own.dates[0] for own in sides), min(own.dates[1] for own in sides)
    return all(sum(first <= day <= last for day in own.days) >= _LEAST_DAYS for own in sides)


def _checked_names(run: Run, side: Side, corpus: Corpus) -> Lazy[pa.Table]:
    """Refuse too many names as soon as they are counted."""
    names, each = names_of(corpus), run.settings.fused.candidates

    def checked() -> pa.Table:
        count = len(names.value)
        check_rows(run.spark, count * each, f"{count:,} {side.role} names, times fused.candidates,")
        return names.value

    return Lazy(names.fingerprint, checked)


def _one_less(min_count: int) -> int:
    return max(min_count - 1, 1)


def _listed(spellings: pa.Table) -> list[str]:
    return sorted(spellings["spelling"].to_pylist())


def _leaders(aliases: tuple[Aliases, dict[str, str]]) -> np.ndarray:
    return aliases[0].leader


def _settled_count(side: Inventory) -> int:
    return side.listed
