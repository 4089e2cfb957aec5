"""French."""

from crossnym.languages.base import Language

_STOP_WORDS = """
a ai aient ainsi ait alors après as au aucun aucune aussi autre autres aux avaient avait avant avec avez avoir avons
ayant c ça car ce ceci cela celle celles celui ces cet cette ceux chaque chez comme d dans de depuis des dès donc dont
du elle elles en encore entre est et étaient étais était étant été être eu eux fut il ils j je jusqu l la laquelle le
lequel les leur leurs lors lorsqu lorsque lui m ma mais me même mes moi mon n ne ni non nos notre nous on ont ou où
par pas pendant peu peut plus pour puis qu quand que quel quelle qui s sa sans se selon sera serait ses si soit sommes
son sont sous suis sur t ta te tes toi ton tous tout toute toutes très tu un une vers vos votre vous y à
"""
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
    legacy_encodings = ("cp1252", "iso8859-15")

    def normalise(self, text: str) -> str:
        """Also undo the ligature and the curly apostrophe, which writers use or not as their keyboard allows."""
        return super().normalise(text).replace("œ", "oe").replace("Œ", "Oe").replace("’", "'")


LANGUAGE = French()
