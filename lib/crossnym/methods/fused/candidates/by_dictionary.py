"""Candidates from the dictionary, which is indexed once for all that a run looks up in it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from string import ascii_uppercase

import numpy as np
import pyarrow as pa

from crossnym.languages import Language
from crossnym.methods.fused.candidates.found_strings import as_found
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.dictionary import Dictionary
from crossnym.models.phrases import Translations, atoms, phrase

_NEAR_ENTRIES = 4  # of a longer or shorter name, for each source
_ORDINARY_WORDS = 3  # translations of a source that is an ordinary word too
_MOST_WORDS = 4  # of an entry that may match with one of them, or the last two, left out
_COMMON_PLACE = 20  # documents
_LONGEST_ENDING, _SHORTEST_ROOT = 3, 4  # letters of a people's name
_LEAST_COMPOUNDS = 2
_LEAST_LETTERS = 6  # of a name that may match with another ending


@dataclass(frozen=True)
class DictionaryIndex:
    """It needs no corpus, so it is made while the executors tag."""

    names: list[tuple[str, str]]
    forms: list[tuple[list[str], str]]
    """For each of the `names`, the bags of its words, whole and shortened, and its spelling without the ending."""
    general: Translations
    """The entries that are no names."""
    spelled: Translations
    """All entries, by their targets as those are spelled."""
    meanings: dict[str, list[str]]
    """The targets of the `general` entries, by the `_word_key` of their sources."""
    ordinary: frozenset[str]
    """All those targets."""

    @classmethod
    def of(cls, dictionary: Dictionary) -> "DictionaryIndex":
        language, meanings = dictionary.source, defaultdict(list)
        names = [entry[:2] for entry in dictionary.names()]
        general = [entry[:2] for entry in dictionary.entries if not entry.is_name]
        key = cache(lambda gloss: _word_key(gloss, language))
        for gloss, word in general:
            if len(word) > 1:
                meanings[key(gloss)].append(word)
        return cls(
            names,
            [(_bags(name, language), _without_ending(name, language)) for name, _ in names],
            Translations.by_phrase(general, dictionary.target),
            Translations([*names, *general]),
            dict(meanings),
            frozenset(word for _, word in general),
        )


@dataclass(frozen=True)
class Entries:
    """What the index has for each source, by its id."""

    index: DictionaryIndex
    listed: list[tuple[int, str, bool]]
    """A rendering, and whether the entry is of exactly that source."""
    ordinary: list[tuple[int, str]]
    """What its words mean where they are no name."""
    lettered: list[tuple[int, str]]
    """An acronym, spelled out letter by letter."""

    @classmethod
    def of(cls, index: DictionaryIndex, source: Inventory, target: Language) -> "Entries":
        ordinary = [
            (i, word)
            for i, name in enumerate(source.names)
            if not source.acronyms[i]
            for word in index.meanings.get(_word_key(name, source.language), ())
        ]
        letters = dict(zip(ascii_uppercase, target.letter_names, strict=False))
        acronyms = ((i, source.names[i].replace(".", "")) for i in np.flatnonzero(source.acronyms).tolist())
        lettered = [
            (i, "".join(letters[own] for own in name).strip()) for i, name in acronyms if letters.keys() >= set(name)
        ]
        return cls(index, list(_listed(index, source)), ordinary, lettered)


def _listed(index: DictionaryIndex, source: Inventory) -> Iterator[tuple[int, str, bool]]:
    language, near, respelled = source.language, defaultdict(set), defaultdict(set)
    for i, (name, spelled_out) in enumerate(zip(source.names, source.spelled_out, strict=True)):
        for form in {name, spelled_out, source.cores[i]}:
            near[_bag(atoms(form, language).keys)].add(i)
        if len(name) >= _LEAST_LETTERS and (opening := _without_ending(name, language)):
            respelled[opening].add(i)
    peoples = language.word_lists.get("peoples", frozenset())
    is_common_place = (source.column("type") == "LOC") & (source.column("documents") >= _COMMON_PLACE)
    places = {source.names[i]: i for i in np.flatnonzero(is_common_place).tolist()}
    for (name, rendering), (bags, opening) in zip(index.names, index.forms, strict=True):
        exact = source.spelled(name) or (_homeland(name, places) if name in peoples else [])
        others = {i for bag in bags for i in near.get(bag, ())}.union(respelled.get(opening, ())).difference(exact)
        yield from ((i, rendering, True) for i in exact)
        yield from ((i, rendering, False) for i in sorted(others))
    for people, rendering in _as_in_compounds(index.names, peoples):
        yield from ((i, rendering, True) for i in _homeland(people, places))


def _as_in_compounds(names: list[tuple[str, str]], peoples: frozenset[str]) -> Iterator[tuple[str, str]]:
    """Give each people the listed name that most often stands for its adjective at the start of longer names."""
    listed, openings, totals = {rendering for _, rendering in names}, Counter[tuple[str, str]](), Counter[str]()
    for name, rendering in names:
        if (people := name.partition(" ")[0]) in peoples and people != name:
            totals[people] += 1
            openings.update((people, rendering[:end]) for end in range(2, len(rendering)) if rendering[:end] in listed)
    best = {people: (rendering, count) for (people, rendering), count in reversed(openings.most_common())}
    return ((own, name) for own, (name, count) in best.items() if count > max(totals[own] / 4, _LEAST_COMPOUNDS))


def _homeland(people: str, places: dict[str, int]) -> list[int]:
    """Return the place that a people is named after. A dictionary may know the country by that word alone."""
    for size in range(len(people), max(len(people) - _LONGEST_ENDING, _SHORTEST_ROOT) - 1, -1):
        if found := [name for name in places if name.startswith(people[:size]) and len(name) <= len(people)]:
            return [places[min(found)]]
    return []


def _word_key(words: str, language: Language) -> str:
    return language.respelled(phrase(words, language))


def _bags(name: str, language: Language) -> list[str]:
    keys = atoms(name, language).keys
    if not 1 < len(keys) <= min(_MOST_WORDS, len(name.replace("-", " ").split())):
        return [_bag(keys)]
    shorter = [[*keys[:at], *keys[at + 1 :]] for at in range(len(keys))] + [list(keys[:-2])] * (len(keys) > 2)
    return [_bag(some) for some in (keys, *shorter)]


def _without_ending(name: str, language: Language) -> str:
    """Languages that share a name differ most in its accents and its last vowels."""
    return language.spacing.in_letters(name, language).rstrip("aeiouy")


def _bag(words: Sequence[str]) -> str:
    return " ".join(sorted(words))


def in_dictionary(entries: Entries, vocabulary: pa.Table) -> pa.Table:
    """An ordinary word counts too, since no tagger would find 海军 for Navy."""
    used = dict(zip(vocabulary["word"].to_pylist(), vocabulary["count"].to_pylist(), strict=True))
    pairs, near, ordinary = list(entries.lettered), defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
    for i, rendering, is_exact in entries.listed:
        if is_exact:
            pairs.append((i, rendering))
        else:
            near[i].add(rendering)
    for i, word in entries.ordinary:
        if word in used:
            ordinary[i].add(word)
    for found, most in ((near, _NEAR_ENTRIES), (ordinary, _ORDINARY_WORDS)):
        for i, strings in found.items():
            pairs += [(i, string) for string in sorted(strings, key=lambda own: (-used.get(own, 0), own))[:most]]
    return as_found(pairs)
