"""Russian."""

from crossnym.languages.base import Language

_STOP_WORDS = """
а без бы был была были было быть в вам вас ваш весь во вот все всех всё вы где да даже для до его ее ей ему если есть
еще ещё её ж же за здесь и из или им их к как когда кто которая которого которое которой которые который которых ли
либо между меня мне может мы на над нам нас не него нее ней нет ни них но ну о об однако он она они оно от очень по под
после потому при про с сам свое своей свои своих свой свою себе себя со так также такой там те тем то того тоже только
том тот ты у уже чем через что чтобы эта эти этих это этого этой этом этот эту я будет будут
"""


class Russian(Language):
    code = "ru"
    name = "Russian"
    headings = "русский"
    script = r"\p{Cyrillic}"
    stemmer = "russian"
    stop_words = frozenset(_STOP_WORDS.split())
    legacy_encodings = ("cp1251", "koi8-r", "cp866")

    def normalise(self, text: str) -> str:
        """Also drop the stress marks that dictionaries and encyclopaedias print."""
        return super().normalise(text).replace("\u0301", "")


LANGUAGE = Russian()
