"""Turning confident pairs into better evidence for the next round."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.topk import top_cells
from crossnym.methods.fused.model.candidates import Feedback, Groundwork
from crossnym.methods.fused.model.usage import matched_entities
from crossnym.models.composition import glossary
from crossnym.models.dictionary import Dictionary
from crossnym.models.transliteration import TransliterationModel

_SURE_BY_SOUND = 8.0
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


def seeds(sounds: pa.Table, groundwork: Groundwork) -> Confident:
    """Start from sure transliterations, and from each name's commonest rendering in brackets or the dictionary."""
    heard, heard_as = sounds["source"].to_numpy(), sounds["target"].to_numpy()
    matched = match_greedily(heard, heard_as, sounds["score"].to_numpy(), _SURE_BY_SOUND)
    known, counts = (
        (groundwork.knowledge.dictionary + groundwork.knowledge.bracket).tocoo(),
        groundwork.target.column("count"),
    )
    rows, columns, _ = top_cells(known.row, known.col, known.data * np.log1p(counts[known.col]), 1)
    sources, targets = np.concatenate([heard[matched], rows]), np.concatenate([heard_as[matched], columns])
    return Confident(sources, targets)


def learned(pairs: Confident, groundwork: Groundwork, dictionary: Dictionary, model: TransliterationModel) -> Feedback:
    source, target = groundwork.source, groundwork.target
    spelled = [(source.cores[i], target.cores[j]) for i, j in zip(pairs.sources, pairs.targets, strict=True)]
    listed: Iterable[tuple[str, str]] = (entry[:2] for entry in dictionary.names())
    names = glossary([*spelled, *listed], source.language, target.language, target.phrases)
    rows, columns, _ = top_cells(pairs.sources, pairs.targets, target.column("count")[pairs.targets] * 1.0, 1)
    matches = sparse.csr_array(
        (np.ones(len(rows)), (rows, target.aliases.entity[columns])), shape=(len(source), len(target))
    )
    return Feedback(matches, names, model.adapted(spelled))


def projections(groundwork: Groundwork, feedback: Feedback, target_words: pa.Table) -> tuple[Projection, Projection]:
    """Put both sides' articles in the space of the target's translatable words and matched entities."""
    word_documents, translation = target_words["documents"].to_numpy(), groundwork.translation
    most = 1 + max(word_documents.max(initial=0), groundwork.target.column("documents").max(initial=0))
    entities = matched_entities(groundwork.target, feedback.matches)
    entity_documents = np.minimum(groundwork.target.column("documents") @ entities, most)
    rarity = [np.log(2 * most / (1 + documents)) for documents in (word_documents, entity_documents)]
    words, names = len(word_documents), len(groundwork.target)
    of_word = sparse.diags_array(
        rarity[0] * np.isin(np.arange(words), translation.indices), shape=(words, words + names)
    )
    of_entity = sparse.diags_array(_NAME_WEIGHT * rarity[1], offsets=words, shape=(names, words + names))
    return (
        Projection((translation @ of_word).tocsr(), (feedback.matches @ of_entity).tocsr()),
        Projection(of_word.tocsr(), (entities @ of_entity).tocsr()),
    )
