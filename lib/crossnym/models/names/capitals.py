"""What the finders of all scripts with capitals share."""

import numpy as np

from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import Spans, Tokens

CAPITAL, LOWER, OPENER, HYPHEN, SLASH, CASELESS = (1 << bit for bit in range(6))
_OPENERS = frozenset('\n.!?:"«“„…—–•|।')


class CapitalsFinder(Finder):
    def classify(self, word: str) -> int:
        if word in _OPENERS:
            return OPENER
        if word.lower() in self.language.stop_words and not (len(word) > 1 and word.isupper()):
            return 0
        if word[0].isalpha() and word != word.lower():
            return CAPITAL
        if word.islower():
            return LOWER
        return CASELESS if len(word) > 1 and word[0].isalpha() else {"-": HYPHEN, "/": SLASH}.get(word, 0)

    def fits(self, tokens: Tokens, spans: Spans, ambiguous: np.ndarray) -> np.ndarray:
        flags = tokens.each(self.flags)
        return ~(ambiguous & (headlines(tokens, flags)[spans.first] | (flags[spans.first - 1] & OPENER > 0)))


def hyphens(tokens: Tokens, flags: np.ndarray) -> np.ndarray:
    """Tell which tokens are hyphens inside a word."""
    tight = np.roll(tokens.ends, 1) == tokens.starts
    return (flags & HYPHEN > 0) & tight & np.roll(tight, -1)


def headlines(tokens: Tokens, flags: np.ndarray) -> np.ndarray:
    """Tell which tokens are in a line whose capitals mean nothing. A credit, with its slashes, is no such line."""
    capitals, lower, slashes, caseless = (
        np.add.reduceat(flags & bit > 0, tokens.breaks, dtype=np.int32) for bit in (CAPITAL, LOWER, SLASH, CASELESS)
    )
    is_headline = (capitals > 1) & (lower + slashes + caseless == 0)
    return np.repeat(is_headline, np.diff(tokens.breaks, append=len(flags)))
