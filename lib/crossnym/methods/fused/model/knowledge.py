"""What is known of pairs before the corpora are compared: the dictionary's names, and spellings in brackets."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.languages import Language
from crossnym.methods.fused.model.brackets import Attestations
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.models.anatomy import core
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.models.phrases import atoms, phrase

_MOST_WORDS = 4  # of an entry that may match with one of them, or the last two, left out
_LEAST_LETTERS = 6  # of a name that may match with another ending


@dataclass(frozen=True)
class Knowledge:
    """Sources × targets matrices, and each name's own totals."""

    dictionary: sparse.csr_array
    dictionary_near: sparse.csr_array
    """The dictionary lists the pair in another order, or with more words, such as Sea, a given name or 市."""
    dictionary_word: sparse.csr_array
    """It has the pair as ordinary words."""
    brackets: dict[str, sparse.csr_array]
    """By `brackets.KINDS`."""
    source_brackets: np.ndarray
    target_brackets: np.ndarray
    source_listed: np.ndarray
    target_listed: np.ndarray
    target_ordinary: np.ndarray
    """Whether the dictionary has the target as an ordinary word."""

    @classmethod
    def of(cls, dictionary: Dictionary, found: Attestations, source: Inventory, target: Inventory) -> "Knowledge":
        shape, listed, near, by_core = (len(source), len(target)), {}, {}, defaultdict(list)
        for j, plain in enumerate(target.cores):
            by_core[plain].append(j)
        source_listed, target_listed = np.zeros(len(source), bool), np.zeros(len(target), bool)
        for entry in dictionary.names():
            target_listed[target.spelled(entry.target)] = True
        for i, rendering, is_exact in listed_renderings(dictionary, source):
            near.update({(i, j): 1 for j in by_core.get(core(rendering, target.language), ())})
            if is_exact:
                listed.update({(i, j): 1 for j in target.spelled(rendering)})
                source_listed[i] = True
        words = {(i, j): 1 for i, word in ordinary_renderings(dictionary, source) for j in target.spelled(word)}
        ordinary = {entry.target for entry in dictionary.entries if not entry.is_name}
        return cls(
            pair_matrix(listed, shape),
            pair_matrix(near, shape),
            pair_matrix(words, shape),
            {kind: pair_matrix(counts, shape) for kind, counts in found.pairs.items()},
            found.of_source,
            found.of_target,
            source_listed,
            target_listed,
            np.array([name in ordinary for name in target.names], bool),
        )

    def proposals(self) -> sparse.csr_array:
        """Rank what is known, so that a source with many brackets loses none of its entries to them."""
        ranked = (
            1e6 * self.dictionary
            + self.dictionary_near
            + 0.2 * self.dictionary_word
            + 0.1 * self.brackets["bracket_longer"].sign()
        )
        return ranked + sum(self.brackets[kind] for kind in ("bracket", "bracket_edge", "bracket_gloss"))


def listed_renderings(dictionary: Dictionary, source: Inventory) -> Iterator[tuple[int, str, bool]]:
    """Yield a source, a rendering in the dictionary, and whether the entry is of exactly that source."""
    language, near, respelled = source.language, defaultdict(set), defaultdict(set)
    for i, (name, spelled_out) in enumerate(zip(source.names, source.spelled_out, strict=True)):
        for form in {name, spelled_out, source.cores[i]}:
            near[_bag(atoms(form, language).keys)].add(i)
        if len(name) >= _LEAST_LETTERS and language.spaced:
            respelled[_without_ending(name, language)].add(i)
    for entry, bags, opening in _indexed(dictionary).names:
        exact = source.spelled(entry.source)
        others = {i for bag in bags for i in near.get(bag, ())}.union(respelled.get(opening, ())).difference(exact)
        yield from ((i, entry.target, True) for i in exact)
        yield from ((i, entry.target, False) for i in sorted(others))


def ordinary_renderings(dictionary: Dictionary, source: Inventory) -> Iterator[tuple[int, str]]:
    """Yield a source, and what its words mean where they are no name."""
    words = _indexed(dictionary).words
    for i, name in enumerate(source.names):
        if not source.acronyms[i]:
            yield from ((i, word) for word in words.get(_word_key(name, source.language), ()))


class _Index(NamedTuple):
    names: list[tuple[Entry, list[str], str]]
    """Each with the bags of its words, whole and shortened, and its spelling without the ending."""
    words: dict[str, list[str]]


@lru_cache(maxsize=1)
def _indexed(dictionary: Dictionary) -> _Index:
    """Stemming a whole dictionary takes seconds, and a run looks into it several times."""
    language, words = dictionary.source, defaultdict(list)
    key = cache(lambda gloss: _word_key(gloss, language))
    for entry in dictionary.entries:
        if not entry.is_name and len(entry.target) > 1:
            words[key(entry.source)].append(entry.target)
    names = [(own, _bags(own.source, language), _without_ending(own.source, language)) for own in dictionary.names()]
    return _Index(names, dict(words))


def _word_key(words: str, language: Language) -> str:
    return language.respelled(phrase(words, language))


def _bags(name: str, language: Language) -> list[str]:
    keys = atoms(name, language).keys
    if not language.spaced or not 1 < len(keys) <= _MOST_WORDS:
        return [_bag(keys)]
    shorter = [[*keys[:at], *keys[at + 1 :]] for at in range(len(keys))] + [list(keys[:-2])] * (len(keys) > 2)
    return [_bag(some) for some in (keys, *shorter)]


def _without_ending(name: str, language: Language) -> str:
    """Languages that share a name differ most in its accents and its last vowels."""
    return language.romanise(name).rstrip("aeiouy") if language.spaced else name


def _bag(words: Sequence[str]) -> str:
    return " ".join(sorted(words))


def pair_matrix(values: Mapping[tuple[int, int], float], shape: tuple[int, int]) -> sparse.csr_array:
    rows, columns = np.array(list(values), dtype=np.int32).reshape(-1, 2).T
    matrix = sparse.csr_array((np.array(list(values.values()), dtype=np.float64), (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix
