"""Translations of words and names, mined from the articles that tell the same story.

The first terms that both sides share are numbers, equal spellings, names that sound alike and any dictionary. Those
align some articles, whose other terms then show what translates what, and the longer list aligns more.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.association import associate
from crossnym.kernels.matching import match_greedily
from crossnym.kernels.similarity import scaled_rows, unit_rows
from crossnym.kernels.topk import Cells, pruned, top_cells, top_products
from crossnym.languages import Language
from crossnym.models.anatomy import core
from crossnym.models.transliteration import TransliterationModel

NUMBERS = 4096
"""Numbers are hashed to this many terms."""
_ROUNDS = 4
_NAMES_HEARD = 4_000  # of the source, the commonest
_NAMES_INDEXED = 40_000
_SURE_BY_SOUND = 5.0  # nats
_POSTINGS = 100
_LEAST_SIMILARITY = 0.2
_LEAST_SHARED = 2  # terms of two articles
_ARTICLES_A_TARGET = 1
_LEAST_PAIRS = 3  # of articles that a translation stands in
_LEAST_EVIDENCE, _SURE_EVIDENCE = 6.0, 10.0  # half of G²
_TERMS_AT_ONCE = 2_000
_TRANSLATIONS = 3
_NEARLY_BEST = 0.5
_NO_CELLS = (np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


class Side(NamedTuple):
    """A side's terms are its context words, then its names, and then `NUMBERS`."""

    language: Language
    words: pa.Table
    names: pa.Table
    leads: sparse.csr_array
    """Articles × terms, for the opening of each article."""
    days: np.ndarray

    def is_name(self, terms: np.ndarray) -> np.ndarray:
        return terms >= len(self.words)


def mined_translations(
    source: Side, target: Side, known: sparse.csr_array, model: TransliterationModel, window: int | None
) -> dict[str, np.ndarray]:
    """Return pairs of words and pairs of names by their ids. `known` is the dictionary's source words × target words.

    A pair `is_sure` if each is the other's best. The rest will do for comparing contexts.
    """
    shape = source.leads.shape[1], target.leads.shape[1]
    rows, columns = map(np.concatenate, zip(known.nonzero(), *_first_pairs(source, target, model), strict=True))
    first = translation = _matrix(rows, columns, np.ones(len(rows)), shape).sign()
    for _ in range(_ROUNDS):
        own, theirs = _aligned(source, target, scaled_rows(translation, translation.sum(axis=1)), window)
        found = _associated(source, target, own, theirs)
        matched = match_greedily(*found, _LEAST_EVIDENCE)
        translation = first.maximum(_matrix(found[0][matched], found[1][matched], np.ones(len(matched)), shape))
    rows, columns, evidence = found
    best = [np.zeros(size) for size in shape]
    for tops, terms in zip(best, (rows, columns), strict=True):
        np.maximum.at(tops, terms, evidence)
    share = evidence / np.maximum(best[0][rows], best[1][columns])
    kept, is_name = (share >= _NEARLY_BEST) | np.isin(np.arange(len(rows)), matched), source.is_name(rows)
    return {
        "source": (rows - len(source.words) * is_name)[kept],
        "target": (columns - len(target.words) * is_name)[kept],
        "is_name": is_name[kept],
        "weight": share[kept].round(4),
        "is_sure": ((share == 1) & (evidence >= _SURE_EVIDENCE))[kept],
    }


def _first_pairs(source: Side, target: Side, model: TransliterationModel) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    numbers = np.arange(-NUMBERS, 0)
    yield numbers + source.leads.shape[1], numbers + target.leads.shape[1]
    spelled = [
        [*side.words["word"].to_pylist(), *map(str.lower, side.names["name"].to_pylist())] for side in (source, target)
    ]
    places = {term: at for at, term in enumerate(spelled[1]) if len(term) > 2}
    same = np.array([(at, places[term]) for at, term in enumerate(spelled[0]) if term in places], np.int64)
    yield same.reshape(-1, 2)[:, 0], same.reshape(-1, 2)[:, 1]
    ids = [
        np.argsort(-side.names["documents"].to_numpy(), kind="stable")[:most]
        for side, most in ((source, _NAMES_HEARD), (target, _NAMES_INDEXED))
    ]
    asked, held = (
        [core(name, side.language) for name in side.names["name"].take(own).to_pylist()]
        for side, own in zip((source, target), ids, strict=True)
    )
    rows, columns, ratios = model.index(held).nearest(asked, 2, both_orders=False)
    sure = match_greedily(rows, columns, ratios, _SURE_BY_SOUND)
    yield len(source.words) + ids[0][rows[sure]], len(target.words) + ids[1][columns[sure]]


def _aligned(
    source: Side, target: Side, translation: sparse.csr_array, window: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """Pair each source article with its likeliest target, and keep the best few pairs of each target."""
    is_shared = np.bincount(translation.indices, minlength=translation.shape[1]) > 0
    rarity = np.log((target.leads.shape[0] + 1) / (target.leads.sum(axis=0) + 1)) * is_shared
    own, theirs = (
        unit_rows((terms @ sparse.diags_array(rarity)).tocsr()) for terms in (source.leads @ translation, target.leads)
    )
    found = [_NO_CELLS]
    for day in np.unique(source.days) if window is not None else [0]:
        asking = np.flatnonzero((source.days == day) | (window is None))
        near = np.flatnonzero(np.abs(target.days - day) <= (np.inf if window is None else window))
        rows, columns, scores = top_products(own[asking], pruned(theirs[near].T.tocsr(), _POSTINGS), 1)
        found.append((asking[rows], near[columns], scores))
    rows, columns, scores = map(np.concatenate, zip(*found, strict=True))
    shared = own[rows].multiply(theirs[columns]).sign().sum(axis=1)
    kept = (scores >= _LEAST_SIMILARITY) & (shared >= _LEAST_SHARED)
    columns, rows, _ = top_cells(columns[kept], rows[kept], scores[kept], _ARTICLES_A_TARGET)
    return rows, columns


def _associated(source: Side, target: Side, own: np.ndarray, theirs: np.ndarray) -> Cells:
    """Return for each term the few of its own kind that stand across from it most tellingly."""
    left, right = source.leads[own][:, :-NUMBERS], target.leads[theirs][:, :-NUMBERS]
    weighed, total = left.T.tocsr(), len(own)
    margins, found = (left.sum(axis=0), right.sum(axis=0)), [_NO_CELLS]
    common = np.flatnonzero(margins[0] >= _LEAST_PAIRS)
    for terms in (common[start : start + _TERMS_AT_ONCE] for start in range(0, len(common), _TERMS_AT_ONCE)):
        joint = (weighed[terms] @ right).tocoo()
        rows, columns = terms[joint.row], joint.col
        kept = (joint.data >= _LEAST_PAIRS) & (source.is_name(rows) == target.is_name(columns))
        kept &= joint.data * total > margins[0][rows] * margins[1][columns]
        rows, columns = rows[kept], columns[kept]
        evidence = associate("log-likelihood", joint.data[kept], margins[0][rows], margins[1][columns], total).round(6)
        telling = evidence >= _LEAST_EVIDENCE
        found.append(top_cells(rows[telling], columns[telling], evidence[telling], _TRANSLATIONS))
    return Cells(*map(np.concatenate, zip(*found, strict=True)))


def _matrix(rows: np.ndarray, columns: np.ndarray, weights: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((weights, (rows, columns)), shape=shape)
