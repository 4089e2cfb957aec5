"""Russian."""

import re
from collections.abc import Sequence
from importlib import metadata
from typing import TYPE_CHECKING

from crossnym.languages.base import Language
from crossnym.languages.components import Inflection, UserWord
from crossnym.languages.extras import require
from crossnym.languages.head_order import HeadFirst

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_STOP_WORDS = """
а без бы был была были было быть в вам вас ваш весь во вот все всех всё вы где да даже для до его ее ей ему если есть
еще ещё её ж же за здесь и из или им их к как когда кто которая которого которое которой которые который которых
либо между меня мне может мы на над нам нас не него нее ней нет ни них но ну о об однако он она они оно от очень по под
после потому при про с сам свое своей свои своих свой свою себе себя со так также такой там те тем то того тоже только
том тот ты у уже чем через что чтобы эта эти этих это этого этой этом этот эту я будет будут
"""
_ALIKE = "ABCEHKMOPTXaceopxyë"
_CYRILLIC = str.maketrans(_ALIKE, "АВСЕНКМОРТХасеорхуё")
_SEAM = re.compile(f"[{_ALIKE}](?:[а-я]|(?<=[А-я].))")
_MIXED = re.compile(rf"\b(?=\w*[а-я])(?=\w*[{_ALIKE}])[А-яЁё{_ALIKE}]+\b")
_ADJECTIVE = re.compile("(?<=...)(?:ан)?ск$")


class Russian(Language):
    code = "ru"
    name = "Russian"
    headings = "русский"
    script = r"\p{Cyrillic}"
    stemmer = "russian"
    stop_words = frozenset(_STOP_WORDS.split())
    legacy_encodings = ("cp1251", "koi8-r", "cp866")
    head_order = HeadFirst()

    @property
    def fingerprint(self) -> str:
        require(self.name, self.code, "pymorphy3", "pymorphy3_dicts_ru")
        return f"{self.code} {metadata.version('pymorphy3-dicts-ru')}"

    def normalise(self, text: str) -> str:
        """Also drop stress marks, and mend the Latin letters that were typed for Cyrillic ones of the same shape."""
        text = super().normalise(text).replace("\u0301", "")
        return _MIXED.sub(lambda word: word[0].translate(_CYRILLIC), text) if _SEAM.search(text) else text

    def stem(self, token: str) -> str:
        """The adjective of a name has that name's stem, so that a province is found by its town."""
        stem = super().stem(token)
        return super().stem(plain) if (plain := _ADJECTIVE.sub("", stem)) != stem else stem

    @property
    def inflection(self) -> Inflection:
        from crossnym.languages.ru.declension import DECLENSION

        return DECLENSION

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.ru.finder import RussianFinder

        return RussianFinder(self)


LANGUAGE = Russian()
