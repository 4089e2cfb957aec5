"""The multi-feature method's scores of two names' spellings: transliteration, translation and length."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.edit_distance import weighted_distances
from crossnym.kernels.ragged import Ragged
from crossnym.languages import Language
from crossnym.methods.multi_feature.model.words import ROUNDS, Words, ragged, translation_probabilities
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.letters import SYMBOLS

_LETTER_SAMPLE = 30_000
_OTHER_TYPE = 0.9
"""The share of its scores that a pair keeps if its names differ in type, as the two name finders often disagree."""


class Forms(NamedTuple):
    """One side's names as romanised letters, 1 to 26, and as words in both readings."""

    types: np.ndarray
    letters: list[list[int]]
    parts: list[list[int]]
    entries: list[list[int]]

    @classmethod
    def of(cls, names: Sequence[str], types: Sequence[str], language: Language, words: Words) -> "Forms":
        readings = [words.read(name) for name in names]
        letters = [_codes(language.romanise(name)) for name in names]
        return cls(np.array(types, str), letters, [own.parts for own in readings], [own.entries for own in readings])


@dataclass(frozen=True)
class NameFeatures:
    source: Forms
    target: Forms
    letter_costs: np.ndarray
    translations: sparse.csr_array
    """Source × target words, from 0 to 1."""

    def scores(self, sources: np.ndarray, targets: np.ndarray, context: np.ndarray) -> np.ndarray:
        """Return equations 2, 3 and 4, and then `context`, for every pair of these names."""
        (left_letters, *left), (right_letters, *right) = (
            [ragged([form[name] for name in names]) for form in (forms.letters, forms.parts, forms.entries)]
            for forms, names in ((self.source, sources), (self.target, targets))
        )
        meaning, length = np.zeros((2, len(sources), len(targets)))
        for words in product(left, right):
            np.maximum(meaning, self._translated(*words), out=meaning)
            np.maximum(length, _length_ratios(*words), out=length)
        kinds, other_kinds = self.source.types[sources, None], self.target.types[targets]
        length = np.where(kinds == "ORG", length, _length_ratios(left_letters, right_letters))
        agree = (kinds == other_kinds) | (kinds == "ANY") | (other_kinds == "ANY")
        sound = likeness(left_letters, right_letters, self.letter_costs)
        return np.array([sound, meaning, length, context]) * np.where(agree, 1, _OTHER_TYPE)

    def _translated(self, *words: Ragged) -> np.ndarray:
        # Number only the words that occur here, so that their costs fit in a dense table.
        (rows, left), (columns, right) = (np.unique(side.values, return_inverse=True) for side in words)
        costs = 1 - self.translations[rows][:, columns].toarray()
        return likeness(words[0]._replace(values=left), words[1]._replace(values=right), costs)


def likeness(left: Ragged, right: Ragged, costs: np.ndarray) -> np.ndarray:
    """Return exp(-d / the longer length). Two empty names are as unlike as any."""
    longer = np.maximum.outer(np.diff(left.offsets), np.diff(right.offsets))
    return np.exp(-np.where(longer > 0, weighted_distances(left, right, costs) / longer.clip(1), 1))


def letter_costs(model: TransliterationModel) -> np.ndarray:
    """Return equation 1 for source × target letters, aligned inside the syllables that `model` has learned."""
    spellings = model.spellings()
    scale = min(1, _LETTER_SAMPLE / sum(spellings.values()))
    pairs = [
        (_codes(chunk), _codes(sound))
        for (chunk, sound), count in spellings.items()
        for _ in range(round(count * scale))
        if chunk and sound
    ]
    forward = translation_probabilities(pairs, (SYMBOLS, SYMBOLS), ROUNDS)
    backward = translation_probabilities([(sound, chunk) for chunk, sound in pairs], (SYMBOLS, SYMBOLS), ROUNDS)
    return 1 - (forward + backward.T).toarray() / 2


def _length_ratios(left: Ragged, right: Ragged) -> np.ndarray:
    lengths = np.diff(left.offsets), np.diff(right.offsets)
    return np.minimum.outer(*lengths) / np.maximum.outer(*lengths).clip(1)


def _codes(letters: str) -> list[int]:
    return [ord(letter) - 96 for letter in letters]
