"""Proposing targets for a batch of sources, and measuring every kind of evidence for each pair."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associate
from crossnym.kernels.pairs import cells, distinct_pairs
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.topk import pruned, top_cells, top_products
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.knowledge import Knowledge
from crossnym.methods.fused.model.profiles import Layout, Timelines
from crossnym.methods.fused.model.spellings import Measures, Spellings
from crossnym.methods.fused.model.usage import Usage
from crossnym.models.composition import Composer, Glossary
from crossnym.models.transliteration import TransliterationModel

MEASURES = (
    *(
        "sound",
        "sound_of_last",
        "sound_to_last",
        "sound_of_lasts",
        "sound_of_firsts",
        "sound_of_first",
        "sound_to_head",
    ),
    *("source_cover", "target_cover", "rest_sound", "source_rest", "target_rest", "expanded"),
    *("context", "neighbours", "timing"),
    *("articles", "source_articles", "target_articles", "article_evidence", "best_article_evidence"),
    *("dictionary", "source_listed", "target_listed"),
    *("bracket", "bracket_inside", "bracket_longer", "source_brackets", "target_brackets"),
)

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


@dataclass(frozen=True)
class Signals:
    """Built once in each Python worker from the broadcast groundwork. No step compares a source with every target."""

    groundwork: Groundwork
    feedback: Feedback
    usage: Usage
    target_articles: np.ndarray
    """Each target's weighted article pairs, and last their total."""

    def measure(self, batch: Batch) -> tuple[np.ndarray, np.ndarray, Measures]:
        """Return the candidate pairs' places in the batch, target ids and `MEASURES`."""
        words, names, days = self.groundwork.source_layout.split(batch.profiles)
        contexts = unit_rows(pruned(words @ self.groundwork.translation, _TRANSLATED_WORDS))
        neighbours = unit_rows(names @ self.feedback.matches)
        significance = self._article_evidence(batch.articles)
        rows, targets = self._candidates(batch, significance, sparse.hstack([contexts, neighbours], format="csr"))
        sources, theirs = batch.ids[rows], self.usage
        return rows, targets, {
            **self._spellings.sounds(sources, targets),
            **self._spellings.word_by_word(sources, targets),
            **self._known(sources, targets),
            "context": paired_dots(contexts, theirs.contexts, rows, targets),
            "neighbours": paired_dots(neighbours, theirs.neighbours, rows, targets),
            "timing": Timelines.of(days).correlations(theirs.timelines, rows, targets),
            "articles": cells(batch.articles, rows, targets),
            "source_articles": batch.articles[:, [-1]].toarray().ravel()[rows],
            "target_articles": self.target_articles[targets],
            "article_evidence": cells(significance, rows, targets),
            "best_article_evidence": significance.max(axis=1).toarray().ravel()[rows],
        }  # fmt: skip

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
        composer = self._spellings.composer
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

    def _known(self, sources: np.ndarray, targets: np.ndarray) -> Measures:
        known = self.groundwork.knowledge
        pairs = ("dictionary", "bracket", "bracket_inside", "bracket_longer")
        found = {name: cells(getattr(known, name), sources, targets) for name in pairs}
        for role, ids in (("source", sources), ("target", targets)):
            found |= {name: getattr(known, name)[ids] for name in (f"{role}_listed", f"{role}_brackets")}
        return found

    @cached_property
    def _proposals(self) -> sparse.csr_array:
        return pruned(self.groundwork.knowledge.proposals(), 20)

    @cached_property
    def _spellings(self) -> Spellings:
        source, target = self.groundwork.source, self.groundwork.target
        composer = Composer(self.groundwork.words, self.feedback.names, target.names, source.language, target.language)
        return Spellings(source, target, self.feedback.transliteration, composer)
