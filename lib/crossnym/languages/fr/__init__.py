"""French."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import regex

from crossnym.languages.base import Language
from crossnym.languages.components import UserWord
from crossnym.languages.head_order import HeadFirst

if TYPE_CHECKING:
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_STOP_WORDS = """
a ai aient ainsi ait alors après as au aucun aucune aussi autre autres aux avaient avait avant avec avez avoir avons
ayant c ça car ce ceci cela celle celles celui ces cet cette ceux chaque chez comme d dans de depuis des dès donc dont
du elle elles en encore entre est et étaient étais était étant été être eu eux fut il ils j je jusqu l la laquelle le
lequel les leur leurs lors lorsqu lorsque lui m ma mais me même mes moi mon n ne ni non nos notre nous on ont ou où
par pas pendant peu peut plus pour puis qu quand que quel quelle qui s sa sans se selon sera serait ses si soit sommes
son sont sous suis sur t ta te tes toi ton tous tout toute toutes très tu un une vers vos votre vous y à
c' d' j' l' m' n' s' t' qu' jusqu' lorsqu' puisqu'
"""
_ELIDED = "(?:[cdjlmnst]|[CDJLS]|N(?='\\p{Ll})|(?i:(?:jus|lors|puis)?qu))'"
_TOKEN = regex.compile(rf"{_ELIDED}|[\p{{L}}\p{{N}}][\p{{L}}\p{{M}}\p{{N}}]*+(?:['&]\p{{L}}++)*+|\S")
_ARTICLE = regex.compile("^(?:[DdLl]'|(?:l[ae]|les|du|des?|aux?) )")
_AFFIX_SPELLINGS = {
    "^esophag": "oesophag",
    "^-edema": "-oedeme",
    "^celi": "coeli",
    "^cec": "caec",
    "^fet": "foet",
    "leuk": "leuc",
    "kary": "cary",
    "itis$": "ite",
    "sis$": "se",
    "(y|ia)$": "ie",
    "(?<=[^i])ic$": "ique",
    "ics$": "ique",
    "ous$": "eux",
    "coccus$": "coque",
    "ma$": "me",
    "ea$": "ee",
    "meter$": "metre",
    "gram$": "gramme",
    "(ism|ist|ast|asm|gen|graph|morph|phil|lith|oid|in|mer)$": r"\1e",
}


class French(Language):
    code = "fr"
    name = "French"
    headings = "français francais"
    affix_spellings = tuple(_AFFIX_SPELLINGS.items())
    script = r"\p{Latin}"
    stemmer = "french"
    stop_words = frozenset(_STOP_WORDS.split())
    legacy_encodings = ("cp1252", "iso8859-15", "mac-roman")
    head_order = HeadFirst()
    genitive = "de"
    postmodifiers = ("de", "du", "des", "pour")

    def normalise(self, text: str) -> str:
        """Also undo the ligature, which writers use or not as their keyboard allows."""
        return super().normalise(text).replace("œ", "oe").replace("Œ", "Oe")

    def tokenise(self, text: str) -> list[str]:
        """Cut off an elided word with its apostrophe, but keep O'Brien and N'Dour whole."""
        return _TOKEN.findall(text)

    def dictionary_forms(self, typed: str) -> Sequence[str]:
        return [typed, _ARTICLE.sub("", typed)]

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.models.names.cased import CasedFinder

        return CasedFinder(self)


LANGUAGE = French()
