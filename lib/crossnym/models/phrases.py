"""Names as runs of words or characters, and glossaries of such phrases."""

import math
from array import array
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import regex

from crossnym.kernels.ragged import offsets_of
from crossnym.kernels.strings import Places, Strings
from crossnym.kernels.trie import Trie, code_points
from crossnym.languages import Language

HALF_A_GLOSS = 0.8
"""What a translation of two words is worth for either."""
_WORD = regex.compile(r"[^\s\-–/,·]+")
_CHARACTER = regex.compile(r"[A-Za-z0-9]+|[^\s·\-]")
_MOST_WORDS = 4  # in a phrase that is looked up
_MOST_CHARACTERS = 8  # likewise, where no spaces divide words
_REMEMBERED = 1 << 14  # names

Glossary = dict[str, dict[str, float]]
"""Source phrases to target phrases, with what each is worth."""


class Atoms(NamedTuple):
    """A name's words or characters, less stop words, as written and as looked up."""

    written: Sequence[str]
    keys: Sequence[str]


def atoms(name: str, language: Language) -> Atoms:
    if language.spaced:
        return _words(name, language)
    if name.isalpha() and name.upper() == name.lower():  # most names: every character is an atom
        return Atoms(name, name)
    written = _CHARACTER.findall(name)
    return Atoms(written, [atom.lower() for atom in written])


@lru_cache(_REMEMBERED)
def _words(name: str, language: Language) -> Atoms:
    words = [word.removesuffix("'s") for word in _WORD.findall(name)]
    written = [
        word
        for word in words
        if word.lower() not in language.stop_words or (word[0].isupper() and f"{word.lower()} " != language.article)
    ] or words
    return Atoms(written, [word.replace(".", "") if word.isupper() else language.stem(word) for word in written])


def rendered_order(name: str, language: Language) -> list[int]:
    """Return the places of a name's atoms as Chinese orders them: what follows "of" comes first, and the head last."""
    kept, groups = list(atoms(name, language).written), [list[int]()]
    place = 0
    for word in _WORD.findall(name) if language.spaced else kept:
        if place < len(kept) and kept[place] == word.removesuffix("'s"):
            groups[0].append(place)
            place += 1
        elif word in language.postmodifiers:
            groups.insert(0, [])
    return [place for group in groups for place in group] or [0]


def phrase(name: str, language: Language) -> str:
    return (" " if language.spaced else "").join(atoms(name, language).keys)


def spans(keys: Sequence[str], starts: Sequence[int], language: Language) -> Iterator[tuple[str, int]]:
    """Yield each run of atoms from some `starts` with its bit mask, the longest first."""
    glue, most = (" ", _MOST_WORDS) if language.spaced else ("", _MOST_CHARACTERS)
    for length in range(min(most, len(keys) - starts[0]) if starts else 0, 0, -1):
        for start in starts:
            if start + length <= len(keys):
                run = keys[start : start + length]
                yield run if isinstance(run, str) else glue.join(run), (1 << length) - 1 << start


class Phrases:
    """The `spans` of many names, as one text to search."""

    def __init__(self, names: Iterable[str], language: Language) -> None:
        glue, self._most = (" ", _MOST_WORDS) if language.spaced else ("", _MOST_CHARACTERS)
        lines, lengths, sizes = [], array("i"), array("i")
        for name in names:
            keys = [key or "\n" for key in atoms(name, language).keys]
            lines.append(glue.join(keys) + "\n" * bool(keys))
            lengths.extend(map(len, keys))
            sizes.append(len(keys))
        self._codes, self._lengths, self._sizes = code_points("".join(lines)), np.array(lengths), np.array(sizes)
        self._gaps = np.full(len(lengths), len(glue), np.int8)
        self._gaps[offsets_of(self._sizes[self._sizes > 0])[1:] - 1] = 1

    def find(self, phrases: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the name and the phrase of every occurrence, and the share of the name's atoms that it makes up."""
        starts = offsets_of(self._lengths + self._gaps)[:-1]
        first, last, found = Trie(phrases).find(self._codes, starts, starts + self._lengths)
        short = last - first < self._most
        names = np.searchsorted(offsets_of(self._sizes), first[short], side="right") - 1
        return names, found[short], (last - first + 1)[short] / self._sizes[names]

    def among(self, phrases: Iterable[str]) -> set[str]:
        distinct = list(set(phrases))
        return {distinct[at] for at in np.flatnonzero(np.bincount(self.find(distinct)[1])).tolist()}


def glossary(
    pairs: Iterable[tuple[str, str]],
    source: Language,
    target: Language,
    within: Phrases,
    halves: bool = False,
    also: Container[str] = (),
) -> Glossary:
    """Index translations by source phrase, keeping those that are `within` some target name, or `also` wanted.

    With `halves`, either word of a gloss of two stands for it too, as "defense" does for "national defense".
    """
    found: Glossary = defaultdict(dict)
    longest_half = math.inf if target.spaced else 2  # a longer word is two itself, and only one of them is the half's
    keyed = [(word, phrase(own, target) if target.spaced or not own.isalpha() else own) for word, own in pairs]
    held = within.among(key for _, key in keyed)
    for word, key in keyed:
        if key in held or key in also:
            found[gloss := phrase(word, source)][key] = 1.0
            for half in gloss.split() if halves and gloss.count(" ") == 1 and 1 < len(key) <= longest_half else ():
                found[half].setdefault(key, HALF_A_GLOSS)
    return dict(found)


class PackedGlossary(Mapping[str, dict[str, float]]):
    """A glossary whose translations are all worth 1, small enough to have an entry for every name."""

    def __init__(self, entries: Glossary) -> None:
        self._places, self._translations = Places(list(entries)), Strings(map("\n".join, entries.values()))

    def __len__(self) -> int:
        return len(self._translations)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places.strings)

    def __getitem__(self, key: str) -> dict[str, float]:
        if (found := self.get(key)) is None:
            raise KeyError(key)
        return found

    def get(self, key: str, default: Any = None) -> Any:
        place = self._places.of(key)
        return default if place < 0 else dict.fromkeys(self._translations[place].split("\n"), 1.0)
