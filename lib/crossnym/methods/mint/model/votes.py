"""One score for a name and a word over all their articles, and the score that chance seldom reaches."""

from typing import NamedTuple

import numpy as np

LOWEST_THRESHOLD = 0.5
_FREE_VOTES = 0.1


class Tally(NamedTuple):
    """Pairs of a name and a word, as one pairing of the articles found them."""

    names: np.ndarray
    similarity: np.ndarray
    votes: np.ndarray
    votes_elsewhere: np.ndarray
    """Those of the same pair under the other pairing."""

    def shares(self) -> np.ndarray:
        """Return each pair's votes against those of its name's leader."""
        most = np.zeros(self.names.max(initial=0) + 1)
        np.maximum.at(most, self.names, self.votes)
        return (_FREE_VOTES + self.votes) / (_FREE_VOTES + most[self.names])

    def lifts(self) -> np.ndarray:
        """Return each pair's votes against its own under the other pairing."""
        return (_FREE_VOTES + self.votes) / (1 + self.votes_elsewhere)

    def scores(self) -> np.ndarray:
        """Scale the odds of the similarity by both."""
        scaled = self.similarity * self.shares() * self.lifts()
        return scaled / (scaled + 1 - self.similarity)

    def won(self) -> np.ndarray:
        return self.votes > self.votes_elsewhere


def chance_threshold(similar: np.ndarray, random: np.ndarray, chance: float) -> float:
    """Return β: the lowest score at which random articles yield at most `chance` times the rows that similar ones do.

    A wrong pair is about as likely to win under either pairing, so this estimates the share of wrong rows.
    """
    similar, random = np.sort(similar), np.sort(random)
    steps = np.append(LOWEST_THRESHOLD, similar[similar > LOWEST_THRESHOLD])
    rows, by_chance = (len(scores) - np.searchsorted(scores, steps) for scores in (similar, random))
    return float(steps[by_chance <= chance * rows].min(initial=1.0))
