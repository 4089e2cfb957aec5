"""Proposing targets for a batch of sources, from indexes of each kind of evidence."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associate
from crossnym.kernels.pairs import distinct_pairs
from crossnym.kernels.ragged import reweighed
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import Cells, pruned, ranks_within, top_cells, top_products
from crossnym.methods.fused.model.feedback import Feedback
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.usage import Usage
from crossnym.methods.fused.model.word_learning import merged
from crossnym.models.composition import Composer

_BY_ARTICLES = 12  # candidates of each source that each index proposes
_BY_KNOWLEDGE = 20
_RARE = 8  # documents, under which a source's usage says too little to be worth many candidates
_FOR_THE_RARE = 3
_BY_WORDS = 12
_BY_CONTEXT = 8
_TRANSLATED_WORDS = 300  # kept of a source's context
_CONTEXT_TERMS = 30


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
    feedback: Feedback
    composer: Composer
    groundwork: Groundwork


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
            significance, self.target_articles, self.usage, self.feedback, self._composer, groundwork,
        )  # fmt: skip

    def _candidates(
        self, batch: Batch, significance: sparse.csr_array, around: sparse.csr_array
    ) -> tuple[np.ndarray, np.ndarray]:
        source, target = self.groundwork.source, self.groundwork.target
        composer = self._composer
        spelled_out = [source.spelled_out[i] for i in batch.ids]
        shared = pruned(significance, _BY_ARTICLES).tocoo()
        is_rare, is_person = source.column("documents")[batch.ids] < _RARE, source.column("type")[batch.ids] == "PER"
        found = [
            batch.proposed.nonzero(),
            self._proposals[batch.ids].nonzero(),
            self._proposals[source.aliases.long_form[batch.ids]].nonzero(),
            _fewer(top_cells(shared.row, shared.col, shared.data, _BY_ARTICLES), is_rare),
            _fewer(top_products(composer.queries(spelled_out), composer.postings, _BY_WORDS), is_rare & is_person),
            _fewer(top_products(pruned(around, _CONTEXT_TERMS), self.usage.postings, _BY_CONTEXT), is_rare),
        ]
        rows, columns = (np.concatenate(ends).astype(np.int64) for ends in zip(*found, strict=True))
        rows, columns = distinct_pairs(
            np.tile(rows, 3), np.r_[columns, target.commonest_alias[columns], target.dotted[columns]]
        )
        usable = target.native[columns] & (target.column("count")[columns] > 0)
        return rows[usable], columns[usable]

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
        return pruned(self.groundwork.knowledge.proposals(), _BY_KNOWLEDGE)

    @cached_property
    def _composer(self) -> Composer:
        source, target = self.groundwork.source, self.groundwork.target
        words = merged(self.groundwork.words, self.feedback.words)
        return Composer(words, self.feedback.names, target.names, source.language, target.language)


def _fewer(found: Cells, is_cut: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows, columns, _ = found
    kept = ~is_cut[rows] | (ranks_within(rows) < _FOR_THE_RARE)
    return rows[kept], columns[kept]
