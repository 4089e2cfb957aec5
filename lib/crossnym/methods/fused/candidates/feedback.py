"""Turning confident pairs into better evidence for the next round."""

from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.pairs import distinct_pairs
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import pruned, top_cells
from crossnym.methods.fused.candidates.by_dictionary import DictionaryIndex
from crossnym.methods.fused.candidates.word_learning import learned_words, merged, usual_words
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.contexts import matched_entities
from crossnym.models.phrases import Glossary, PackedGlossary, glossary
from crossnym.models.transliteration import TransliterationModel

_SURE_BY_SOUND = 8.0
_ENOUGH_SPELLINGS = 50_000  # pairs to adapt the transliteration model to
_TERMS_KEPT = 60  # of an article
_NAME_WEIGHT = 1.5
"""A shared name says more of two articles than a shared word as rare."""


class Confident(NamedTuple):
    """Pairs of name ids."""

    sources: np.ndarray
    targets: np.ndarray


class Projection(NamedTuple):
    """One side's words × terms and names × terms, where the terms are shared by both sides and weighed by rarity."""

    words: sparse.csr_array
    names: sparse.csr_array

    def vectors(self, words: Ragged, names: Ragged) -> sparse.csr_array:
        """Turn articles into unit vectors of their weightiest terms."""
        counts = (own.counts(matrix.shape[0]) for own, matrix in ((words, self.words), (names, self.names)))
        of_words, of_names = (reweighed(own, 1 + np.log(own.data)) for own in counts)
        return unit_rows(pruned(of_words @ self.words + of_names @ self.names, _TERMS_KEPT))


@dataclass(frozen=True)
class Feedback:
    """What the pairs found so far have taught."""

    matches: sparse.csr_array
    """Source names × target entities."""
    words: Glossary
    names: PackedGlossary
    transliteration: TransliterationModel
    backward: TransliterationModel | None
    """The shipped model for the other direction, if there is one."""


def seeds(heard: pa.Table, sides: BothSides) -> Confident:
    """Start from sure transliterations, mined pairs, and each name's commonest rendering in brackets or entries."""
    source, target, known_pairs = sides.source, sides.target, sides.known_pairs
    ids = [
        pc.index_in(heard[column], pa.array(list(side.cores), pa.string()))
        for column, side in (("query", source), ("string", target))
    ]
    sounds = pa.table([*ids, heard["score"]], ["source", "target", "score"]).drop_null()
    alike, alike_to, scores = (column.to_numpy() for column in sounds.columns)
    matched = match_greedily(alike, alike_to, scores, _SURE_BY_SOUND)
    known = (known_pairs.dictionary + known_pairs.brackets["bracket"] - known_pairs.brackets["bracket_inside"]).tocoo()
    rows, columns, _ = top_cells(known.row, known.col, known.data * np.log1p(target.column("count")[known.col]), 1)
    mined, mined_to = (known_pairs.mined == 1).nonzero()
    return Confident(*distinct_pairs(np.r_[alike[matched], rows, mined], np.r_[alike_to[matched], columns, mined_to]))


def matches_of(pairs: Confident, sides: BothSides) -> sparse.csr_array:
    """Return source names × target entities. Each source has the entity of its own entity's commonest rendering."""
    source, target = sides.source, sides.target
    # A string that was only found is nobody's neighbour, so a settled name stands for the match where there is one.
    weights = target.column("count")[pairs.targets] * np.where(pairs.targets < target.listed, 1.0, 1e-9)
    rows, columns, _ = top_cells(source.aliases.leader[pairs.sources], pairs.targets, weights, 1)
    shape = len(source), len(target)
    of_leaders = sparse.csr_array((np.ones(len(rows)), (rows, target.aliases.entity[columns])), shape=shape)
    return of_leaders[source.aliases.leader]


def learned(pairs: Confident, sides: BothSides, index: DictionaryIndex, model: TransliterationModel) -> Feedback:
    source, target = sides.source, sides.target
    some = slice(None, None, len(pairs.sources) // _ENOUGH_SPELLINGS + 1)
    spelled = zip(source.cores.take(pairs.sources[some]), target.cores.take(pairs.targets[some]), strict=True)
    backward = TransliterationModel.shipped(f"{target.language.code}-{source.language.code}")
    return Feedback(matches_of(pairs, sides), *glossaries(pairs, sides, index), model.adapted(list(spelled)), backward)


def glossaries(
    pairs: Confident, sides: BothSides, index: DictionaryIndex, also: Container[str] = ()
) -> tuple[Glossary, PackedGlossary]:
    """Return the translations of words that the pairs and the brackets teach, and those of whole names."""
    source, target = sides.source, sides.target
    languages, listed = (source.language, target.language), index.names
    others = source.column("type")[pairs.sources] != "PER"
    composed = zip(
        source.spelled_out.take(pairs.sources[others]), target.names.take(pairs.targets[others]), strict=True
    )
    whole = zip(source.cores.take(pairs.sources), target.cores.take(pairs.targets), strict=True)
    names = PackedGlossary(glossary([*whole, *listed], *languages, target.phrases, also=also))
    words = learned_words([*composed, *sides.bracketed, *listed], *languages)
    return merged(usual_words(*languages), words), names


def projections(sides: BothSides, matches: sparse.csr_array, target_words: pa.Table) -> tuple[Projection, Projection]:
    """Put both sides' articles in the space of the target's translatable words and matched entities."""
    word_documents, translation = target_words["documents"].to_numpy(), sides.translations.words
    most = 1 + max(word_documents.max(initial=0), sides.target.column("documents").max(initial=0))
    entities = matched_entities(sides.target, matches)
    entity_documents = np.minimum(sides.target.column("documents") @ entities, most)
    rarity = [np.log(2 * most / (1 + documents)) for documents in (word_documents, entity_documents)]
    words, names = len(word_documents), len(sides.target)
    of_word = sparse.diags_array(
        rarity[0] * np.isin(np.arange(words), translation.indices), shape=(words, words + names)
    )
    of_entity = sparse.diags_array(_NAME_WEIGHT * rarity[1], offsets=words, shape=(names, words + names))
    return (
        Projection((translation @ of_word).tocsr(), (matches @ of_entity).tocsr()),
        Projection(of_word.tocsr(), (entities @ of_entity).tocsr()),
    )
