"""What stands in and beside a name, in a language that has closed word lists but no tagger."""

import numpy as np
import regex

from crossnym.languages import Language
from crossnym.models.names.base import PRESUMED, Finder, Occurrences, Verdict, classes
from crossnym.models.names.tokens import Spans, Tokens

_HEADINGS = (
    "titles",
    "after people",
    "speech",
    "particles",
    "links",
    "organisation words",
    "place words",
    "before places",
)
"""The lists of a language's `data/words.txt`. Any may be missing."""
TITLE, LATE_TITLE, SPEECH, PARTICLE, LINK, ORG_WORD, PLACE_WORD, BEFORE_PLACE = (1 << bit for bit in range(8, 16))
PERSON, PLACE, FIRM, QUOTE, FOREIGN = (1 << bit for bit in range(16, 21))
"""The first three are what a dictionary of the language knows a word as. The last marks a word of another script."""
HEAD = ORG_WORD | PLACE_WORD
PROPER = PERSON | PLACE | FIRM
_QUOTES = frozenset('"«»“”„「」『』')
_LEAST_VOTE = 0.2
_WORTH_OF_A_HEAD = 1.5


class CueFinder(Finder):
    def __init__(self, language: Language) -> None:
        super().__init__(language)
        lists = language.word_lists
        self._classes = classes({1 << bit: lists.get(heading, frozenset()) for bit, heading in enumerate(_HEADINGS, 8)})
        self._own_letter = regex.compile(language.script)

    def listed(self, word: str) -> int:
        """Return the lists that a word is in. A language whose words have several forms looks those up too."""
        return self._classes.get(word.lower(), 0)

    def known_as(self, word: str) -> int:
        """Return the kinds of name that the language's own dictionary has a word as."""
        return 0

    def cues_of(self, word: str) -> int:
        if not word[0].isalpha():
            return QUOTE * (word in _QUOTES)
        return self.listed(word) | self.known_as(word) if self._own_letter.search(word) else FOREIGN

    def company(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        """Give the part of `observe` that the word lists decide."""
        flags = tokens.each(self.flags)
        before, after = flags[spans.first - 1], flags[spans.last + 1]
        head = self.language.head_order.at_head(after, before)
        return {
            "person_cue": (before & TITLE | after & LATE_TITLE) > 0,
            "place_cue": (before & BEFORE_PLACE | head & PLACE_WORD) > 0,
            "org_cue": head & ORG_WORD > 0,
            "speaks": (before | after) & SPEECH > 0,
            "quoted": before & after & QUOTE > 0,
            "before_title": after & (TITLE | LATE_TITLE) > 0,
            "before_kind": after & HEAD > 0,
        }

    def votes(self, name: str, seen: Occurrences) -> tuple[float, float, float]:
        """Weigh a name's own words and its company. With too little of either, it has no type."""
        flags = [self.flags(word) for word in self.language.tokenise(name)] or [0]
        ordered = self.language.head_order.toward_head(flags)[::-1]
        head = next((own & HEAD for own in ordered if own & HEAD), 0)
        per, loc, org = (sum(own & kind > 0 for own in flags) / len(flags) for kind in (PERSON, PLACE, FIRM))
        times = seen.seen + 2
        found = (
            per + 3 * (seen.person_cue + seen.speaks / 2) / times,
            loc + 1.5 * seen.place_cue / times + _WORTH_OF_A_HEAD * (head == PLACE_WORD),
            org + 3 * seen.org_cue / times + _WORTH_OF_A_HEAD * (head & ORG_WORD > 0),
        )
        return found if max(found) >= _LEAST_VOTE else (0.0, 0.0, 0.0)

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        return Verdict(name, PRESUMED, self.votes(name, seen))
