"""The space in which context vectors of two languages meet: one dimension per dictionary pair."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from crossnym.kernels.similarity import scaled_rows


@dataclass(frozen=True)
class Senses:
    """Two words × senses matrices. A word's row splits it over its senses, as often as its translations occur."""

    source: sparse.csr_array
    target: sparse.csr_array

    @classmethod
    def of(
        cls,
        pairs: Iterable[tuple[str, str]],
        source_words: Sequence[str],
        source_counts: np.ndarray,
        target_words: Sequence[str],
        target_counts: np.ndarray,
    ) -> "Senses":
        """Keep the pairs whose words both occur. A word's id is its place in its list."""
        source_ids, target_ids = ({word: i for i, word in enumerate(words)} for words in (source_words, target_words))
        found = sorted({(source_ids[s], target_ids[t]) for s, t in pairs if s in source_ids and t in target_ids})
        sources, targets = np.array(found, dtype=np.int32).reshape(-1, 2).T
        return cls(
            _split(sources, target_counts[targets], len(source_words)),
            _split(targets, source_counts[sources], len(target_words)),
        )

    def __len__(self) -> int:
        return self.source.shape[1]


def _split(words: np.ndarray, translation_counts: np.ndarray, vocabulary: int) -> sparse.csr_array:
    cells = (words, np.arange(len(words), dtype=np.int32))
    counts = sparse.csr_array((translation_counts.astype(np.float64), cells), shape=(vocabulary, len(words)))
    return scaled_rows(counts, counts.sum(axis=1))
