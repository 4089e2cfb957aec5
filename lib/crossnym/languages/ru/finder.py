"""What the Russian finder knows beyond capitals: each word's dictionary form, and which words are names."""

import numpy as np

from crossnym.languages.ru.morphology import parses
from crossnym.models.names.capitals import CAPITAL
from crossnym.models.names.cased import CasedFinder
from crossnym.models.names.cues import FIRM, HEAD, PERSON, PLACE
from crossnym.models.names.tokens import Tokens

_KINDS = {"Name": PERSON, "Surn": PERSON, "Patr": PERSON, "Geox": PLACE, "Orgn": FIRM, "Trad": FIRM}


class RussianFinder(CasedFinder):
    def listed(self, word: str) -> int:
        found = parses(word)
        return super().listed(word) | (super().listed(found[0].normal_form) if found else 0)

    def known_as(self, word: str) -> int:
        tags = {tag for parse in parses(word) for tag in parse.tag.grammemes} if word[0].isupper() else ()
        return sum({_KINDS[tag] for tag in tags if tag in _KINDS})

    def seams(self, tokens: Tokens, flags: np.ndarray) -> np.ndarray:
        """A title is followed by its country or its office in the genitive, and then by its holder."""
        capital = flags & CAPITAL > 0
        return capital & np.roll(capital & (tokens.each(self._is_an_owner) > 0), 1) & (flags & HEAD == 0)

    def _is_an_owner(self, word: str) -> bool:
        cases = {str(parse.tag.case) for parse in parses(word) if "Geox" in parse.tag or self.flags(word) & HEAD}
        return (word.isupper() and len(word) > 1) or (
            "gent" in cases and "nomn" not in cases and not self.flags(word) & PERSON
        )
