"""Arabic. "And" and some prepositions are written onto the next word, and count here as its inflection."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from crossnym.languages.base import Language
from crossnym.languages.components import Inflection, UserWord
from crossnym.languages.head_order import HeadFirst

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_STOP_WORDS = """
في من على إلى الى عن مع أن ان إن أنه انه إنه أنها انها التي الذي الذين ما لا لم لن قد كان كانت يكون
تكون هذا هذه ذلك تلك هو هي هم نحن أنا كل بعض غير بين بعد قبل عند حتى منذ خلال حيث كما أو او ثم إذا
اذا إذ لكن بل أي اي هناك هنا فيه فيها عليه عليها له لها لهم به بها منه منها إليه اليه ضد حول نحو لدى
دون عبر أمام امام تحت فوق مثل أيضا ايضا فقط إلا الا ليس تم يتم فيما بينما عندما لأن لان أمس امس
اليوم و ب ل بـ الـ لـ
"""
_FOLDED = str.maketrans("یکھ٠١٢٣٤٥٦٧٨٩", "يكه0123456789")
_TO_FOLD = re.compile(f"[{''.join(map(chr, _FOLDED))}]")
_VOWEL_MARKS = re.compile("[\u064b-\u0652\u0640\u0670]")
_LOOSELY = str.maketrans("أإآىة", "ااايه")
_CLITICS = ("و", "ب", "ل", "وب", "ول", "ف", "ك")
_ARTICLE = re.compile("^(?:[وف]?(?:[بك]?ال|لل)(?=...))?(?:و(?=...))?")
_SUFFIX = re.compile("(?<=...)ي?(?:ات|ون|ين|ها|هم|ه|ا)?$")
_LETTER_NAMES = "إيه بي سي دي إي إف جي إتش آي جيه كيه إل إم إن أو بي كيو آر إس تي يو في دبليو إكس واي زد"
_KINDS = "ولاية|مدينة|شركة|نادي|فريق|تنظيم|حركة|جماعة|صحيفة|وكالة|شبكة|جمهورية|دولة"


class Clitics:
    def __init__(self, heads: frozenset[str]) -> None:
        """Take the words that are known to open names."""
        self._heads = heads

    def dictionary_forms(self, spelling: str) -> list[str]:
        """The letters of a clitic also begin many names, so the spelling itself comes first unless ال follows them."""
        rests = (spelling.removeprefix(own) for own in _CLITICS if spelling.startswith(own))
        names = [rest for rest in rests if len(rest.partition(" ")[0]) > 2]
        if spelling.startswith(("لل", "ولل")):  # The article loses its first letter after ل.
            return ["ا" + spelling.removeprefix("و")[1:], *names, spelling]
        first = spelling.partition(" ")[0]
        if first in self._heads:
            return [spelling]
        if headed := [name for name in names if name.partition(" ")[0].removeprefix("ال") in self._heads]:
            return headed
        sure = [name for name in names if name.startswith(("ال", "أ", "إ"))]
        return list(dict.fromkeys([*sure, spelling, *names]))

    def inflected_forms(self, name: str) -> list[str]:
        return [own + (name[1:] if own[-1] == "ل" and name.startswith("ال") else name) for own in _CLITICS]


class Arabic(Language):
    code = "ar"
    name = "Arabic"
    headings = "ara العربية عربي"
    script = r"\p{Arabic}"
    direction = "rtl"
    head_order = HeadFirst()
    letter_names = tuple(f"{name} " for name in _LETTER_NAMES.split())
    stop_words = frozenset(own + word for word in _STOP_WORDS.split() for own in ("", "و"))
    designator = re.compile(f"^(?:(?:{_KINDS}) (?=...)(?:ال(?=...))?|ال(?=...))")
    legacy_encodings = ("cp1256", "iso8859-6")

    def normalise(self, text: str) -> str:
        """Also drop the marks of short vowels, and the stroke that only stretches a word."""
        return _TO_FOLD.sub(lambda found: found[0].translate(_FOLDED), _VOWEL_MARKS.sub("", super().normalise(text)))

    def spelling_key(self, name: str) -> str:
        return super().spelling_key(name).translate(_LOOSELY)

    def stem(self, token: str) -> str:
        """Take off the article and the commonest endings, as Larkey's light stemmers do."""
        return _SUFFIX.sub("", _ARTICLE.sub("", token.lower()).translate(_LOOSELY))

    @cached_property
    def inflection(self) -> Inflection:
        return Clitics(self.head_words)

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.ar.finder import ArabicFinder

        return ArabicFinder(self)


LANGUAGE = Arabic()
