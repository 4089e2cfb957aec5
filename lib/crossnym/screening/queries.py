"""Names as lists spell them, and the keys under which two spellings meet."""

import re
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii
from rapidfuzz.distance import Indel

from crossnym.languages import Language
from crossnym.output.lexicon_text import Pair

_ROMANISATIONS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        "[^a-z]": "",
        "kh": "h",
        "x": "ks",
        "w|ff$": "v",
        "ph": "f",
        "ck|q|c(?![hei])": "k",
        "t?sch|tch": "ch",
        "ou|oo": "u",
        "(?<=[^aeiou])[yi]o(?=[^aeiou]v?|v)": "e",
        "(?<![^aeiou])[yji]e": "e",
        "[yj]": "i",
        r"(.)\1+": r"\1",
    }.items()
]
_SAME_GIVEN_NAME = 0.82  # a share of the letters


class Answer(NamedTuple):
    row: Pair
    match: str


class Query(NamedTuple):
    name: str
    """In the usual order and case, without a legal form."""
    surnames: list[str]
    """Empty for a company. Without a comma to go by, it is the last word."""
    given: list[str]
    is_person: bool
    """Whether the list has said so, by putting the surname first."""

    @classmethod
    def of(cls, typed: str, language: Language) -> "Query":
        words = language.normalise(typed).split()
        is_form = [language.is_legal_form(word.replace(".", "").strip(',"()')) for word in words]
        # A short form such as SA or AB is also a part of many people's names.
        is_firm = len(words) > 1 and (is_form[-1] or (is_form[0] and len(words[0]) > 2))
        while is_firm and len(words) > 1 and (is_form[-1] or words[-1] in "&and"):
            words, is_form = words[:-1], is_form[:-1]
        words = words[1:] if is_firm and is_form[0] and len(words) > 1 else words
        text = " ".join(map(_in_usual_case, words) if len(words) > 1 else words).strip(' ,"')
        surname, comma, given = text.partition(",")
        if comma and not is_firm and given.split() and surname.split():
            given_names = given.replace(",", " ").split()
            return cls(" ".join([*given_names, *surname.split()]), surname.split(), given_names, True)
        *given_names, last = text.split() or [""]
        return cls(text, [] if is_firm else [last], [] if is_firm else given_names, False)


def _in_usual_case(word: str) -> str:
    """A word with no vowel is an acronym."""
    return word.title() if word.isupper() and re.search("[AEIOUY]", anyascii(word)) else word


@lru_cache(1 << 17)
def loosely(name: str) -> str:
    """Return what the usual romanisations of a name have in common, such as Yevgeniy and Evgeny."""
    key = anyascii(name).lower()
    for pattern, replacement in _ROMANISATIONS:
        key = pattern.sub(replacement, key)
    return key


def is_same_person(given: list[str], others: list[str]) -> bool:
    """Tell whether two bearers of a surname have one given name, and no middle names that disagree."""
    if loosely("".join(given)) == loosely("".join(others)):
        return True
    if not (given and others and _is_same_name(given[0], others[0])):
        return False
    fewer, more = sorted((given[1:], others[1:]), key=len)
    return all(any(_is_same_name(own, other) or _is_initial(own, other) for other in more) for own in fewer)


def _is_same_name(first: str, second: str) -> bool:
    """A last vowel may be all that tells a woman's name from a man's."""
    one, other = loosely(first), loosely(second)
    is_alike = Indel.normalized_similarity(one, other) >= _SAME_GIVEN_NAME and min(len(one), len(other)) > 4
    return one == other or (is_alike and one.endswith("a") == other.endswith("a"))


def _is_initial(first: str, second: str) -> bool:
    short, long = sorted((loosely(first), loosely(second)), key=len)
    return len(short) == 1 and long.startswith(short)
