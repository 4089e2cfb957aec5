"""What a corpus says of a name: the words and the names around it, and the days on which it is in the news."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associated
from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.topk import pruned

_WORDS_KEPT = 200  # in a profile
_NAMES_KEPT = 100


class Layout(NamedTuple):
    """A profile is one sparse row: a column for each word, then for each name, then for each day."""

    words: int
    names: int
    days: int

    @property
    def width(self) -> int:
        return sum(self)

    def split(self, rows: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]:
        first_day = self.words + self.names
        return rows[:, : self.words], rows[:, self.words : first_day], rows[:, first_day:]


def weighed(counts: sparse.csr_array, totals: np.ndarray, layout: Layout, translated: np.ndarray) -> sparse.csr_array:
    """Keep each name's most telling words and names, and make its daily counts shares of the day's news."""
    words, names, days = layout.split(counts)
    word_totals, name_totals, day_totals = np.split(totals, [layout.words, layout.words + layout.names])
    telling_words, telling_names = _telling(words, word_totals), _telling(names, name_totals)
    telling_words.data *= translated[telling_words.indices]
    days = days.astype(np.float64)
    days.data = np.sqrt(days.data / day_totals[days.indices])
    return sparse.hstack([pruned(telling_words, _WORDS_KEPT), pruned(telling_names, _NAMES_KEPT), days], format="csr")


def _telling(counts: sparse.csr_array, totals: np.ndarray) -> sparse.csr_array:
    """Weigh by PMI, damped where it rests on few occurrences."""
    weights = associated("pmi", counts, totals)
    weights.data *= np.log1p(counts.data)
    return weights


@dataclass(frozen=True)
class Timelines:
    """Daily shares, smoothed over three days, for correlation."""

    rows: sparse.csr_array
    means: np.ndarray
    """Scaled so that the product of two is what centring takes off their dot product."""

    @classmethod
    def of(cls, days: sparse.csr_array) -> "Timelines":
        count = max(days.shape[1], 2)
        days = sparse.csr_array((days.data, days.indices, days.indptr), shape=(days.shape[0], count))
        smoothed = unit_rows(
            days @ sparse.diags_array([0.5, 1, 0.5], offsets=[-1, 0, 1], shape=(count, count), format="csr")
        )
        return cls(smoothed, smoothed.sum(axis=1) / np.sqrt(count))

    def correlations(self, other: "Timelines", rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        own, theirs = self.means[rows], other.means[columns]
        spread = np.sqrt(np.maximum((1 - own**2) * (1 - theirs**2), 1e-4))
        return (paired_dots(self.rows, other.rows, rows, columns) - own * theirs) / spread
