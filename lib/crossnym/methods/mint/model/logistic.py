"""The discriminative model: logistic regression on character n-grams and on pairs of them that start close together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged
from crossnym.methods.mint.model.spelling import LONGEST_WORD, letters

_BITS = 20
"""Features are hashed to this many bits, so that neither training nor the executors need a table of them."""
_REACH = 2
_MOST_FEATURES = (4 + 2 * (2 * _REACH + 1)) * (LONGEST_WORD + 1) + 2
_EPOCHS = 10
_STEP = 0.1
_RIVALS = 8  # words drawn for each hard negative
_FEWEST_RIVALS = 10_000
"""Fewer words than this would be learned by heart, names and all, so the pairs' own targets make up the number."""
_EDGE = 1  # stands for the edge of a word among its letters
_LENGTH = 2  # the kind of feature that holds a difference in length
_LETTER_BITS = 21


@dataclass(frozen=True, eq=False)
class Logistic:
    weights: np.ndarray

    @classmethod
    def train(cls, pairs: Sequence[tuple[str, str]], words: Sequence[str] = ()) -> "Logistic":
        """Fit by AdaGrad. A source meets two negatives an epoch: any other target, and the likest of a few `words`.

        Without the second, the model has never seen an ordinary word, and takes many a one for a name.
        """
        count, sources = len(pairs), letters([source for source, _ in pairs])
        targets, pool = letters([*(target for _, target in pairs), *words]), count + len(words)
        first_rival = min(count, max(pool - _FEWEST_RIVALS, 0))
        weights, squares = np.zeros(2**_BITS, np.float32), np.full(2**_BITS, 1e-2, np.float32)
        random = np.random.default_rng(0)
        for _ in range(_EPOCHS):
            order = random.permutation(count)
            others = (order + random.integers(1, count, count)) % count
            rivals = random.integers(first_rival, pool, (count, _RIVALS))
            _epoch(*sources, *targets, order, others, rivals, weights, squares)
        return cls(weights)

    def log_odds(self, sources: Ragged, targets: Ragged) -> np.ndarray:
        """A bigram at a place adds the same to every target that has it, so it is weighed once for each source."""
        cells, cell_ids = np.unique(_placed_bigrams(*targets), return_inverse=True)
        return _scores(*sources, targets.offsets, cell_ids, cells, self.weights)


@compiled
def _slot(source_gram: int, target_gram: int) -> np.int64:
    mixed = np.uint64(source_gram) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(target_gram)
    return np.int64((mixed ^ mixed >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9) >> np.uint64(64 - _BITS))


@compiled
def _bigram(word: np.ndarray, end: int) -> int:
    """Key the letters at `end` - 1 and `end`. The word's edges count as a letter."""
    return (word[end - 1] if end else _EDGE) << _LETTER_BITS | (word[end] if end < len(word) else _EDGE)


@compiled
def _source_features(source: np.ndarray, slots: np.ndarray) -> int:
    slots[0], found = _slot(0, 0), 1
    for i in range(len(source) + 1):
        slots[found] = _slot(_bigram(source, i), 0)
        found += 1
    for letter in source:
        slots[found] = _slot(letter, 0)
        found += 1
    return found


@compiled
def _place_features(source: np.ndarray, j: int, bigram: int, slots: np.ndarray, found: int) -> int:
    """Add the target's bigram that ends at j and its letter j, alone and paired with the source's near j."""
    letter = bigram & (1 << _LETTER_BITS) - 1
    slots[found], slots[found + 1] = _slot(0, bigram), _slot(0, letter)
    found += 1 + (letter != _EDGE)
    for i in range(max(j - _REACH, 0), min(j + _REACH, len(source)) + 1):
        slots[found] = _slot(_bigram(source, i), bigram)
        found += 1
        if i < len(source) and letter != _EDGE:
            slots[found] = _slot(source[i], letter)
            found += 1
    return found


@compiled
def features(source: np.ndarray, target: np.ndarray, slots: np.ndarray) -> int:
    """Write φ(source, target) to `slots`, a feature once for each time it occurs, and return how many there are."""
    found = _source_features(source, slots)
    for j in range(len(target) + 1):
        found = _place_features(source, j, _bigram(target, j), slots, found)
    slots[found] = _slot(_LENGTH, LONGEST_WORD + len(source) - len(target))
    return found + 1


@compiled
def _sum(weights: np.ndarray, slots: np.ndarray, found: int) -> float:
    total = 0.0
    for at in range(found):
        total += weights[slots[at]]
    return total


@compiled
def _placed_bigrams(target_at: np.ndarray, target: np.ndarray) -> np.ndarray:
    cells = np.empty(len(target) + len(target_at) - 1, np.int64)
    for t in range(len(target_at) - 1):
        word = target[target_at[t] : target_at[t + 1]]
        for j in range(len(word) + 1):
            cells[target_at[t] + t + j] = j << 2 * _LETTER_BITS | _bigram(word, j)
    return cells


@compiled
def _scores(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    cell_ids: np.ndarray,
    cells: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    scores = np.empty((len(source_at) - 1, len(target_at) - 1))
    slots, shares = np.empty(_MOST_FEATURES, np.int64), np.empty(len(cells))
    for s in range(len(scores)):
        word = source[source_at[s] : source_at[s + 1]]
        own = _sum(weights, slots, _source_features(word, slots))
        for at in range(len(cells)):
            j, bigram = cells[at] >> 2 * _LETTER_BITS, cells[at] & (1 << 2 * _LETTER_BITS) - 1
            shares[at] = _sum(weights, slots, _place_features(word, j, bigram, slots, 0))
        for t in range(scores.shape[1]):
            total = own + weights[_slot(_LENGTH, LONGEST_WORD + len(word) - (target_at[t + 1] - target_at[t]))]
            for at in range(target_at[t] + t, target_at[t + 1] + t + 1):
                total += shares[cell_ids[at]]
            scores[s, t] = total
    return scores


@compiled
def _epoch(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    target: np.ndarray,
    order: np.ndarray,
    others: np.ndarray,
    rivals: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
) -> None:
    slots = np.empty(_MOST_FEATURES, np.int64)
    for at, pair in enumerate(order):
        word = source[source_at[pair] : source_at[pair + 1]]
        likest, most = others[at], -np.inf
        for t in rivals[at]:
            odds = _sum(weights, slots, features(word, target[target_at[t] : target_at[t + 1]], slots))
            if odds > most and t != pair:
                likest, most = t, odds
        for t, label in ((pair, 1.0), (others[at], 0.0), (likest, 0.0)):
            found = features(word, target[target_at[t] : target_at[t + 1]], slots)
            error = label - 1 / (1 + np.exp(-_sum(weights, slots, found)))
            for slot in slots[:found]:
                squares[slot] += error * error
                weights[slot] += _STEP * error / np.sqrt(squares[slot])
