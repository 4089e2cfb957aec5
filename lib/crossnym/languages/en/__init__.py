"""English."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

import regex

from crossnym.languages.base import Language
from crossnym.languages.components import UserWord

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_VARIANTS = {"’": "'", "‘": "'", "ʼ": "'", "´": "'", "“": '"', "”": '"', "‐": "-", "‑": "-"}
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_FOLDED = str.maketrans(_VARIANTS | dict.fromkeys(_INVISIBLE + "™®℠", ""))
_FOOTNOTE = regex.compile(r"(?<=\b\p{Lu}\p{L}{2,}[.,]?)[¹²³⁰⁴-⁹]+")
_TOKEN = regex.compile(
    r"""
    [a-z]++(?=\ )                                          # most words, at once
  | (?:\p{L}\.){2,}+(?!\p{L}\p{L}) | \p{Lu}\.\p{Lu}\b      # U.S., p.m., U.K
  | (?:Mrs?|Ms|Dr|St|Mt|Ft|Jr|Sr|Gov|Sens?|Reps?|Gen|Lt|Col|Sgt|Capt|Maj|Adm|Rev|Prof|Inc|Corp|Co|Ltd|Bros)\.
  | \p{Lu}\.                                               # an initial
  | \d++(?:[.,:]\d++)++
  | (?<=[\p{L}.])'[sS]\b                                   # the possessive is no part of a name
  | [\p{L}\p{N}][\p{L}\p{M}\p{N}]*+(?:(?:'(?![sS]\b)|&(?=\p{Lu}))\p{L}[\p{L}\p{M}]*+)*+
  | \S
    """,
    regex.VERBOSE,
)
_AMERICAN = {"our": "or", "fenc": "fens", "ntr": "nter", "atr": "ater", "nis": "niz", "gramm": "gram"}
_BRITISH = re.compile(rf"(?<=\w\w)(?:{'|'.join(_AMERICAN)})\b")
_STOP_WORDS = """
    's a about above after again against all also am an and any are aren't as at be because been before being below
    between both but by can can't cannot could couldn't did didn't do does doesn't doing don't down during each either
    even ever few for from further had hadn't has hasn't have haven't having he he'd he'll her here hers herself him
    himself his how however i i'd i'll i'm i've if in into is isn't it its itself just may me might more most much must
    my myself neither no nor not of off on once only onto or other others our ours ourselves out over own per said same
    say says shall she she'd she'll should shouldn't since so some still such than that the their theirs them themselves
    then there these they they'd they'll they're they've this those though through to too under until up upon us very
    via was wasn't we we'd we'll we're we've were weren't what when where whether which while who whom whose why will
    with within without won't would wouldn't yet you you'd you'll you're you've your yours yourself
"""
_LEGAL_FORMS = """
    Inc Incorporated Corp Corporation Co Ltd Limited LLC L.L.C LLP LP L.P Plc PLC Holdings AG SA S.A SE NV N.V BV B.V
    AB ASA Oyj SpA S.p.A GmbH KGaA Pty Pte Bhd Tbk KK PJSC OAO
    JSC OJSC CJSC PAO ZAO OOO FZE FZCO
"""


class English(Language):
    code = "en"
    name = "English"
    headings = "eng 英 英文 英语 英文名 英語 anglais английский"
    article = "the "
    genitive = "of"
    postmodifiers = ("of", "for", "on", "against", "in", "at")
    affix_spellings = ()
    script = r"\p{Latin}"
    stemmer = "english"
    stop_words = frozenset(_STOP_WORDS.split())
    designator = re.compile(rf"(?:(?:,| &| and)? (?:{'|'.join(map(re.escape, _LEGAL_FORMS.split()))})\.?)+$")
    legal_forms = frozenset(_LEGAL_FORMS.split())
    generation = generation_suffix = re.compile(r",? (?:Jr|Sr|II|III|IV)\.?$")
    legacy_encodings = ("cp1252", "mac-roman")

    def normalise(self, text: str) -> str:
        """Apply NFKC, and straighten quotes, so that O’Brien is O'Brien. A raised mark is no part of a name."""
        if text.isascii():
            return text
        if any(digit in text for digit in "¹²³⁴⁵⁶⁷⁸⁹"):
            text = _FOOTNOTE.sub("", text)
        return unicodedata.normalize("NFKC", _NOT_ASCII.sub(lambda run: run[0].translate(_FOLDED), text))

    def tokenise(self, text: str) -> list[str]:
        """Keep O'Brien, AT&T and U.S. whole; split off hyphens and the possessive."""
        return _TOKEN.findall(text)

    def respelled(self, stem: str) -> str:
        """Turn British endings into American ones."""
        return _BRITISH.sub(lambda found: _AMERICAN[found[0]], stem)

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.en.finder import EnglishFinder

        assert tagger
        return EnglishFinder(self, tagger)


LANGUAGE = English()
