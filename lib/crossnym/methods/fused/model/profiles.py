"""What a corpus says of a name: the words and the names around it, and the days on which it is in the news."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.association import associated
from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.topk import pruned
from crossnym.settings.holistic import Association

LIKE_TYPES = ("like_per", "like_loc", "like_org")
"""Columns: the mean log-odds, over the words around a name, that they stand around a name of that type."""
_WORDS_KEPT = 200  # in a profile
_NAMES_KEPT = 100
_DAYS_KEPT = 1000  # so that the profiles of a long period are no wider
_LEAST_DAYS = 10  # that both sides have news on, for dates to be used
_LEAST_DATED = 0.5  # the share of each side's documents


def shared_days(*volumes: pa.Table) -> np.ndarray:
    """Return the days that both corpora cover, counted from 1970, or none if they are too few to compare."""
    counted = [{row["date"]: row["documents"] for row in volume.to_pylist()} for volume in volumes]
    spans = [[day for day in days if day] for days in counted]
    if not all(spans):
        return np.empty(0, np.int32)
    first, last = max(map(min, spans)), min(map(max, spans))
    shared = sorted({day for span in spans for day in span if first <= day <= last})
    dated = all(days.get(None, 0) <= (1 - _LEAST_DATED) * sum(days.values()) for days in counted)
    usable = dated and all(sum(first <= day <= last for day in span) >= _LEAST_DAYS for span in spans)
    return np.array([(day - date(1970, 1, 1)).days for day in shared] if usable else [], np.int32)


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


def weighed(
    counts: sparse.csr_array, totals: np.ndarray, layout: Layout, translated: np.ndarray, association: Association
) -> sparse.csr_array:
    """Keep each name's most telling words, names and days. A day's count becomes its share of that day's news."""
    words, names, days = layout.split(counts)
    word_totals, name_totals, day_totals = np.split(totals, [layout.words, layout.words + layout.names])
    telling_words, telling_names = _telling(words, word_totals, association), _telling(names, name_totals, association)
    telling_words.data *= translated[telling_words.indices]
    days = days.astype(np.float64)
    days.data = np.sqrt(days.data / day_totals[days.indices])
    kept = pruned(telling_words, _WORDS_KEPT), pruned(telling_names, _NAMES_KEPT), pruned(days, _DAYS_KEPT)
    return sparse.hstack(kept, format="csr")


def _telling(counts: sparse.csr_array, totals: np.ndarray, association: Association) -> sparse.csr_array:
    """A ratio is damped where it rests on few occurrences. A test of significance has counted them already."""
    weights = associated(association, counts, totals)
    weights.data *= np.log1p(counts.data) if association in ("log-odds", "pmi") else 1
    return weights


def company_rows(profiles: sparse.csr_array, layout: Layout) -> sparse.csr_array:
    """Return rows whose dot product is the cosine of two names' words plus that of their neighbours."""
    return sparse.hstack([unit_rows(part) for part in layout.split(profiles)[:2]], format="csr")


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
