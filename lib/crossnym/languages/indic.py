"""What the scripts of India share: a consonant carries the vowel a, unless a mark after it says otherwise."""

import regex

from crossnym.languages.base import Language

_BARE_CONSONANT = regex.compile(r"\p{InSC=Consonant}\p{InSC=Nukta}?+(?![\p{InSC=Vowel_Dependent}\p{InSC=Virama}])")
_NASAL = regex.compile(r"\p{InSC=Bindu}(?![पबभಪಬಭ])")


class Indic(Language):
    says_final_a = True

    def stem(self, token: str) -> str:
        """Joiners change how a word is drawn, and not which word it is."""
        return super().stem(token.replace("\u200c", "").replace("\u200d", ""))

    def romanise(self, name: str) -> str:
        def spoken(consonant: regex.Match[str]) -> str:
            is_last = name[consonant.end() : consonant.end() + 1] in ("", " ", "-") and consonant.start() > 0
            return consonant[0] if is_last and not self.says_final_a else consonant[0] + "a"

        return super().romanise(_NASAL.sub("n", _BARE_CONSONANT.sub(spoken, name)))
