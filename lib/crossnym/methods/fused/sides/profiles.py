"""What a corpus says of a name: the words and the names around it."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associated
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import pruned
from crossnym.settings.holistic import Association

LIKE_TYPES = ("like_per", "like_loc", "like_org")
"""Columns: the mean log-odds, over the words around a name, that they stand around a name of that type."""
_WORDS_KEPT = 200  # in a profile
_NAMES_KEPT = 100


class Layout(NamedTuple):
    """A profile is one sparse row: a column for each word, and then one for each name."""

    words: int
    names: int

    @property
    def width(self) -> int:
        return sum(self)

    def split(self, rows: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array]:
        return rows[:, : self.words], rows[:, self.words :]


def weighed(
    counts: sparse.csr_array, totals: np.ndarray, layout: Layout, translated: np.ndarray, association: Association
) -> sparse.csr_array:
    """Keep the words and the names that say most about each name."""
    (words, names), (word_totals, name_totals) = layout.split(counts), np.split(totals, [layout.words])
    telling_words, telling_names = _telling(words, word_totals, association), _telling(names, name_totals, association)
    telling_words.data *= translated[telling_words.indices]
    return sparse.hstack([pruned(telling_words, _WORDS_KEPT), pruned(telling_names, _NAMES_KEPT)], format="csr")


def _telling(counts: sparse.csr_array, totals: np.ndarray, association: Association) -> sparse.csr_array:
    """A ratio is damped where it rests on few occurrences. A test of significance has counted them already."""
    weights = associated(association, counts, totals)
    weights.data *= np.log1p(counts.data) if association in ("log-odds", "pmi") else 1
    return weights


def company_rows(profiles: sparse.csr_array, layout: Layout) -> sparse.csr_array:
    """Return rows whose dot product is the cosine of two names' words plus that of their neighbours."""
    return sparse.hstack([unit_rows(part) for part in layout.split(profiles)], format="csr")
