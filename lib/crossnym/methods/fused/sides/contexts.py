"""The contexts of names, in the terms in which a source and a target can be compared."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import single
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import Layout

PAIRS = np.dtype([("target", np.int32), ("is_offered", np.bool_), ("context", np.float32)])
"""A source's candidates, once their contexts have been compared."""
_TRANSLATED_WORDS = 300  # kept of a source's context
_MOST_POSTINGS = 10_000_000  # in an index that every task holds


def unit_contexts(blocks: Iterable[sparse.csr_array], layout: Layout) -> sparse.csr_array:
    """Return the words of some targets' profiles, scaled so that a dot product is a cosine."""
    return sparse.vstack([single(unit_rows(layout.split(block)[0])) for block in blocks], format="csr")


def translated(words: sparse.csr_array, translation: sparse.csr_array) -> sparse.csr_array:
    return unit_rows(pruned(words @ translation, _TRANSLATED_WORDS))


def surroundings(profiles: sparse.csr_array, layout: Layout, entities: sparse.csr_array) -> sparse.csr_array:
    """Return targets × terms: their words, and then their neighbours by `matched_entities`."""
    words, names = layout.split(profiles)
    return single(sparse.hstack([unit_rows(words), unit_rows(names @ entities)], format="csr"))


def postings_each(terms: int, most: int) -> int:
    """Shorten the lists of an index as far as its size demands."""
    return min(most, max(_MOST_POSTINGS // max(terms, 1), 1))


def matched_entities(target: Inventory, matches: sparse.csr_array) -> sparse.csr_array:
    """Return target names × target entities, for the entities that some source is matched with."""
    entity = target.aliases.entity
    names = np.flatnonzero(np.isin(entity, matches.indices))
    return sparse.csr_array((np.ones(len(names)), (names, entity[names])), shape=(len(target), len(target)))
