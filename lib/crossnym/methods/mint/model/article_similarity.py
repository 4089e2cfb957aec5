"""MINT's cross-language score of two articles, Σ_t Σ_s p(s | D_S) p(t | s) log p(t | D_T), as a dot product.

With p(t | D_T) = (1 - λ) tf / |D_T| + λ p(t | C), each logarithm is log λ p(t | C), which is the same for every
target article and is left out, plus a term that is 0 unless the article has the word.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.similarity import scaled_rows
from crossnym.kernels.topk import top_cells

TRANSLATIONS = 4
SMOOTHING = 0.5
"""λ: the collection's share of an article's word distribution."""


class Translations(NamedTuple):
    source_words: pa.Array
    target_words: pa.Array
    probabilities: sparse.csr_array
    """p(t | s)"""
    collection: np.ndarray
    """p(t | C)"""

    @classmethod
    def of(cls, weights: Mapping[tuple[str, str], float], target_counts: Mapping[str, int]) -> "Translations":
        """Keep each word's four likeliest translations that occur. Among equally likely ones the commonest win."""
        pairs = [pair for pair, weight in weights.items() if weight > 0 and pair[1] in target_counts]
        sources = sorted({source for source, _ in pairs})
        targets = sorted({target for _, target in pairs}, key=lambda word: (-target_counts[word], word))
        source_ids, target_ids = ({word: at for at, word in enumerate(words)} for words in (sources, targets))
        cells = np.array([(source_ids[s], target_ids[t]) for s, t in pairs], np.int32).reshape(-1, 2).T
        rows, columns, kept = top_cells(cells[0], cells[1], np.array([weights[pair] for pair in pairs]), TRANSLATIONS)
        table = sparse.csr_array((kept, (rows, columns)), shape=(len(sources), len(targets)))
        collection = np.array([target_counts[word] for word in targets]) / max(sum(target_counts.values()), 1)
        words = pa.array(sources, pa.string()), pa.array(targets, pa.string())
        return cls(*words, scaled_rows(table, table.sum(axis=1)), collection)

    def source_vectors(self, counts: sparse.csr_array) -> sparse.csr_array:
        """Return p(t | D_S), over the words that have a translation."""
        return scaled_rows(counts, counts.sum(axis=1)) @ self.probabilities

    def target_vectors(self, counts: sparse.csr_array, lengths: np.ndarray) -> sparse.csr_array:
        """Return log p(t | D_T) - log λ p(t | C)."""
        shares = scaled_rows(counts, lengths)
        gains = np.log1p((1 - SMOOTHING) * shares.data / (SMOOTHING * self.collection[shares.indices]))
        return sparse.csr_array((gains, shares.indices, shares.indptr), shape=shares.shape)


def chance_score(scores: np.ndarray, best: int, chance: float) -> float:
    """Return what this share of source × target scores exceed. Each source's `best` may be true, and are left out."""
    others = np.sort(scores, axis=1)[:, :-best]
    return float(np.quantile(others, 1 - chance)) if others.size else 0.0
