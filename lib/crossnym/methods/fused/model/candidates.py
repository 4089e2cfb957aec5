"""Proposing targets for a batch of sources, from indexes of each kind of evidence."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associate
from crossnym.kernels.pairs import distinct_pairs
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import pruned, top_cells, top_products
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.knowledge import Knowledge
from crossnym.methods.fused.model.profiles import Layout
from crossnym.methods.fused.model.usage import Usage
from crossnym.models.composition import Composer, Glossary
from crossnym.models.transliteration import TransliterationModel

_BY_ARTICLES = 12  # candidates of each source that each index proposes
_BY_WORDS = 12
_BY_CONTEXT = 8
_TRANSLATED_WORDS = 300  # kept of a source's context
_SUPPORTERS_SHOWN = 4
_CONTEXT_TERMS = 30


@dataclass(frozen=True)
class Groundwork:
    """What stays the same from round to round."""

    source: Inventory
    target: Inventory
    source_layout: Layout
    target_layout: Layout
    translation: sparse.csr_array
    """Source words × target words."""
    words: Glossary
    knowledge: Knowledge


@dataclass(frozen=True)
class Feedback:
    """What the pairs found so far have taught."""

    matches: sparse.csr_array
    """Source names × target entities."""
    names: Glossary
    transliteration: TransliterationModel


class Batch(NamedTuple):
    """Some source names, with a row of each matrix for each."""

    ids: np.ndarray
    profiles: sparse.csr_array
    articles: sparse.csr_array
    """Weighted article pairs shared with each target, and in a last column all of the source's."""
    proposed: sparse.csr_array


class Candidates(NamedTuple):
    """Pairs of name ids, with all that a signal may measure them by."""

    source: Inventory
    target: Inventory
    sources: np.ndarray
    targets: np.ndarray
    batch: Batch
    rows: np.ndarray
    """Each pair's place in the batch, and so its row in the next four matrices."""
    contexts: sparse.csr_array
    neighbours: sparse.csr_array
    days: sparse.csr_array
    significance: sparse.csr_array
    target_articles: np.ndarray
    usage: Usage
    knowledge: Knowledge
    feedback: Feedback
    composer: Composer


@dataclass(frozen=True)
class Proposer:
    """Built once in each Python worker from the broadcast groundwork. No step compares a source with every target."""

    groundwork: Groundwork
    feedback: Feedback
    usage: Usage
    target_articles: np.ndarray
    """Each target's weighted article pairs, and last their total."""

    def propose(self, batch: Batch) -> Candidates:
        groundwork = self.groundwork
        words, names, days = groundwork.source_layout.split(batch.profiles)
        contexts = unit_rows(pruned(words @ groundwork.translation, _TRANSLATED_WORDS))
        neighbours = unit_rows(names @ self.feedback.matches)
        significance = self._article_evidence(batch.articles)
        rows, targets = self._candidates(batch, significance, sparse.hstack([contexts, neighbours], format="csr"))
        return Candidates(
            groundwork.source, groundwork.target, batch.ids[rows], targets, batch, rows, contexts, neighbours, days,
            significance, self.target_articles, self.usage, groundwork.knowledge, self.feedback, self._composer,
        )  # fmt: skip

    def supporters(self, batch: Batch, rows: np.ndarray, targets: np.ndarray) -> Ragged:
        """Return the matched target entities that add most to `neighbours`. `rows` are places in the batch."""
        neighbours = self.groundwork.source_layout.split(batch.profiles)[1] @ self.feedback.matches
        shared = neighbours[rows].multiply(self.usage.neighbours[targets]).tocoo()
        pairs, entities, _ = top_cells(shared.row, shared.col, shared.data, _SUPPORTERS_SHOWN)
        return Ragged(np.searchsorted(pairs, np.arange(len(rows) + 1)), entities)

    def _candidates(
        self, batch: Batch, significance: sparse.csr_array, around: sparse.csr_array
    ) -> tuple[np.ndarray, np.ndarray]:
        source, target = self.groundwork.source, self.groundwork.target
        composer = self._composer
        spelled_out = [source.names[i] for i in source.aliases.long_form[batch.ids]]
        found = [
            batch.proposed.nonzero(),
            self._proposals[batch.ids].nonzero(),
            pruned(significance, _BY_ARTICLES).nonzero(),
            top_products(composer.queries(spelled_out), composer.postings, _BY_WORDS)[:2],
            top_products(pruned(around, _CONTEXT_TERMS), self.usage.postings, _BY_CONTEXT)[:2],
        ]
        rows, columns = (np.concatenate(ends).astype(np.int64) for ends in zip(*found, strict=True))
        rows, columns = distinct_pairs(np.tile(rows, 2), np.concatenate([columns, target.commonest_alias[columns]]))
        return rows[target.native[columns]], columns[target.native[columns]]

    def _article_evidence(self, articles: sparse.csr_array) -> sparse.csr_array:
        """Return the log-likelihood ratio of the targets that come with a source more often than by chance."""
        shared, own, total = articles[:, :-1], articles[:, [-1]].toarray().ravel(), self.target_articles[-1]
        margins = np.repeat(own, np.diff(shared.indptr)), self.target_articles[shared.indices]
        ratios = associate("log-likelihood", shared.data, *margins, total) * (
            shared.data * total > margins[0] * margins[1]
        )
        return reweighed(shared, ratios)

    @cached_property
    def _proposals(self) -> sparse.csr_array:
        return pruned(self.groundwork.knowledge.proposals(), 20)

    @cached_property
    def _composer(self) -> Composer:
        source, target = self.groundwork.source, self.groundwork.target
        return Composer(self.groundwork.words, self.feedback.names, target.names, source.language, target.language)
