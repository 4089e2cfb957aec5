"""What stays the same from one round to the next."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.kernels.similarity import scaled_rows
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.model.acronyms import gloss_initials
from crossnym.methods.fused.model.brackets import Attestations
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.knowledge import Knowledge
from crossnym.methods.fused.model.profiles import Layout
from crossnym.methods.fused.model.reference import Entries
from crossnym.models.phrases import Glossary, indexed
from crossnym.models.senses import Senses

_TRANSLATIONS_KEPT = 6


@dataclass(frozen=True)
class Groundwork:
    source: Inventory
    target: Inventory
    source_layout: Layout
    target_layout: Layout
    translation: sparse.csr_array
    """Source words × target words."""
    words: Glossary
    initials: dict[str, frozenset[str]]
    """The letters that each target word can give to an acronym."""
    knowledge: Knowledge
    bracketed: list[tuple[str, str]]
    """Spellings of several words, each with the text before its bracket, to learn words from."""
    untranslated: np.ndarray
    """How often the target text leaves each source in its own letters, outside brackets."""

    @classmethod
    def of(
        cls,
        inventories: tuple[Inventory, Inventory],
        layouts: tuple[Layout, Layout],
        target_survey: pa.Table,
        translation: sparse.csr_array,
        entries: Entries,
        counted: pa.Table | None,
        phrases: pa.Table | None,
    ) -> "Groundwork":
        """`counted` holds the columns of `Attestations`, and `phrases` those of `bracketed`. Both are None if blind."""
        source, target = inventories
        words = indexed(entries.reference.general.within(target.phrases), source.language, target.language, halves=True)
        initials = gloss_initials(entries.reference.spelled.within(target.phrases))
        bracketed = [(own["spelling"], own["text"]) for own in phrases.to_pylist()] if phrases else []
        places = pc.index_in(source.table["name"], target_survey["name"].combine_chunks())
        untranslated = target_survey["seen"].take(places).fill_null(0).to_numpy().astype(np.int64)
        untranslated *= source.language.script != target.language.script
        knowledge = Knowledge.of(entries, Attestations.of(counted, len(source), len(target)), source, target)
        return cls(source, target, *layouts, translation, words, initials, knowledge, bracketed, untranslated)


def word_translation(found: Senses) -> sparse.csr_array:
    """Give each source word its likeliest translations: those that are common, and that it is a common reading of."""
    likeliest = pruned((found.source @ found.target.sqrt().T).tocsr(), _TRANSLATIONS_KEPT)
    return scaled_rows(likeliest, likeliest.sum(axis=1))


def translated_words(translation: sparse.csr_array, of_source: bool) -> np.ndarray:
    return translation.sum(axis=int(of_source)) > 0
