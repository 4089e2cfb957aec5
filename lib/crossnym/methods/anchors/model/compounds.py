"""Scientific compounds: words built on Greek and Latin roots, found by their prefixes and suffixes."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from anyascii import anyascii

from crossnym.languages import Language

_SHORTEST_REST = 3


@cache
def affixes(language: Language) -> frozenset[str]:
    """Return a language's prefixes, as `hyper-`, and suffixes, as `-logy`."""
    lines = (files(__package__) / "data" / "affixes.txt").read_text(encoding="utf-8").splitlines()
    found = [affix for line in lines if not line.startswith("#") for affix in line.split()]
    for pattern, replacement in language.affix_spellings or ():
        found = [re.sub(pattern, replacement, affix) for affix in found]
    return frozenset(found)


def affixes_in(word: str, language: Language) -> set[str]:
    plain = anyascii(word).lower()
    if not plain.isalpha():
        return set()
    sizes = range(1, len(plain) - _SHORTEST_REST + 1)
    return {affix for size in sizes for affix in (f"{plain[:size]}-", f"-{plain[-size:]}")} & affixes(language)


def compounds(words: Iterable[str], language: Language, most_pairs: int) -> set[str]:
    """Return the compounds among a dictionary's words, which come once for each of their translations.

    An affix that more than `most_pairs` pairs have is mostly a coincidence of letters, as a- is, and is not used.
    """
    pairs = Counter(words)
    found = {word: affixes_in(word, language) for word in pairs}
    productivity: Counter[str] = Counter()
    for word, own in found.items():
        productivity.update(dict.fromkeys(own, pairs[word]))
    return {word for word, own in found.items() if any(productivity[affix] <= most_pairs for affix in own)}
