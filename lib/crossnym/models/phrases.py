"""Names as runs of words or characters, and glossaries of such phrases."""

from array import array
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from crossnym.kernels.ragged import offsets_of
from crossnym.kernels.strings import Places, Strings
from crossnym.kernels.trie import Trie, code_points
from crossnym.languages import Language
from crossnym.languages.components import Atoms

HALF_A_GLOSS = 0.8
"""What a translation of two words is worth for either."""

Glossary = dict[str, dict[str, float]]
"""Source phrases to target phrases, with what each is worth."""


def atoms(name: str, language: Language) -> Atoms:
    return language.compounding.atoms(name, language)


def rendered_order(name: str, language: Language) -> list[int]:
    """Return the places of a name's atoms with the head last: what follows "of" then comes first."""
    kept, groups = list(atoms(name, language).written), [list[int]()]
    place = 0
    for word, bare in language.compounding.all_atoms(name, language):
        if place < len(kept) and kept[place] == bare:
            groups[0].append(place)
            place += 1
        elif word in language.postmodifiers:
            groups.insert(0, [])
    return [place for group in groups for place in group] or [0]


def phrase(name: str, language: Language) -> str:
    return language.compounding.phrase(name, language)


def spans(keys: Sequence[str], starts: Sequence[int], language: Language) -> Iterator[tuple[str, int]]:
    """Yield each run of atoms from some `starts` with its bit mask, the longest first."""
    glue, most = language.compounding.glue, language.compounding.most_atoms
    for length in range(min(most, len(keys) - starts[0]) if starts else 0, 0, -1):
        for start in starts:
            if start + length <= len(keys):
                run = keys[start : start + length]
                yield run if isinstance(run, str) else glue.join(run), (1 << length) - 1 << start


class Phrases:
    """The `spans` of many names, as one text to search."""

    def __init__(self, names: Iterable[str], language: Language) -> None:
        glue, self._most = language.compounding.glue, language.compounding.most_atoms
        lines, lengths, sizes = [], array("i"), array("i")
        for name in names:
            keys = [key or "\n" for key in atoms(name, language).keys]
            lines.append(glue.join(keys) + "\n" * bool(keys))
            lengths.extend(map(len, keys))
            sizes.append(len(keys))
        self._codes, self._lengths, self._sizes = code_points("".join(lines)), np.array(lengths), np.array(sizes)
        self._gaps = np.full(len(lengths), len(glue), np.int8)
        self._gaps[offsets_of(self._sizes[self._sizes > 0])[1:] - 1] = 1

    def find(self, phrases: Trie) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the name and the phrase of every occurrence, and the share of the name's atoms that it makes up."""
        starts = offsets_of(self._lengths + self._gaps)[:-1]
        first, last, found = phrases.find(self._codes, starts, starts + self._lengths)
        short = last - first < self._most
        names = np.searchsorted(offsets_of(self._sizes), first[short], side="right") - 1
        return names, found[short], (last - first + 1)[short] / self._sizes[names]


class Translations:
    """Pairs of phrases, whose targets can be looked for in one list of names after another."""

    def __init__(self, pairs: Sequence[tuple[str, str]]) -> None:
        places: dict[str, int] = {}
        self._places = np.array([places.setdefault(target, len(places)) for _, target in pairs], np.int64)
        self._sources, self._targets = [source for source, _ in pairs], list(places)
        self._trie = Trie(self._targets)

    @classmethod
    def by_phrase(cls, pairs: Iterable[tuple[str, str]], target: Language) -> "Translations":
        """Spell each target as a `phrase`."""
        return cls([(word, phrase(own, target)) for word, own in pairs])

    def within(self, names: Phrases, also: Container[str] = ()) -> Iterator[tuple[str, str]]:
        """Yield, in their order, the pairs whose target is a part of some name, or `also` wanted."""
        held = np.fromiter(map(also.__contains__, self._targets), bool, len(self._targets))
        held[names.find(self._trie)[1]] = True
        kept = np.flatnonzero(held[self._places])
        for at, place in zip(kept.tolist(), self._places[kept].tolist(), strict=True):
            yield self._sources[at], self._targets[place]


def glossary(
    pairs: Iterable[tuple[str, str]], source: Language, target: Language, within: Phrases, also: Container[str] = ()
) -> Glossary:
    """Index the translations that are `within` some target name, or `also` wanted."""
    return indexed(Translations.by_phrase(pairs, target).within(within, also), source, target)


def indexed(pairs: Iterable[tuple[str, str]], source: Language, target: Language, halves: bool = False) -> Glossary:
    """Index target phrases by source phrase.

    With `halves`, either word of a gloss of two stands for it too, as "defense" does for "national defense".
    """
    found: Glossary = defaultdict(dict)
    longest_half = target.compounding.longest_word  # a longer word is two, and only one is the half's
    for word, key in pairs:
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
