"""Translations of the words inside names, learned from pairs of names: Department is 部 there, and Times is 时报."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.pairs import cells
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import Language
from crossnym.models.phrases import Glossary, atoms, phrase

_LEAST_NAMES = 2
_LEAST_DICE = 0.04
_LEAST_SHARE = 0.05  # of the names that hold the word
_MOST_TOKENS = 8  # of the text before a bracket, where the name's start is not known
_SURE_SHARE = 0.25
_DOUBTFUL_WORTH = 0.9
_USUAL = 3  # of a listed word's renderings, which stand commonest first
_LESS_USUAL_WORTH = 0.95

_Example = tuple[tuple[str, ...], str]
"""A name's words, and a text that ends in its rendering."""
_Unit = tuple[str, int]
"""A target phrase, with the bits of the characters that it takes up."""


def learned_words(pairs: Iterable[tuple[str, str]], source: Language, target: Language) -> Glossary:
    """Link each pair's words one to one, those that most often come together first, and keep the links that recur."""
    examples = {(words, text) for name, text in pairs if len(words := tuple(atoms(name, source).keys)) > 1}
    return _learned(frozenset(examples), target)


class _Option(NamedTuple):
    """A link that an example could make. The best sorts first."""

    negative_dice: float
    negative_length: int
    word: str
    unit: str
    bits: int


@lru_cache(maxsize=1)  # the search and the round after it mostly learn from the same pairs
def _learned(examples: frozenset[_Example], target: Language) -> Glossary:
    linked = set()
    for words, options in _options(list(examples), target):
        free, taken = set(words), 0
        for *_, word, unit, bits in sorted(options):
            if word in free and not bits & taken:
                free.remove(word)
                taken |= bits
                linked.add((words, word, unit))
    found, of_word = Glossary(), Counter(word for words in {words for words, _ in examples} for word in set(words))
    for (word, unit), count in sorted(Counter((word, unit) for _, word, unit in linked).items()):
        if count >= _LEAST_NAMES and (share := count / of_word[word]) >= _LEAST_SHARE:
            found.setdefault(word, {})[unit] = 1.0 if share >= _SURE_SHARE else _DOUBTFUL_WORTH
    return found


def _options(examples: list[_Example], target: Language) -> Iterator[tuple[tuple[str, ...], list[_Option]]]:
    """Pair each example's words with its units, where the two come together often enough."""
    names, words, units = dict[tuple[str, ...], int](), dict[str, int](), dict[str, int]()
    word_rows, unit_rows, bits = array("i"), array("i"), list[int]()
    for at, (own, text) in enumerate(examples):
        name = names.setdefault(own, len(names))
        for word in set(own):
            word_rows.extend((at, name, words.setdefault(word, len(words))))
        for unit, mask in _units(text, len(own), target):
            unit_rows.extend((at, name, units.setdefault(unit, len(units))))
            bits.append(mask)
    of_words, of_units = (np.array(rows).reshape(-1, 3).T for rows in (word_rows, unit_rows))
    # A name counts once, however many sentences or renderings it comes with.
    has_word, has_unit = (
        sparse.csr_array((np.ones(rows.shape[1], bool), tuple(rows[1:])), shape=(len(names), len(ids))).astype(np.int32)
        for rows, ids in ((of_words, words), (of_units, units))
    )
    paired = Ragged(offsets_of(np.bincount(of_units[0], minlength=len(examples))), of_units[2]).places(of_words[0])
    (example, _, word_id), unit_id = of_words[:, paired.rows()], of_units[2, paired.values]
    joint = cells((has_word.T @ has_unit).tocsr(), word_id, unit_id)
    dice = 2 * joint / (has_word.sum(axis=0)[word_id] + has_unit.sum(axis=0)[unit_id])
    kept = (joint >= _LEAST_NAMES) & (dice >= _LEAST_DICE)
    word_of, unit_of = list(words), list(units)
    rows = zip(*(column[kept].tolist() for column in (example, dice, word_id, unit_id, paired.values)), strict=True)
    for at, group in groupby(rows, lambda row: row[0]):
        yield (
            examples[at][0],
            [_Option(-d, -len(unit_of[u]), word_of[w], unit_of[u], bits[b]) for _, d, w, u, b in group],
        )


def _units(text: str, words: int, language: Language) -> list[_Unit]:
    """Return the words in the last few tokens."""
    found, at = [], 0
    for token in language.tokenise(text)[-min(2 * words + 1, _MOST_TOKENS) :]:
        found += [(unit, bits << at) for unit, bits in _of_token(token, language)]
        at += len(token)
    return found


@lru_cache(1 << 16)
def _of_token(token: str, language: Language) -> list[_Unit]:
    cuts = language.compounding.inner_words(len(token))
    found = ((phrase(token[start:end], language), (1 << end - start) - 1 << start) for start, end in sorted(cuts))
    return [unit for unit in found if unit[0]] if language.context_word(token) else []


def name_words(source: Language, target: Language) -> list[tuple[str, str, int]]:
    """Return ordinary words with how they are rendered inside names, and each rendering's rank.

    A language's `data/name-words.CODE.tsv` gives them for another's words. The lists are model-written.
    """
    return _renderings(source, target) or [(unit, word, rank) for word, unit, rank in _renderings(target, source)]


def _renderings(source: Language, target: Language) -> list[tuple[str, str, int]]:
    file = target.data(f"name-words.{source.code}.tsv")
    rows = (line.split("\t") for line in (file.read_text("utf-8").splitlines() if file else ()))
    return [(word, unit, rank) for word, units in rows for rank, unit in enumerate(units.split())]


@cache
def usual_words(source: Language, target: Language) -> Glossary:
    found = Glossary()
    for word, unit, rank in name_words(source, target):
        found.setdefault(phrase(word, source), {})[phrase(unit, target)] = 1.0 if rank < _USUAL else _LESS_USUAL_WORTH
    return found


def merged(first: Glossary, second: Glossary) -> Glossary:
    """Return both glossaries' entries, each at the greater of its worths."""
    found = dict(first)
    for word, entries in second.items():
        own = first.get(word)
        found[word] = own | {unit: max(worth, own.get(unit, 0)) for unit, worth in entries.items()} if own else entries
    return found
