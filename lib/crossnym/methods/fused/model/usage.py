"""How the target's names are used, in the compact form in which every executor holds it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import single
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.profiles import Layout, Timelines

_POSTINGS = 100


class Usage(NamedTuple):
    """A row for each target."""

    contexts: sparse.csr_array
    timelines: Timelines
    postings: sparse.csr_array
    """For each word and then each entity, the few targets that it says most of."""

    @classmethod
    def of(cls, blocks: Iterable[sparse.csr_array], layout: Layout, entities: sparse.csr_array) -> "Usage":
        """Take the profiles in blocks of consecutive names, and the `matched_entities`."""
        contexts, timelines, means = [], [], []
        postings = sparse.csr_array((layout.words + layout.names, 0), dtype=np.float32)
        for block in blocks:
            words, names, days = layout.split(block)
            smoothed = Timelines.of(days)
            contexts.append(single(unit_rows(words)))
            timelines.append(single(smoothed.rows))
            means.append(smoothed.means)
            around = sparse.hstack([contexts[-1], single(unit_rows(names @ entities))], format="csr")
            postings = pruned(sparse.hstack([postings, around.T.tocsr()], format="csr"), _POSTINGS)
        return cls(_stacked(contexts), Timelines(_stacked(timelines), np.concatenate(means)), postings)


def _stacked(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    """Empty the list, so that only one matrix at a time is held twice."""
    whole = sparse.vstack(blocks, format="csr")
    blocks.clear()
    return whole


def matched_entities(target: Inventory, matches: sparse.csr_array) -> sparse.csr_array:
    """Return target names × target entities, for the entities that some source is matched with."""
    entity = target.aliases.entity
    names = np.flatnonzero(np.isin(entity, matches.indices))
    return sparse.csr_array((np.ones(len(names)), (names, entity[names])), shape=(len(target), len(target)))
