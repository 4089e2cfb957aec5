"""Names in a language that has capitals but no tagger: capitalised sequences, and phrases around a head word."""

from collections.abc import Iterator, Mapping

import numpy as np

from crossnym.models.names.base import Occurrences, Verdict
from crossnym.models.names.capitals import CAPITAL, HYPHEN, LOWER, OPENER, CapitalsFinder, headlines, hyphens
from crossnym.models.names.cues import FOREIGN, HEAD, LINK, PARTICLE, PERSON, PROPER, SPEECH, TITLE, CueFinder
from crossnym.models.names.tokens import Spans, Tokens

_MOST_TOKENS = 8
_MOST_IN_A_PHRASE = 6
_UNSEEN = Occurrences(0)


class CasedFinder(CueFinder, CapitalsFinder):
    def classify(self, word: str) -> int:
        flags = (HYPHEN if word == "'" else super().classify(word)) | self.cues_of(word)
        is_no_name = (flags & (TITLE | FOREIGN) and not flags & PERSON) or word.endswith("'")
        return flags & ~CAPITAL if is_no_name else flags

    def seams(self, tokens: Tokens, flags: np.ndarray) -> np.ndarray:
        """Mark the capitalised words that begin a new name, although another capitalised word stands before them."""
        return np.zeros(len(flags), bool)

    def pieces(self, tokens: Tokens) -> Spans:
        return Spans.union([tokens.mentions, self._sequences(tokens)])

    def propose(self, tokens: Tokens) -> list[Spans]:
        flags = tokens.each(self.flags)
        is_word = (flags & (CAPITAL | LOWER) > 0) & (flags & (TITLE | SPEECH | FOREIGN) == 0)
        passable = (is_word | (flags & LINK > 0) | hyphens(tokens, flags)) & ~self.seams(tokens, flags)
        spans = Spans.grown(np.flatnonzero(flags & (CAPITAL | HEAD)), passable, 1, _MOST_IN_A_PHRASE)
        heads, capitals = (np.cumsum(flags & bit > 0) for bit in (HEAD, CAPITAL))
        has_head, has_capital = (own[spans.last] > own[spans.first - 1] for own in (heads, capitals))
        # A capital and one more word may be a name without any listed head.
        is_short = (spans.last == spans.first + 1) & (flags[spans.first - 1] & (OPENER | CAPITAL) == 0)
        return [self._sequences(tokens), spans.where((has_head | is_short) & has_capital & is_word[spans.last])]

    def _sequences(self, tokens: Tokens) -> Spans:
        flags = tokens.each(self.flags)
        capital, passable, seams = flags & CAPITAL > 0, self._inner(tokens, flags), self.seams(tokens, flags)
        spans = Spans.grown(np.flatnonzero(capital), capital | passable | (flags & LINK > 0), 1, _MOST_TOKENS)
        crossed, is_tail = np.cumsum(seams), np.roll(hyphens(tokens, flags), 1) & passable
        return spans.where((capital | is_tail)[spans.last] & (crossed[spans.last] == crossed[spans.first]))

    def _inner(self, tokens: Tokens, flags: np.ndarray) -> np.ndarray:
        """Mark what joins the parts of one name: a particle, a hyphen, and a short word beside a hyphen."""
        hyphen = hyphens(tokens, flags)
        is_short = (tokens.ends - tokens.starts <= 4) & (tokens.each(_is_no_mark) > 0)
        return hyphen | (flags & PARTICLE > 0) | np.roll(hyphen, 1) & is_short

    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        flags = tokens.each(self.flags)
        before, after, body = flags[spans.first - 1], flags[spans.last + 1], ~headlines(tokens, flags)[spans.first]
        joined_before, joined_after = self._joined(tokens, spans)
        alone = body & ~joined_before & ~joined_after
        return {kind: holds & alone for kind, holds in self.company(tokens, spans).items()} | {
            "alone": alone,
            "plain": alone & ((before & OPENER == 0) | (tokens.each(_is_quote)[spans.first - 1] > 0)),
            "closed": body & ~joined_after & (after & (LOWER | LINK) == 0),
            "joined_before": joined_before,
            "joined_after": joined_after,
            "same_before": before & (CAPITAL | LOWER) > 0,
            "same_after": after & (CAPITAL | LOWER | LINK) > 0,
        }

    def _joined(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        """Tell which spans follow, and which precede, what could be more of the same name."""
        flags = tokens.each(self.flags)
        seams, hyphen = self.seams(tokens, flags), hyphens(tokens, flags)
        # A capital that opens a sentence says nothing about where the name after it begins.
        capital = (flags & CAPITAL > 0) & ((np.roll(flags, 1) & OPENER == 0) | (flags & PERSON > 0))
        inner = hyphen | (flags & (PARTICLE | LINK) == PARTICLE)
        return (
            (capital | inner)[spans.first - 1] & ~seams[spans.first],
            (capital | inner)[spans.last + 1] & ~seams[spans.last + 1] & (flags[spans.last] & LOWER == 0),
        )

    def goes_on(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        before, after = self._joined(tokens, spans)
        return before & (spans.first == spans.last), after & (spans.first == spans.last)

    def kind_words(self, tokens: Tokens) -> np.ndarray:
        return (tokens.each(self.flags) & HEAD > 0) * (tokens.ends - tokens.starts)

    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        for name, seen in candidates.items():
            if len(name) > 1 and seen.alone and name != name.lower():
                words = self.language.tokenise(name)
                is_known = len(words) == 1 and self.flags(name) & PROPER > 0
                if len(words) > 1 and not self._is_one_name(name, words, candidates):
                    continue
                # One that only ever opens sentences is kept in doubt, unless it is seen in lower case too.
                if seen.plain > seen.lower / 4 or (len(words) == 1 and not seen.lower):
                    confidence = (seen.plain + 0.3 + is_known) / (seen.plain + seen.lower + 1.5)
                    yield Verdict(name, confidence, self.votes(name, seen), seen.lower > seen.plain / 4)

    def _is_one_name(self, name: str, words: list[str], candidates: Mapping[str, Occurrences]) -> bool:
        seen, flags, parts = candidates[name], [self.flags(word) for word in words], name.split()

        def of(some: list[str]) -> Occurrences:
            text = " ".join(some)
            return max((candidates.get(own, _UNSEEN) for own in self.language.dictionary_forms(text)), default=_UNSEEN)

        has_head = any(own & HEAD for own in flags)
        if not flags[-1] & CAPITAL:
            opening = of(parts[:-1] or [name.rpartition("-")[0]])
            # Its last word belongs to it only if what comes before seldom goes without that.
            least = 0.1 if flags[-1] & HEAD else 0.3 if has_head else 0.6
            return seen.seen >= max(least * opening.seen, 2 if has_head else 4) and seen.same_after < 0.7 * seen.seen
        if any(own & LOWER and not own & (HEAD | PARTICLE | LINK) for own in flags) and "-" not in name:
            return bool(flags[0] & HEAD) and seen.seen >= max(0.2 * of(parts[-1:]).seen, 2)
        for cut in range(1, len(parts)):
            left, right = of(parts[:cut]), of(parts[cut:])
            if self.flags(self.language.tokenise(parts[cut])[0]) & LINK and not has_head:
                if seen.seen < 0.2 * left.alone:
                    return False
            elif len(parts) - cut > 1 and not has_head and min(left.alone, right.alone) >= seen.alone:
                return False
        return True


def _is_no_mark(word: str) -> bool:
    return word[0].isalnum()


def _is_quote(word: str) -> bool:
    return word == "«"
