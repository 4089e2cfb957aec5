"""What a written name is made of: its parts, and the words that only say what kind of thing it is."""

import re

from crossnym.languages import Language

_LONGEST_TRUE_ACRONYM = 5  # letters; a longer string of capitals is as often a name in a dateline
_BETWEEN_PARTS = re.compile(r"[ ·・]+")


def parts(name: str) -> list[str]:
    return [part for part in _BETWEEN_PARTS.split(name) if part] or [name]


def joined(pieces: list[str], language: Language) -> str:
    return language.name_separator.join(pieces)


def core(name: str, language: Language) -> str:
    return language.designator.sub("", name) if language.designator else name


def is_designator(text: str, language: Language) -> bool:
    return bool(text) and core(f"__{text}", language) == "__"


def head(name: str, language: Language) -> str:
    """Drop the word that says what kind of thing a name is, such as 大学 in 贝勒大学."""
    return language.head_order.without_head(name, language.tokenise(name), language.stop_words)


def name_key(name: str, language: Language) -> str:
    """Return the spelling key, but keep an acronym apart from the word that it spells: ALPS is not the Alps."""
    key = language.spelling_key(name)
    if not is_acronym(name) or len(key) > _LONGEST_TRUE_ACRONYM:
        return key
    return key.upper() + "&" * ("&" in name)


def without_generation(name: str, language: Language) -> str:
    return language.generation_suffix.sub("", name) if language.generation_suffix else name


def is_acronym(name: str) -> bool:
    letters = name.replace(".", "").replace("&", "")
    return 2 <= len(letters) <= 6 and letters.isalpha() and letters.isupper()
