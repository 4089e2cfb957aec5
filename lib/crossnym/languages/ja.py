"""Japanese, cut into words by MeCab with UniDic, which the `ja` extra installs."""

import shlex
from functools import cached_property
from typing import Any

import regex

from crossnym.errors import SetupError
from crossnym.languages.base import Language

_STOP_WORDS = """
ある あり あっ いう いる い いく おく おり おる おけ こと ため つい できる でき とき ところ なる なり なっ ない
なく ほか まま みる もの よう よる より よっ する し さ せ 為 等
"""
_CONTENT = frozenset({"名詞", "動詞", "形容詞", "形状詞", "接頭辞", "接尾辞"})
_KANJI = regex.compile(r"\p{Han}")
_HIRAGANA = regex.compile(r"[\p{Hiragana}ー]+")
_KATAKANA_OR_LATIN = regex.compile(r"([\p{Katakana}ー]+|[\p{Latin}\d]+)")
# MeCab crashes on a very long input.
_PIECE = regex.compile(r"[^\s\0]{1,2000}")


class Japanese(Language):
    code = "ja"
    name = "Japanese"
    headings = "jp 日本語 日文 japonais"
    marks_loan_words = True
    script = r"[\p{Han}\p{Hiragana}\p{Katakana}]"
    spaced = False
    stop_words = frozenset(_STOP_WORDS.split())
    legacy_encodings = ("cp932", "euc_jp", "iso2022_jp")

    @property
    def fingerprint(self) -> str:
        """The words depend on the dictionary's edition. Asking for it also shows a missing extra before any job."""
        return f"{self.code} {_extra()[1].VERSION}"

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
        if _KANJI.search(name):
            name = "".join(word.feature.kana or word.surface for word in self._tagger(name))
        return super().romanise(name)

    @cached_property
    def _tagger(self) -> Any:
        fugashi, unidic_lite = _extra()
        # Naming the dictionary keeps the words the same on a machine that also has the full UniDic.
        return fugashi.Tagger(f"-Owakati -d {shlex.quote(unidic_lite.DICDIR)}")


def _extra() -> tuple[Any, Any]:
    try:
        import fugashi
        import unidic_lite
    except ImportError as error:
        raise SetupError(
            f"Japanese needs crossnym's `ja` extra, and {error.name} is missing. Run: pip install fugashi unidic-lite"
        ) from error
    return fugashi, unidic_lite


LANGUAGE = Japanese()
