"""The discriminative model: logistic regression on character n-grams and on pairs of them that start close together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged
from crossnym.models.equivalence.spelling import LONGEST_WORD, letters

_BITS = 20
"""Features are hashed to this many bits, so that neither training nor the executors need a table of them."""
_REACH = 2
_MOST_FEATURES = (4 + 2 * (2 * _REACH + 1)) * (LONGEST_WORD + 1) + 2
_EPOCHS = 10
_STEP = 0.1


@dataclass(frozen=True, eq=False)
class Logistic:
    weights: np.ndarray

    @classmethod
    def train(cls, pairs: Sequence[tuple[str, str]]) -> "Logistic":
        """Fit by AdaGrad. In each epoch every source also meets one other target, drawn at random, as a negative."""
        sources, targets = (letters(side) for side in zip(*pairs, strict=True))
        weights, squares = np.zeros(2**_BITS, np.float32), np.full(2**_BITS, 1e-2, np.float32)
        random = np.random.default_rng(0)
        for _ in range(_EPOCHS):
            order = random.permutation(len(pairs))
            others = (order + random.integers(1, len(pairs), len(pairs))) % len(pairs)
            _epoch(*sources, *targets, order, others, weights, squares)
        return cls(weights)

    def log_odds(self, sources: Ragged, targets: Ragged, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return _scores(*sources, *targets, left, right, self.weights)


@compiled
def _slot(source_gram: int, target_gram: int) -> int:
    mixed = np.uint64(source_gram) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(target_gram)
    return np.int64((mixed ^ mixed >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9) >> np.uint64(64 - _BITS))


@compiled
def _bigram(word: np.ndarray, end: int) -> int:
    """Key the letters at `end` - 1 and `end`. The word's edges count as a letter."""
    return (word[end - 1] if end else 1) << 21 | (word[end] if end < len(word) else 1)


@compiled
def features(source: np.ndarray, target: np.ndarray, slots: np.ndarray) -> int:
    """Write φ(source, target) to `slots`, a feature once for each time it occurs, and return how many there are."""
    slots[0], slots[1] = _slot(0, 0), _slot(2, LONGEST_WORD + len(source) - len(target))
    found = 2
    for j in range(len(target) + 1):
        slots[found] = _slot(0, _bigram(target, j))
        slots[found + 1] = _slot(0, target[j] if j < len(target) else 1)
        found += 1 + (j < len(target))
    for i in range(len(source) + 1):
        bigram = _bigram(source, i)
        slots[found] = _slot(bigram, 0)
        slots[found + 1] = _slot(source[i] if i < len(source) else 1, 0)
        found += 1 + (i < len(source))
        for j in range(max(i - _REACH, 0), min(i + _REACH, len(target)) + 1):
            slots[found] = _slot(bigram, _bigram(target, j))
            found += 1
            if i < len(source) and j < len(target):
                slots[found] = _slot(source[i], target[j])
                found += 1
    return found


@compiled
def _dot(source: np.ndarray, target: np.ndarray, weights: np.ndarray, slots: np.ndarray) -> tuple[float, int]:
    found, total = features(source, target, slots), 0.0
    for at in range(found):
        total += weights[slots[at]]
    return total, found


@compiled
def _scores(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    target: np.ndarray,
    left: np.ndarray,
    right: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    scores, slots = np.empty(len(left)), np.empty(_MOST_FEATURES, np.int64)
    for at in range(len(left)):
        s, t = left[at], right[at]
        word, other = source[source_at[s] : source_at[s + 1]], target[target_at[t] : target_at[t + 1]]
        scores[at] = _dot(word, other, weights, slots)[0]
    return scores


@compiled
def _epoch(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    target: np.ndarray,
    order: np.ndarray,
    others: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
) -> None:
    slots = np.empty(_MOST_FEATURES, np.int64)
    for at, pair in enumerate(order):
        word = source[source_at[pair] : source_at[pair + 1]]
        for t, label in ((pair, 1.0), (others[at], 0.0)):
            score, found = _dot(word, target[target_at[t] : target_at[t + 1]], weights, slots)
            error = label - 1 / (1 + np.exp(-score))
            for slot in slots[:found]:
                squares[slot] += error * error
                weights[slot] += _STEP * error / np.sqrt(squares[slot])
