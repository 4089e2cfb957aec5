"""What the Japanese finder knows: katakana, the marks between a name's parts, and UniDic's proper nouns."""

import regex

from crossnym.languages.ja import LANGUAGE
from crossnym.models.names.caseless import DOT, SOUND, WORD, CaselessFinder
from crossnym.models.names.cues import FIRM, HEAD, PERSON, PLACE

_KATAKANA = regex.compile(r"[\p{Katakana}ー]+")
_INITIAL = regex.compile("[A-Z]")
_NOUNS = ("名詞", "接尾辞", "接頭辞")


class JapaneseFinder(CaselessFinder):
    def classify(self, word: str) -> int:
        flags = super().classify(word)
        if word in "・＝":
            return DOT
        if _KATAKANA.fullmatch(word) or _INITIAL.fullmatch(word):
            return flags | SOUND | WORD * (len(word) == 1)
        return flags if flags & HEAD or LANGUAGE.parts_of_speech(word)[0] in _NOUNS else flags & ~WORD

    def known_as(self, word: str) -> int:
        _, kind, name = LANGUAGE.parts_of_speech(word)
        return {"人名": PERSON, "地名": PLACE}.get(name, FIRM) if kind == "固有名詞" and len(word) > 1 else 0
