"""How names are used, in the terms in which a source and a target can be compared."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import single
from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.profiles import Layout, Timelines

PAIRS = np.dtype([("target", np.int32), ("is_offered", np.bool_), ("context", np.float32), ("timing", np.float32)])
"""A source's candidates, once their usage has been compared."""
_TRANSLATED_WORDS = 300  # kept of a source's context
_MOST_POSTINGS = 10_000_000  # in an index that every task holds


class Usage(NamedTuple):
    """A row for each of some targets."""

    contexts: sparse.csr_array
    timelines: Timelines

    @classmethod
    def of(cls, blocks: Iterable[sparse.csr_array], layout: Layout) -> "Usage":
        contexts, timelines, means = [], [], []
        for block in blocks:
            words, _, days = layout.split(block)
            smoothed = Timelines.of(days)
            contexts.append(single(unit_rows(words)))
            timelines.append(single(smoothed.rows))
            means.append(smoothed.means)
        return cls(_stacked(contexts), Timelines(_stacked(timelines), np.concatenate(means)))

    def compared(
        self, contexts: sparse.csr_array, days: sparse.csr_array, rows: np.ndarray, columns: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Take sources' `translated` contexts and their days, and return each pair's context and timing."""
        timing = Timelines.of(days).correlations(self.timelines, rows, columns)
        return paired_dots(contexts, self.contexts, rows, columns), timing


def _stacked(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    """Empty the list, so that only one matrix at a time is held twice."""
    whole = sparse.vstack(blocks, format="csr")
    blocks.clear()
    return whole


def translated(words: sparse.csr_array, translation: sparse.csr_array) -> sparse.csr_array:
    return unit_rows(pruned(words @ translation, _TRANSLATED_WORDS))


def surroundings(profiles: sparse.csr_array, layout: Layout, entities: sparse.csr_array) -> sparse.csr_array:
    """Return targets × terms: their words, and then their neighbours by `matched_entities`."""
    words, names, _ = layout.split(profiles)
    return single(sparse.hstack([unit_rows(words), unit_rows(names @ entities)], format="csr"))


def postings_each(terms: int, most: int) -> int:
    """Shorten the lists of an index as far as its size demands."""
    return min(most, max(_MOST_POSTINGS // max(terms, 1), 1))


def matched_entities(target: Inventory, matches: sparse.csr_array) -> sparse.csr_array:
    """Return target names × target entities, for the entities that some source is matched with."""
    entity = target.aliases.entity
    names = np.flatnonzero(np.isin(entity, matches.indices))
    return sparse.csr_array((np.ones(len(names)), (names, entity[names])), shape=(len(target), len(target)))
