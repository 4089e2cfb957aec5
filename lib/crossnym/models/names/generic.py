"""Names in a language that has no tagger: capitalised sequences, or any word where the script has no capitals."""

from collections.abc import Iterator, Mapping

import numpy as np
import regex

from crossnym.models.names.base import Finder, Occurrences, Verdict
from crossnym.models.names.tokens import Spans, Tokens

CAPITAL, LOWER, OPENER, HYPHEN, SLASH, CASELESS, KATAKANA = (1 << bit for bit in range(7))
_OPENERS = frozenset('\n.!?:"«“„…—–•|।')
_KATAKANA = regex.compile(r"[\p{Katakana}ー・]+")
_CASELESS = regex.compile(r"\p{Lo}[\p{L}\p{M}\u200c\u200d]+")
_MOST_TOKENS = 6
_PLAIN_WORD = 0.2  # a confidence low enough for the word to stay a context word
_KATAKANA_WORD = 0.45  # likewise


class GenericFinder(Finder):
    def classify(self, word: str) -> int:
        if word in _OPENERS:
            return OPENER
        if word.lower() in self.language.stop_words and not (len(word) > 1 and word.isupper()):
            return 0
        if _KATAKANA.fullmatch(word):
            return KATAKANA | (CASELESS if len(word) > 1 else 0)
        if _CASELESS.fullmatch(word):
            return CASELESS
        if word[0].isalpha() and word != word.lower():
            return CAPITAL
        return LOWER if word.islower() else {"-": HYPHEN, "/": SLASH}.get(word, 0)

    def propose(self, tokens: Tokens) -> list[Spans]:
        flags = tokens.each(self.flags)
        capital, words = flags & CAPITAL > 0, np.flatnonzero(flags & CASELESS)
        sequences = Spans.grown(np.flatnonzero(capital), capital | hyphens(tokens, flags), 1, _MOST_TOKENS)
        return [sequences.where(capital[sequences.last]), Spans(words, words), Spans.runs(flags & KATAKANA > 0)]

    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        flags = tokens.each(self.flags)
        # A capital that opens a sentence says nothing about where the name after it begins.
        binds = (flags & CAPITAL > 0) & (np.roll(flags, 1) & OPENER == 0)
        alone = ~binds[spans.first - 1] & ~binds[spans.last + 1] & ~headlines(tokens, flags)[spans.first]
        return {"alone": alone, "plain": alone & (flags[spans.first - 1] & OPENER == 0)}

    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        for name, seen in candidates.items():
            if name == name.lower():
                if len(name) > 1 and seen.alone and not name.startswith("・") and not name.endswith("・"):
                    yield Verdict(name, _KATAKANA_WORD if _KATAKANA.fullmatch(name) else _PLAIN_WORD)
            elif len(name) > 1 and seen.alone:
                # One that only ever opens sentences is kept in doubt, unless it is seen in lower case too.
                opening = candidates.get(name.split()[0], seen)
                if seen.plain > seen.lower / 4 or (name == name.split()[0] and not opening.lower):
                    confidence = (seen.plain + 0.3) / (seen.plain + seen.lower + 1)
                    yield Verdict(name, confidence, ambiguous=seen.lower > seen.plain / 4)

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
