"""What a string's own words say of whether it is a whole name."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import regex

from crossnym.languages import Language
from crossnym.models.names.chinese.words import LISTS, NAME_TAGS, jieba_words

_GRAMMAR = frozenset("cdfmpqrtu")
"""The first letters of jieba's tags for the words that are neither nouns, verbs nor adjectives."""
_COMMON = 200  # occurrences in the text behind jieba's dictionary
_CLASSES = ("a name", "a verb", "a word of grammar", "an adjective", "a common noun", "a lone character")


def shapes(names: Sequence[str], language: Language) -> dict[str, np.ndarray]:
    stop, other = language.stop_words, regex.compile(rf"(?!{language.script})[\p{{L}}\p{{N}}]")
    words = [language.tokenise(name) or [name] for name in names]
    found = {
        "opens with a function word": [own[0] in stop for own in words],
        "closes with a function word": [own[-1] in stop for own in words],
        "holds a function word": [not stop.isdisjoint(own[1:-1]) for own in words],
        "is one word": [len(own) == 1 for own in words],
        "holds a foreign letter or a digit": [bool(other.search(name)) for name in names],
        "holds a hyphen": ["-" in name for name in names],
    }
    plain = {name: np.array(values, dtype=bool) for name, values in found.items()}
    return plain | _by_part_of_speech(names, words) if language.cut_by_jieba else plain


def _by_part_of_speech(names: Sequence[str], words: list[list[str]]) -> dict[str, np.ndarray]:
    of_word, found = cache(_class), dict[str, np.ndarray]()
    for verb, end in (("opens", 0), ("closes", -1)):
        classes = np.array([of_word(own[end]) for own in words], np.int64)
        found |= {f"{verb} with {name}": classes == at for at, name in enumerate(_CLASSES)}
    for kind in ("organisation endings", "place endings", "false endings", "never last", "titles"):
        endings = tuple(LISTS[kind])
        found[f"closes with one of the {kind}"] = np.array([name.endswith(endings) for name in names], bool)
    return found


def _class(word: str) -> int:
    """Return a place in `_CLASSES`, or -1."""
    frequency, tag = jieba_words().get(word, (0, "x"))
    fits = (
        tag in NAME_TAGS and len(word) > 1,
        tag == "v" and len(word) > 1,
        tag[0] in _GRAMMAR,
        tag[0] in "ab" and len(word) > 1,
        frequency >= _COMMON and len(word) > 1,
        len(word) == 1,
    )
    return fits.index(True) if any(fits) else -1
