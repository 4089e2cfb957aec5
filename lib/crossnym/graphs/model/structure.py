"""How well two entities' neighbourhoods agree, and how sure a match is among its rivals."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.similarity import paired_dots, scaled_rows
from crossnym.kernels.topk import DIGITS, pruned, top_products

_POSTINGS = 300
"""A hub proposes this many of its neighbours, those to whom it matters most. It lends support to all."""
_DOUBT = 5.0
"""Added to a neighbourhood's squared length, so that one shared hub does not make two entities equal."""
_SHARPNESS = 30.0  # odds grow by e with each 1/30 of a score
_UNMATCHED = 0.2  # the score at which a pair without rivals has even odds
_BALANCING_STEPS = 10


class Supporters(NamedTuple):
    """Matched pairs, one to one, which lend support to pairs of their neighbours."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray


class Neighbourhoods:
    """Compares by the cosine of matched neighbours. A source's are given as the targets that they are matched with."""

    def __init__(self, target_links: sparse.csr_array, supporters: Supporters) -> None:
        self._roots = diagonal(np.sqrt(np.bincount(supporters.targets, supporters.weights, target_links.shape[1])))
        self._targets = self.vectors(target_links)
        self._postings = pruned(self._targets.T.tocsr(), _POSTINGS)

    def vectors(self, neighbours: sparse.csr_array) -> sparse.csr_array:
        weighed = (neighbours @ self._roots).sorted_indices()
        return scaled_rows(weighed, np.sqrt(weighed.power(2).sum(axis=1) + _DOUBT))

    def propose(self, vectors: sparse.csr_array, k: int) -> tuple[np.ndarray, np.ndarray]:
        return top_products(vectors, self._postings, k)[:2]

    def scores(self, vectors: sparse.csr_array, rows: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return paired_dots(vectors, self._targets, rows, targets)


def rarity(source_degrees: np.ndarray, target_degrees: np.ndarray, entities: float) -> np.ndarray:
    """Return how surprising it is to have a matched pair as neighbours: little for a hub."""
    return np.log1p(entities / np.maximum(np.sqrt(source_degrees * target_degrees), 1))


def confidences(sources: np.ndarray, targets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Share each entity out among its candidates and "no match", by Sinkhorn's steps on the sparse pairs."""
    odds = np.exp(_SHARPNESS * (scores - _UNMATCHED))
    # Starting halfway settles a pair without rivals at once; from 1 it would creep up as k / (k + 1).
    target_scales = 1 / np.sqrt(1 + np.bincount(targets, odds)[targets])
    for _ in range(_BALANCING_STEPS):
        source_scales = 1 / (1 + np.bincount(sources, odds * target_scales)[sources])
        target_scales = 1 / (1 + np.bincount(targets, odds * source_scales)[targets])
    return (odds * source_scales * target_scales).round(DIGITS)


def diagonal(values: np.ndarray) -> sparse.csr_array:
    places = np.arange(len(values) + 1)
    return sparse.csr_array((values, places[:-1], places), shape=(len(values), len(values)))
