"""Personal names that a list gives with the surname first."""

import re

from anyascii import anyascii

from crossnym.languages import Language

_SURNAME_FIRST = re.compile(r"([^\W\d_][\w'’ -]*), ?([^\W\d_][\w'’ .-]*?)(?:,? (Jr\.?|Sr\.?|III?))?")
_PARTED = re.compile(r"\w[ ·・•‧]\w")


def in_usual_order(name: str, translation: str, own: Language, other: Language) -> str:
    """Turn `BREVIN, Ana` into Ana Brevin. `Northridge, Inc.` and `Paris, Texas` stay as they are."""
    if "," not in name or not (found := _SURNAME_FIRST.fullmatch(name)):
        return name
    surname, given, generation = found.groups()
    is_person = (
        (surname.isupper() and not given.isupper())
        or (_PARTED.search(translation) and not re.search("[,，、]", translation))
        or _reads_as(surname + given, translation, other)
    )
    if not is_person or own.is_legal_form(given.split()[-1]):
        return name
    return " ".join(filter(None, (whole_name(surname, given, translation, other), generation)))


def whole_name(surname: str, given: str, translation: str, other: Language) -> str:
    """Put the given name first, unless the translation is the same syllables with the surname first."""
    surname, given = (" ".join(w.title() if w.isupper() else w for w in part.split()) for part in (surname, given))
    parts = (surname, given) if _reads_as(surname + given, translation, other) else (given, surname)
    return " ".join(filter(None, parts))


def _reads_as(name: str, translation: str, other: Language) -> bool:
    return re.sub("[^a-z]", "", anyascii(name).lower()) == re.sub("[^a-z]", "", other.romanise(translation[:30]))
