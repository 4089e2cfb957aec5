"""The generative model: He's W-HMM over letters, with emissions that also depend on the previous target letter.

P(t | s) = Σ_A Π_j p(a_j | a_(j-1), s_(a_(j-1))) p(t_j | s_(a_j), t_(j-1)). Both words end in a mark that only its
like can emit, so that a target must account for the whole source.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crossnym.kernels.hmm import expectations, forward, jump
from crossnym.kernels.jit import compiled
from crossnym.kernels.ragged import Ragged
from crossnym.methods.mint.model.spelling import LONGEST_WORD, letters

EDGE = 0  # the number of a word's edge
UNKNOWN = 1  # the number of a letter never seen in training
WIDEST_JUMP = 4
_LARGEST_ALPHABET = 150
_ITERATIONS = 8
_PRIOR = 5.0
"""How many observations the coarser distribution is worth, when a finer one is smoothed with it."""


@dataclass(frozen=True, eq=False)
class Whmm:
    source_alphabet: np.ndarray
    target_alphabet: np.ndarray
    """Sorted code points. The tables number them from 2, after EDGE and UNKNOWN."""
    jumps: np.ndarray
    """By previous source letter and jump width."""
    emissions: np.ndarray
    """By source letter, previous target letter and target letter."""
    bigrams: np.ndarray
    """p(t_j | t_(j-1)) whatever the source: what P(t | s) is compared with."""

    @classmethod
    def train(cls, pairs: Sequence[tuple[str, str]]) -> "Whmm":
        """Fit by EM, from uniform emissions and a leaning to step one letter forward."""
        sources, targets = (letters(side) for side in zip(*pairs, strict=True))
        alphabets = _alphabet(sources), _alphabet(targets)
        sources, targets = _numbered(sources, alphabets[0]), _numbered(targets, alphabets[1])
        rows, columns = len(alphabets[0]) + 2, len(alphabets[1]) + 2
        jumps = np.tile(0.3 ** np.abs(np.arange(-WIDEST_JUMP, WIDEST_JUMP + 1) - 1.0), (rows, 1))
        emissions = np.ones((rows, columns, columns))
        for _ in range(_ITERATIONS):
            jumped, emitted = _expected_counts(*sources, *targets, jumps, emissions)
            jumps = _smoothed(jumped, _smoothed(jumped.sum(0), 1 / jumped.shape[1]))
            unigrams = _smoothed(emitted.sum((0, 1)), 1 / columns)
            emissions = _smoothed(emitted, _smoothed(emitted.sum(1), unigrams)[:, None, :])
        return cls(*alphabets, jumps, emissions, _smoothed(emitted.sum(0), unigrams))

    def log_odds(self, sources: Ragged, targets: Ragged) -> np.ndarray:
        """Return log P(t | s) - log P(t); the first term alone would favour short words."""
        sources, targets = _numbered(sources, self.source_alphabet), _numbered(targets, self.target_alphabet)
        return _scores(*sources, *targets, self.jumps, self.emissions, self.bigrams)


def _alphabet(words: Ragged) -> np.ndarray:
    codes, counts = np.unique(words.values, return_counts=True)
    return np.sort(codes[np.argsort(-counts, kind="stable")[:_LARGEST_ALPHABET]])


def _numbered(words: Ragged, alphabet: np.ndarray) -> Ragged:
    """Number the letters, and end each word with EDGE."""
    at = np.searchsorted(alphabet, words.values).clip(max=len(alphabet) - 1)
    numbers = np.where(alphabet[at] == words.values, at + 2, UNKNOWN)
    return Ragged(words.offsets + np.arange(len(words.offsets)), np.insert(numbers, words.offsets[1:], EDGE))


def _smoothed(counts: np.ndarray, coarser: np.ndarray | float) -> np.ndarray:
    return (counts + _PRIOR * coarser) / (counts.sum(-1, keepdims=True) + _PRIOR)


@compiled
def _moves(source: np.ndarray, jumps: np.ndarray) -> np.ndarray:
    n = len(source)
    move = np.empty((n + 1, n))
    for i in range(n + 1):
        for k in range(n):
            move[i, k] = jumps[source[i] if i < n else EDGE, jump(i if i < n else -1, k, WIDEST_JUMP)]
        move[i] /= move[i].sum()
    return move


@compiled
def _emits(source: np.ndarray, target: np.ndarray, emissions: np.ndarray, room: np.ndarray) -> np.ndarray:
    emit = room[: len(target) * len(source)].reshape(len(target), len(source))
    for j in range(len(target)):
        for i in range(len(source)):
            # At j = 0, the index -1 finds the closing EDGE, which so stands before the first letter too.
            possible = (source[i] == EDGE) == (target[j] == EDGE)
            emit[j, i] = emissions[source[i], target[j - 1], target[j]] if possible else 0.0
    return emit


@compiled
def _expected_counts(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    target: np.ndarray,
    jumps: np.ndarray,
    emissions: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    jumped, emitted, room = np.zeros_like(jumps), np.zeros_like(emissions), np.empty((LONGEST_WORD + 1) ** 2)
    for pair in range(len(source_at) - 1):
        s, t = source[source_at[pair] : source_at[pair + 1]], target[target_at[pair] : target_at[pair + 1]]
        used, moved = expectations(_emits(s, t, emissions, room), _moves(s, jumps))
        for k in range(len(s)):
            for j in range(len(t)):
                emitted[s[k], t[j - 1], t[j]] += used[j, k]
            for i in range(len(s)):
                jumped[s[i], jump(i, k, WIDEST_JUMP)] += moved[i, k]
            jumped[EDGE, jump(-1, k, WIDEST_JUMP)] += moved[len(s), k]
    return jumped, emitted


@compiled
def _scores(
    source_at: np.ndarray,
    source: np.ndarray,
    target_at: np.ndarray,
    target: np.ndarray,
    jumps: np.ndarray,
    emissions: np.ndarray,
    bigrams: np.ndarray,
) -> np.ndarray:
    scores, size = np.empty((len(source_at) - 1, len(target_at) - 1)), LONGEST_WORD + 1
    room, alpha, scales = np.empty(size * size), np.empty((size, size)), np.empty(size)
    for row in range(len(scores)):
        s = source[source_at[row] : source_at[row + 1]]
        move = _moves(s, jumps)
        for column in range(scores.shape[1]):
            t = target[target_at[column] : target_at[column + 1]]
            scores[row, column] = forward(_emits(s, t, emissions, room), move, alpha, scales)
            for j in range(len(t)):
                scores[row, column] -= np.log(bigrams[t[j - 1], t[j]])
    return scores
