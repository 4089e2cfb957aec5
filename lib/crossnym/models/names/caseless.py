"""Names in a script without capitals. Any word may be one, and several are one if they seldom go apart."""

from collections.abc import Iterator, Mapping

import numpy as np

from crossnym.models.anatomy import core
from crossnym.models.names.base import Occurrences, Verdict, logistic
from crossnym.models.names.cues import (
    FOREIGN,
    HEAD,
    LATE_TITLE,
    PARTICLE,
    PROPER,
    SPEECH,
    TITLE,
    CueFinder,
)
from crossnym.models.names.tokens import Spans, Tokens

WORD, DOT, SOUND, ENDING = (1 << bit for bit in range(4))
"""A word that may be in a name; a mark between a name's parts; a transliteration; a grammatical ending that was cut
off, and may have been the name's own last syllable."""
_MOST_WORDS = 3
_MOST_DOTTED = 7  # tokens
_PLAIN_WORD = -1.4  # log-odds, low enough for the word to stay a context word
_UNSEEN = Occurrences(0)


class CaselessFinder(CueFinder):
    def classify(self, word: str) -> int:
        flags = self.cues_of(word)
        is_word = not flags & (TITLE | LATE_TITLE | SPEECH | FOREIGN) and self.language.context_word(word)
        return flags | WORD * bool(is_word) | DOT * (word == "-")

    def pieces(self, tokens: Tokens) -> Spans:
        """Offer each word, and what dots and endings join to it. A search by words finds the longer names."""
        flags = tokens.each(self.flags)
        words, tight = np.flatnonzero(flags & WORD), _tight(tokens)
        is_dot = (flags & DOT > 0) & tight & np.roll(tight, -1)
        dotted = Spans.grown(words[is_dot[words + 1]], is_dot | (flags & WORD > 0), 1, _MOST_DOTTED)
        dots = np.cumsum(is_dot)
        alternates = 2 * (dots[dotted.last] - dots[dotted.first]) == dotted.last - dotted.first
        ended = words[(flags[words + 1] & ENDING > 0) & tight[words + 1]]
        # A given name of one character is no piece by itself, so only its surname can lead to it.
        short = words[
            (tokens.ends[words] - tokens.starts[words] == 1) & (flags[words + 1] & WORD > 0) & ~tight[words + 1]
        ]
        found = Spans.union(
            [
                tokens.mentions,
                Spans(words, words),
                Spans(short, short + 1),
                dotted.where(alternates & ~is_dot[dotted.last]),
                Spans(ended, ended + 1),
                Spans.runs(flags & PROPER > 0),
            ]
        )
        return found.where(tokens.ends[found.last] - tokens.starts[found.first] > 1)

    def propose(self, tokens: Tokens) -> list[Spans]:
        flags = tokens.each(self.flags)
        passable, heads = flags & (WORD | PARTICLE) > 0, np.flatnonzero(flags & HEAD)
        found = Spans.union(
            [
                Spans.grown(np.flatnonzero(flags & TITLE) + 1, passable, 1, _MOST_WORDS + 1),
                Spans.grown(np.flatnonzero(flags & (LATE_TITLE | SPEECH)) - 1, passable, -1, _MOST_WORDS),
                Spans.grown(heads, passable, self.language.head_order.step, _MOST_WORDS),
            ]
        )
        return [self.pieces(tokens), found.where(flags[found.first] & flags[found.last] & WORD > 0)]

    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        flags = tokens.each(self.flags)
        before, after = flags[spans.first - 1], flags[spans.last + 1]
        joined_before, joined_after = self.goes_on(tokens, spans)
        ends = (after & ENDING > 0) & _tight(tokens)[spans.last + 1]
        return self.company(tokens, spans) | {
            "alone": ~joined_after,
            "plain": before & (WORD | DOT) == 0,
            "closed": after & (WORD | DOT) == 0,
            "joined_before": joined_before,
            "joined_after": joined_after,
            "same_before": before & WORD > 0,
            "same_after": (after & WORD > 0) | ends,
        }

    def goes_on(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        flags, tight = tokens.each(self.flags), _tight(tokens)
        joins = (flags & DOT > 0) & tight & np.roll(tight, -1) & (np.roll(flags, 1) & np.roll(flags, -1) & SOUND > 0)
        joins |= (flags & PARTICLE > 0) & (np.roll(flags, 1) & np.roll(flags, -1) & WORD > 0)
        return joins[spans.first - 1], joins[spans.last + 1]

    def fits(self, tokens: Tokens, spans: Spans, ambiguous: np.ndarray) -> np.ndarray:
        return np.ones(len(spans.first), bool)

    def kind_words(self, tokens: Tokens) -> np.ndarray:
        closes = tokens.each(self.flags) & self.language.head_order.closing_heads(HEAD) > 0
        return closes * (tokens.ends - tokens.starts)

    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        for name, seen in candidates.items():
            words = self.language.tokenise(name)
            if len(name) > 1 and seen.alone and (len(words) == 1 or self._is_one_name(name, words, candidates)):
                flags, votes = [self.flags(word) for word in words], self.votes(name, seen)
                marked = sum(own & (PROPER | SOUND) > 0 for own in flags) / len(flags)
                odds = _PLAIN_WORD + marked + min(max(votes), 1) + (len(words) > 1)
                yield Verdict(name, logistic(odds), votes)

    def _is_one_name(self, name: str, words: list[str], candidates: Mapping[str, Occurrences]) -> bool:
        """Tell whether the words mostly come together, and the whole is not mostly the start of something longer."""
        seen, flags = candidates[name], [self.flags(word) for word in words]
        opening, first, last = (
            candidates.get(own, _UNSEEN).seen for own in (name.removesuffix(words[-1]).rstrip(), words[0], words[-1])
        )
        if core(name, self.language) in words:  # A word such as "company" says what it is, and is no part of it.
            return " " not in name and seen.seen >= 0.2 * first
        if flags[-1] & ENDING:
            return seen.seen >= max(0.9 * opening, 5)
        if max(seen.same_before, seen.same_after) > 0.8 * seen.seen > 2:
            return False
        if any(own & DOT for own in flags):
            return seen.seen >= 0.1 * min(first, last)
        head, rest = self.language.head_order.at_head((flags[-1], first), (flags[0], last))
        if head & HEAD:
            return seen.seen >= 0.2 * rest
        return seen.seen >= 0.3 * min(first, last) and (len(words) == 2 or seen.seen >= 0.5 * opening)


def _tight(tokens: Tokens) -> np.ndarray:
    """Mark the tokens that no space parts from the one before."""
    return np.roll(tokens.ends, 1) == tokens.starts
