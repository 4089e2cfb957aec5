"""Scientific compounds: words built on Greek and Latin roots, found by their prefixes and suffixes."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from anyascii import anyascii

SPELLING_RULES = {
    "en": {},
    "fr": {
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
    },
}
"""For each language that has such words, how it spells an English affix, leaving accents aside."""
_SHORTEST_REST = 3


@cache
def affixes(code: str) -> frozenset[str]:
    """Return a language's prefixes, as `hyper-`, and suffixes, as `-logy`."""
    lines = (files(__package__) / "data" / "affixes.txt").read_text(encoding="utf-8").splitlines()
    found = [affix for line in lines if not line.startswith("#") for affix in line.split()]
    for pattern, replacement in SPELLING_RULES[code].items():
        found = [re.sub(pattern, replacement, affix) for affix in found]
    return frozenset(found)


def affixes_in(word: str, code: str) -> set[str]:
    plain = anyascii(word).lower()
    if not plain.isalpha():
        return set()
    sizes = range(1, len(plain) - _SHORTEST_REST + 1)
    return {affix for size in sizes for affix in (f"{plain[:size]}-", f"-{plain[-size:]}")} & affixes(code)


def compounds(words: Iterable[str], code: str, most_pairs: int) -> set[str]:
    """Return the compounds among a dictionary's words, which come once for each of their translations.

    An affix that more than `most_pairs` pairs have is mostly a coincidence of letters, as a- is, and is not used.
    """
    pairs = Counter(words)
    found = {word: affixes_in(word, code) for word in pairs}
    productivity: Counter[str] = Counter()
    for word, own in found.items():
        productivity.update(dict.fromkeys(own, pairs[word]))
    return {word for word, own in found.items() if any(productivity[affix] <= most_pairs for affix in own)}
