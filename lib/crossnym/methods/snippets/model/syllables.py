"""The six rules by which Jiang et al. cut an English name into syllables."""

import re

_VOWEL = "(?:[aeiou]|y(?![aeiou]))"
_NASAL_BETWEEN_VOWELS = re.compile(f"(?<=[aeiouy])([mn])(?={_VOWEL})")
_SYLLABLE = re.compile(f"(?:(?!{_VOWEL}).)?{_VOWEL}+[mn]?|.")


def syllables(word: str) -> list[str]:
    """Cut a word of the letters a to z: campanelli is cam, pan, ne, l, li."""
    return _SYLLABLE.findall(_NASAL_BETWEEN_VOWELS.sub(r"\1\1", word))
