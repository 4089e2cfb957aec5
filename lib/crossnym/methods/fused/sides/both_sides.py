"""The names of both sides, with all that is known of them before any pair is scored."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.similarity import scaled_rows
from crossnym.kernels.topk import Cells, pruned
from crossnym.methods.fused.candidates.by_brackets import Attestations, Spellings
from crossnym.methods.fused.candidates.by_dictionary import Entries
from crossnym.methods.fused.candidates.known_pairs import KnownPairs
from crossnym.methods.fused.candidates.word_learning import merged
from crossnym.methods.fused.entities.acronyms import gloss_initials
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import Layout
from crossnym.models.phrases import Glossary, indexed
from crossnym.models.senses import Senses

_TRANSLATIONS_KEPT = 6


@dataclass(frozen=True)
class Translations:
    words: sparse.csr_array
    """Source words × target words."""
    mined_words: Glossary = field(default_factory=dict)
    """The surest of those that the corpora have taught."""
    mined_names: Cells = field(default=Cells(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)))
    """The ids of the names that were paired in the same way, with 1 for a sure pair and less for the others."""


@dataclass(frozen=True)
class BothSides:
    source: Inventory
    target: Inventory
    source_layout: Layout
    target_layout: Layout
    translations: Translations
    words: Glossary
    initials: dict[str, frozenset[str]]
    """The letters that each target word can give to an acronym."""
    known_pairs: KnownPairs
    bracketed: list[tuple[str, str]]
    """Spellings of several words, each with the text before its bracket, to learn words from."""
    untranslated: np.ndarray
    """How often the target text leaves each source in its own letters, outside brackets."""

    @classmethod
    def of(
        cls,
        inventories: tuple[Inventory, Inventory],
        layouts: tuple[Layout, Layout],
        translations: Translations,
        entries: Entries,
        counted: pa.Table | None,
        spellings: Spellings,
    ) -> "BothSides":
        """`counted` holds the columns of `Attestations`. A blind run has none."""
        source, target = inventories
        words = indexed(entries.index.general.within(target.phrases), source.language, target.language, halves=True)
        initials = gloss_initials(entries.index.spelled.within(target.phrases))
        untranslated = np.array([spellings.untranslated.get(name, 0) for name in source.names], np.int64)
        known = KnownPairs.of(
            entries, Attestations.of(counted, len(source), len(target)), translations.mined_names, source, target
        )
        words = merged(words, translations.mined_words)
        return cls(source, target, *layouts, translations, words, initials, known, spellings.phrases, untranslated)


def word_translation(found: Senses) -> sparse.csr_array:
    """Give each source word its likeliest translations: those that are common, and that it is a common reading of."""
    likeliest = pruned((found.source @ found.target.sqrt().T).tocsr(), _TRANSLATIONS_KEPT)
    return scaled_rows(likeliest, likeliest.sum(axis=1))


def translated_words(translations: Translations, of_source: bool) -> np.ndarray:
    return translations.words.sum(axis=int(of_source)) > 0
