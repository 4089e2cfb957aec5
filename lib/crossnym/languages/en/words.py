"""The closed classes of English words, as bits beside those that every language has."""

from crossnym.languages.en import LANGUAGE
from crossnym.models.names.base import classes

_ONLY_ADJECTIVES = ("ine", "ish", "ese")
"""A word of these endings with an s added is no people, and may well be a country."""
_LISTS = LANGUAGE.word_lists
BITS = {heading: 1 << bit for bit, heading in enumerate(_LISTS, 8)}
TITLE, WEAK_TITLE, PARTICLE, LINK = (BITS[key] for key in ("titles", "weak titles", "particles", "links"))
ORG_WORD, PLACE_WORD, PLACE_OPENER = (BITS[key] for key in ("organisation words", "place words", "place openers"))
CALENDAR = BITS["calendar"]
PEOPLE = BITS["peoples"]
SPEECH = BITS["speech"]
CLASSES = classes({BITS[heading]: words for heading, words in _LISTS.items()})
CLASSES |= {f"{word}s": PEOPLE for word in _LISTS["peoples"] if not word.endswith(_ONLY_ADJECTIVES)}
