"""What the scripts of India share: a consonant carries the vowel a, unless a mark after it says otherwise."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import regex

from crossnym.languages.base import Language
from crossnym.languages.components import UserWord

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_BARE_CONSONANT = regex.compile(r"\p{InSC=Consonant}\p{InSC=Nukta}?+(?![\p{InSC=Vowel_Dependent}\p{InSC=Virama}])")
_NOT_SPELLING = regex.compile(r"[^\p{L}\p{M}\p{N}]|\p{InSC=Nukta}")
_NASAL = regex.compile(r"\p{InSC=Bindu}(?![पबभಪಬಭ])")


class Indic(Language):
    says_final_a = True

    def spelling_key(self, name: str) -> str:
        """The vowel signs count, though they are no letters to Python."""
        return _NOT_SPELLING.sub("", name.casefold())

    def stem(self, token: str) -> str:
        """Joiners change how a word is drawn, and not which word it is."""
        return super().stem(token.replace("\u200c", "").replace("\u200d", ""))

    def romanise(self, name: str) -> str:
        def spoken(consonant: regex.Match[str]) -> str:
            is_last = name[consonant.end() : consonant.end() + 1] in ("", " ", "-") and consonant.start() > 0
            return consonant[0] if is_last and not self.says_final_a else consonant[0] + "a"

        return super().romanise(_NASAL.sub("n", _BARE_CONSONANT.sub(spoken, name)))

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.models.names.caseless import CaselessFinder

        return CaselessFinder(self)
