"""p(characters): a character trigram model of transliterated names, with interpolated Kneser-Ney smoothing."""

from collections.abc import Sequence

import numpy as np

from crossnym.kernels.trie import code_points

EDGE = 0
"""What stands before and after a name, and between its parts."""
_BITS = 21
_DISCOUNT = 0.75
_CHARACTERS = 5000  # among which the probability of an unseen one is shared


class CharacterModel:
    def __init__(self, trigrams: np.ndarray, counts: np.ndarray) -> None:
        """`trigrams` are sorted, each three code points in one number."""
        self.trigrams, self.counts = trigrams, counts
        bigrams, followed = np.unique(trigrams & (1 << 2 * _BITS) - 1, return_counts=True)
        unigrams = np.unique(bigrams & (1 << _BITS) - 1, return_counts=True)
        self._orders = [_Order(*unigrams), _Order(bigrams, followed), _Order(trigrams, counts)]

    @classmethod
    def train(cls, names: Sequence[str]) -> "CharacterModel":
        points = code_points("\0".join(["\0", *names, ""])).astype(np.int64)
        return cls(*np.unique(_key(points[:-2], points[1:-1], points[2:]), return_counts=True))

    def log_probability(self, first: np.ndarray, second: np.ndarray, third: np.ndarray) -> np.ndarray:
        """Return ln p(third | first, second) for arrays of code points."""
        keys = _key(first, second, third)
        probability = np.full(keys.shape, 1 / _CHARACTERS)
        for length, order in enumerate(self._orders, 1):
            probability = order.interpolated(keys & (1 << length * _BITS) - 1, probability)
        return np.log(probability)


class _Order:
    def __init__(self, grams: np.ndarray, counts: np.ndarray) -> None:
        self.histories, places, kinds = np.unique(grams >> _BITS, return_inverse=True, return_counts=True)
        totals = np.bincount(places, counts)
        self.grams, self.shares = grams, (counts - _DISCOUNT) / totals[places]
        self.left_over = _DISCOUNT * kinds / totals

    def interpolated(self, grams: np.ndarray, lower: np.ndarray) -> np.ndarray:
        left_over = _looked_up(self.histories, self.left_over, grams >> _BITS, 1)
        return _looked_up(self.grams, self.shares, grams, 0) + left_over * lower


def _looked_up(keys: np.ndarray, values: np.ndarray, wanted: np.ndarray, default: float) -> np.ndarray:
    places = np.searchsorted(keys, wanted, side="right") - 1
    return np.where(keys[places] == wanted, values[places], default)


def _key(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> np.ndarray:
    return (first * (second != EDGE) << _BITS | second) << _BITS | third
