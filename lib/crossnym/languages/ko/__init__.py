"""Korean. A particle is written onto its noun, and is cut off as a token of its own."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import regex

from crossnym.languages.base import Language
from crossnym.languages.components import UserWord
from crossnym.languages.compounding import CharacterCompounding

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_AFTER_A_CONSONANT = "은 이 을 과 이나 이라 이라는 이라고 이며 이다 이었다 이자 이고"
_AFTER_A_VOWEL = "는 가 를 와 나 라는 라고 였다"
_ALWAYS = "의 에 에서 에게 에겐 에선 에는 엔 한테 께 께서 도 만 까지 부터 보다 처럼 마저 조차 만큼 서"
_MAY_GO_ON = "에 에서 에게 한테 과 와 로 으로 로서 으로서 로부터 으로부터 까지 부터 보다 만"
_SECOND = ("는", "은", "의", "도", "만")
PARTICLES = frozenset(
    {*f"{_AFTER_A_CONSONANT} {_AFTER_A_VOWEL} {_ALWAYS} {_MAY_GO_ON}".split()}
    | {first + second for first in _MAY_GO_ON.split() for second in _SECOND}
)
_STOP_WORDS = """
그 이 저 것 수 등 및 또 더 안 못 전 후 중 때 그리고 그러나 하지만 또한 또는 위해 위한 대한 대해
통해 따라 따르면 관련 있다 있는 있고 없다 없는 했다 한다 하는 하고 할 한 된 될 됐다 된다 되는 이번
지난 오는 가운데 이후 함께 다시 가장 같은 것으로 것이 것을 우리
"""
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*|\S")
_VERB = re.compile("(?<=..)(?:하|했|한|할|해|함|되|된|됐|될|돼|시키|시켜|들|적)[가-힣]{0,4}$")
_LONGEST_PARTICLE = max(map(len, PARTICLES))
_SILENT_INITIAL = "\u110b"
_FIRST_SYLLABLE, _FINALS, _RIEUL = 0xAC00, 28, 8


class Korean(Language):
    code = "ko"
    name = "Korean"
    headings = "kr kor 한국어 한글 국문"
    script = r"\p{Hangul}"
    compounding = CharacterCompounding()
    letters_a_character = 2.0
    stop_words = frozenset(_STOP_WORDS.split()) | PARTICLES
    designator = re.compile("(?<=..)(?:주| ?그룹)$")
    designator_kinds = (("주",), ("그룹",), (), ("지구", "지역"))
    legacy_encodings = ("cp949",)

    def tokenise(self, text: str) -> list[str]:
        """A name's own last syllable may look like a particle. The corpus shows that, and the finder joins it again."""
        return [token for word in _WORD.findall(text) for token in _cut(word)]

    def stem(self, token: str) -> str:
        return _VERB.sub("", token.lower())

    def as_spoken(self, name: str) -> str:
        """Take each syllable apart into its letters, since most of the possible syllables are too rare to learn."""
        return unicodedata.normalize("NFD", name).replace(_SILENT_INITIAL, "")

    def dictionary_forms(self, typed: str) -> Sequence[str]:
        return [typed, _cut(typed)[0]]

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.ko.finder import KoreanFinder

        return KoreanFinder(self)


@lru_cache(1 << 17)
def _cut(word: str) -> tuple[str, ...]:
    for size in range(min(_LONGEST_PARTICLE, len(word) - 1), 0, -1):
        noun, particle = word[:-size], word[-size:]
        is_long_enough = len(noun) > 1 or particle in ("는", "를", "에서") or not "가" <= noun <= "힣"
        if particle in PARTICLES and is_long_enough and _may_follow(noun[-1], particle):
            # Of two particles, the first may be the name's own.
            is_two = size == 2 and particle[0] in PARTICLES and particle[1] in _SECOND
            return (noun, *particle) if is_two else (noun, particle)
    return (word,)


def _may_follow(syllable: str, particle: str) -> bool:
    """Most particles have one form after a vowel and another after a consonant."""
    if not "가" <= syllable <= "힣":
        return True
    final = (ord(syllable) - _FIRST_SYLLABLE) % _FINALS
    if particle[0] in "로으":
        return (final in (0, _RIEUL)) == (particle[0] == "로")
    return particle[0] not in ("는가를와나라였" if final else "은이을과")


LANGUAGE = Korean()
