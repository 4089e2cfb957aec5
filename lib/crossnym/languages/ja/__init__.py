"""Japanese, cut into words by MeCab with UniDic, which the `ja` extra installs."""

import re
import shlex
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import regex

from crossnym.languages.base import Language
from crossnym.languages.components import HomeReadings, UserWord
from crossnym.languages.compounding import CharacterCompounding
from crossnym.languages.extras import require
from crossnym.languages.spacing import NoSpacing

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_STOP_WORDS = """
ある あり あっ いう いる い いく おく おり おる おけ こと ため つい できる でき とき ところ なる なり なっ ない
なく ほか まま みる もの よう よる より よっ する し さ せ 為 等
"""
_CONTENT = frozenset({"名詞", "動詞", "形容詞", "形状詞", "接頭辞", "接尾辞"})
_KANJI = regex.compile(r"\p{Han}")
_HIRAGANA = regex.compile(r"[\p{Hiragana}ー]+")
_KATAKANA_OR_LATIN = regex.compile(r"([\p{Katakana}ー]+|[\p{Latin}\d]+)")
_DOUBLE_HYPHEN = regex.compile(r"(?<=[\p{Katakana}ー])[=゠](?=\p{Katakana})")
_ORIGIN = regex.compile(r"-(\p{Latin}[\p{Latin} '-]+)")
# MeCab crashes on a very long input.
_PIECE = regex.compile(r"[^\s\0]{1,2000}")


class Japanese(Language):
    code = "ja"
    name = "Japanese"
    headings = "jp 日本語 日文 japonais"
    loan_script = r"\p{Katakana}"
    script = r"[\p{Han}\p{Hiragana}\p{Katakana}]"
    spacing = NoSpacing()
    gloss = r"=([\p{Han}\p{Katakana}ー・]{2,16})"
    compounding = CharacterCompounding()
    name_separator = "・"
    letters_a_character = 1.6
    designator = re.compile("(?<=..)(?:州|市|県|社|島|合衆国|共和国)$")
    designator_kinds = (("州", "市", "県"), ("社",), (), ("島", "地区", "地方"))
    stop_words = frozenset(_STOP_WORDS.split())
    legacy_encodings = ("cp932", "euc_jp", "iso2022_jp")

    @property
    def fingerprint(self) -> str:
        """The words depend on the dictionary's edition. Asking for it also shows a missing extra before any job."""
        return f"{self.code} {_extra()[1].VERSION}"

    def normalise(self, text: str) -> str:
        """Keep the double hyphen of a foreign name, which NFKC would make an equals sign."""
        return _DOUBLE_HYPHEN.sub("＝", super().normalise(text))

    def tokenise(self, text: str) -> list[str]:
        """Keep a run of katakana whole: UniDic cuts the loan words and names that it lacks into those that it has."""
        tokens: list[str] = []
        for piece in _PIECE.findall(text):
            first = len(tokens)
            for word in self._tagger.parse(piece).split():
                if len(tokens) > first and _KATAKANA_OR_LATIN.fullmatch(tokens[-1][-1] + word):
                    tokens[-1] += word
                else:
                    tokens.append(word)
        return tokens

    def stem(self, token: str) -> str:
        """Return the dictionary form of an inflected word."""
        if not _HIRAGANA.match(token[-1:]) or len(words := self._tagger(token)) != 1:
            return token.lower()
        return words[0].feature.orthBase or token

    def context_word(self, token: str) -> str | None:
        if _HIRAGANA.fullmatch(token) and (len(token) == 1 or self._tagger(token)[0].feature.pos1 not in _CONTENT):
            return None
        return super().context_word(token)

    def romanise(self, name: str) -> str:
        """Read kanji by the dictionary; on their own they would be read as Chinese."""
        return super().romanise(self.as_spoken(name))

    def as_spoken(self, name: str) -> str:
        return _in_kana(name) if _KANJI.search(name) else name

    def origins(self, word: str) -> list[tuple[str, str]]:
        """UniDic gives a loan word's origin after a hyphen in its lemma."""
        units = self._tagger(word) if _KATAKANA_OR_LATIN.fullmatch(word) and not word.isascii() else ()
        found = ((_ORIGIN.search(unit.feature.lemma or ""), unit.surface) for unit in units)
        return [(origin[1], spelling) for origin, spelling in found if origin]

    def parts_of_speech(self, word: str) -> tuple[str, str, str]:
        """Return the three levels of UniDic's class for a word by itself."""
        features = [own.feature for own in self._tagger(word)]
        return (features[0].pos1, features[0].pos2, features[0].pos3) if features else ("", "", "")

    @property
    def home_readings(self) -> HomeReadings:
        from crossnym.languages.han_script.han_readings import HanReadings

        return HanReadings(in_any_script=True)

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.ja.finder import JapaneseFinder

        return JapaneseFinder(self)

    @cached_property
    def _tagger(self) -> Any:
        fugashi, unidic_lite = _extra()
        # Naming the dictionary keeps the words the same on a machine that also has the full UniDic.
        return fugashi.Tagger(f"-Owakati -d {shlex.quote(unidic_lite.DICDIR)}")


def _extra() -> tuple[Any, Any]:
    require("Japanese", "ja", "fugashi", "unidic_lite")
    import fugashi
    import unidic_lite

    return fugashi, unidic_lite


@lru_cache(1 << 16)
def _in_kana(name: str) -> str:
    return "".join(word.feature.kana or word.surface for word in LANGUAGE._tagger(name))


LANGUAGE = Japanese()
