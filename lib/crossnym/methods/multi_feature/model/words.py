"""Names as words, and how well one word translates another.

A name is read in two ways, since the two languages seldom agree on what a word is: in its smallest parts, as 教育 and
部 answer to Education and Ministry, and in the dictionary's longest entries, as 联合国 answers to United Nations.
"""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.similarity import scaled_rows
from crossnym.languages import Language
from crossnym.models.dictionary import Dictionary
from crossnym.models.word_alignment import translation_table

ROUNDS = 5
"""Of each alignment model."""
_WEAKEST_ENTRY = 0.1
_LONGEST_ENTRY = 8  # parts

Parts = tuple[str, ...]


class Reading(NamedTuple):
    """The ids of a name's words. One that the dictionary lacks is 0."""

    parts: list[int]
    entries: list[int]


@dataclass(frozen=True)
class Words:
    """The words of one side of a dictionary."""

    cut: Callable[[str], Parts]
    between: str
    ids: dict[str, int]

    @classmethod
    def of(cls, phrases: Iterable[str], language: Language) -> "Words":
        listed = frozenset(phrases)
        cut, between = cache(lambda name: parts_of(name, language, listed)), language.spacing.gap
        words = {word for phrase in listed for word in (*cut(phrase), between.join(cut(phrase)))}
        return cls(cut, between, {word: at for at, word in enumerate(sorted({"", *words}))})

    def read(self, name: str) -> Reading:
        parts, entries, start = self.cut(name), [], 0
        while start < len(parts):
            ends = range(min(len(parts), start + _LONGEST_ENTRY), start, -1)
            end = next((end for end in ends if self.between.join(parts[start:end]) in self.ids), start + 1)
            entries.append(self.ids.get(self.between.join(parts[start:end]), 0))
            start = end
        return Reading([self.ids.get(part, 0) for part in parts], entries)


class Glossary(NamedTuple):
    source: Words
    target: Words
    entries: list[tuple[Reading, Reading]]
    """The parallel corpus: each entry's source and target."""

    @classmethod
    def of(cls, words: Dictionary) -> "Glossary":
        pairs = [(entry.source, entry.target) for entry in words.entries if entry.weight >= _WEAKEST_ENTRY]
        source, target = Words.of((s for s, _ in pairs), words.source), Words.of((t for _, t in pairs), words.target)
        left, right = cache(source.read), cache(target.read)
        return cls(source, target, [(left(s), right(t)) for s, t in pairs if left(s).parts and right(t).parts])

    def translations(self) -> sparse.csr_array:
        """Return source × target words: 1 for an entry, or else p(e | c) over that of c's likeliest translation.

        A dictionary lists each synonym once, however rare, so plain p(e | c) would be low for every common word.
        """
        shape = len(self.target.ids), len(self.source.ids)
        learned = translation_probabilities([(t.parts, s.parts) for s, t in self.entries], shape)
        whole = {(t.entries[0], s.entries[0]) for s, t in self.entries if len(s.entries) == len(t.entries) == 1}
        listed = sparse.csr_array((np.ones(len(whole)), np.array(sorted(whole), int).reshape(-1, 2).T), shape=shape)
        return scaled_rows(learned, learned.max(axis=1).toarray().ravel()).maximum(listed).T.tocsr()


def parts_of(name: str, language: Language, listed: Container[str]) -> Parts:
    """Return a name's stems. What follows "of" goes first, where Chinese has it: Ministry of Education, 教育部."""
    tokens = language.tokenise(name)
    if language.genitive and language.genitive in tokens[1:-1]:
        middle = tokens.index(language.genitive, 1)
        tokens = [*tokens[middle + 1 :], *tokens[:middle]]
    tokens = [word for token in tokens for word in language.spacing.listed_words(token, listed)]
    return tuple(
        token.replace(".", "") if token.isupper() else language.stem(token)
        for token in tokens
        if token[0].isalnum() and not (token.islower() and token in language.stop_words)
    )


def translation_probabilities(
    pairs: Sequence[tuple[list[int], list[int]]], shape: tuple[int, int], hmm_rounds: int = 0
) -> sparse.csr_array:
    """Return p(second | first) by IBM Model 1, and then by the HMM model, which like Model 4 heeds the order."""
    if not pairs:
        return sparse.csr_array(shape)
    given, emitted = (ragged(side) for side in zip(*pairs, strict=True))
    rows, columns, probabilities = translation_table(given, emitted, ROUNDS, hmm_rounds)
    is_word = rows <= given.values.max()
    return sparse.csr_array((probabilities[is_word], (rows[is_word], columns[is_word])), shape=shape)


def ragged(rows: Sequence[list[int]]) -> Ragged:
    values = np.array([value for row in rows for value in row], np.int64)
    return Ragged(offsets_of(np.array([len(row) for row in rows], np.int64)), values)
