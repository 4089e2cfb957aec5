"""What the parts of speech of a string's first and last word say of whether it is a whole name."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from crossnym.languages.zh.words import LISTS, NAME_TAGS, Entries, jieba_words

_GRAMMAR = frozenset("cdfmpqrtu")
"""The first letters of jieba's tags for the words that are neither nouns, verbs nor adjectives."""
_POSITIONS = frozenset("上中下前后内")
_COMMON = 200  # occurrences in the text behind jieba's dictionary
_CLASSES = ("a name", "a verb", "a word of grammar", "an adjective", "a common noun", "a lone character")


def by_part_of_speech(
    names: Sequence[str], words: list[list[str]], stop_words: frozenset[str]
) -> dict[str, np.ndarray]:
    of_word, found = cache(partial(_class, entries=jieba_words())), dict[str, np.ndarray]()
    for verb, end in (("opens", 0), ("closes", -1)):
        classes = np.array([-1 if _is_opener(own, end) else of_word(own[end]) for own in words], np.int64)
        found |= {f"{verb} with {name}": classes == at for at, name in enumerate(_CLASSES)}
    for kind in ("organisation endings", "place endings", "false endings", "never last", "titles"):
        endings = tuple(LISTS[kind])
        found[f"closes with one of the {kind}"] = np.array([name.endswith(endings) for name in names], bool)
    found["opens with a function word"] = np.array(
        [own[0] in stop_words and not _is_opener(own, 0) for own in words], bool
    )
    return found


def _is_opener(words: list[str], end: int) -> bool:
    """A word for a position opens a name together with the lone character after it, as 中 does in 中远海运."""
    return end == 0 and len(words) > 1 and words[0] in _POSITIONS and len(words[1]) == 1


def _class(word: str, entries: Entries) -> int:
    """Return a place in `_CLASSES`, or -1."""
    frequency, tag = entries.get(word, (0, "x"))
    fits = (
        tag in NAME_TAGS and len(word) > 1,
        tag == "v" and len(word) > 1,
        tag[0] in _GRAMMAR,
        tag[0] in "ab" and len(word) > 1,
        frequency >= _COMMON and len(word) > 1,
        len(word) == 1,
    )
    return fits.index(True) if any(fits) else -1
