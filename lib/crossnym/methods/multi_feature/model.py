"""The multi-feature method's scores of two names' spellings: transliteration, translation and length."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.edit_distance import weighted_distances
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import Language
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.letters import SYMBOLS
from crossnym.models.word_alignment import translation_table

_ROUNDS = 5
_LETTER_SAMPLE = 30_000
_LONGEST_SIMPLE_WORD = 3
_WEAKEST_ENTRY = 0.1


class Forms(NamedTuple):
    """One side's names as romanised letters, 1 to 26, and as ids into `vocabulary`."""

    letters: list[list[int]]
    words: list[list[int]]
    vocabulary: dict[str, int]

    @classmethod
    def of(cls, names: Sequence[str], language: Language, simple: frozenset[str]) -> "Forms":
        vocabulary: dict[str, int] = {}
        words = [
            [vocabulary.setdefault(word, len(vocabulary)) for word in words_of(name, language, simple)]
            for name in names
        ]
        return cls([_codes(language.romanise(name)) for name in names], words, vocabulary)


@dataclass(frozen=True)
class NameFeatures:
    source: Forms
    target: Forms
    letter_costs: np.ndarray
    translations: sparse.csr_array
    """p(source word | target word)."""

    def scores(self, sources: np.ndarray, targets: np.ndarray, length_in_words: np.ndarray) -> list[np.ndarray]:
        """Return equations 2, 3 and 4 for every pair of these names. `length_in_words` has a flag for each source."""
        sides = ((self.source, sources), (self.target, targets))
        letters = [_ragged([forms.letters[name] for name in names]) for forms, names in sides]
        words = [_ragged([forms.words[name] for name in names]) for forms, names in sides]
        # Number only the words that occur here, so that their costs fit in a dense table.
        (rows, left), (columns, right) = (np.unique(side.values, return_inverse=True) for side in words)
        word_costs = 1 - self.translations[rows][:, columns].toarray()
        return [
            likeness(letters[0], letters[1], self.letter_costs),
            likeness(words[0]._replace(values=left), words[1]._replace(values=right), word_costs),
            np.where(length_in_words[:, None], _length_ratios(*words), _length_ratios(*letters)),
        ]


def likeness(left: Ragged, right: Ragged, costs: np.ndarray) -> np.ndarray:
    """Return exp(-d / the longer length). Two empty names are as unlike as any."""
    longer = np.maximum.outer(np.diff(left.offsets), np.diff(right.offsets))
    return np.exp(-np.where(longer > 0, weighted_distances(left, right, costs) / longer.clip(1), 1))


def simple_words(words: Dictionary) -> frozenset[str]:
    """Return the words into which a compound may be cut."""
    found = (word for entry in words.entries for word in (entry.source, entry.target))
    return frozenset(word for word in found if len(word) <= _LONGEST_SIMPLE_WORD)


def words_of(name: str, language: Language, simple: frozenset[str]) -> list[str]:
    """Return a name's stems. What follows "of" goes first, where Chinese has it: Ministry of Education, 教育部."""
    tokens = language.tokenise(name)
    if language.genitive and language.genitive in tokens[1:-1]:
        middle = tokens.index(language.genitive, 1)
        tokens = [*tokens[middle + 1 :], *tokens[:middle]]
    if not language.spaced:
        tokens = [word for token in tokens for word in _parts(token, simple)]
    return [
        language.stem(token)
        for token in tokens
        if token[0].isalnum() and not (token.islower() and token in language.stop_words)
    ]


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
    forward = translation_probabilities(pairs, (SYMBOLS, SYMBOLS), _ROUNDS)
    backward = translation_probabilities([(sound, chunk) for chunk, sound in pairs], (SYMBOLS, SYMBOLS), _ROUNDS)
    return 1 - (forward + backward.T).toarray() / 2


def entry_words(
    entries: Iterable[Entry], source: Forms, target: Forms, languages: tuple[Language, Language], simple: frozenset[str]
) -> list[tuple[list[int], list[int]]]:
    """Return the entries as a parallel corpus of the words that the names use: target ids, then source ids."""
    found = []
    for entry in entries:
        if entry.weight >= _WEAKEST_ENTRY and (given := _known(entry.target, languages[1], target, simple)):
            found.append((given, _known(entry.source, languages[0], source, simple)))
    return [(given, emitted) for given, emitted in found if emitted]


def translation_probabilities(
    pairs: Sequence[tuple[list[int], list[int]]], shape: tuple[int, int], hmm_rounds: int = 0
) -> sparse.csr_array:
    """Return p(second | first) by IBM Model 1, and then by the HMM model, which like Model 4 heeds the order."""
    if not pairs:
        return sparse.csr_array(shape)
    given, emitted = (_ragged(side) for side in zip(*pairs, strict=True))
    rows, columns, probabilities = translation_table(given, emitted, _ROUNDS, hmm_rounds)
    is_word = rows <= given.values.max()
    return sparse.csr_array((probabilities[is_word], (rows[is_word], columns[is_word])), shape=shape)


def _length_ratios(left: Ragged, right: Ragged) -> np.ndarray:
    lengths = np.diff(left.offsets), np.diff(right.offsets)
    return np.minimum.outer(*lengths) / np.maximum.outer(*lengths).clip(1)


def _known(phrase: str, language: Language, forms: Forms, simple: frozenset[str]) -> list[int]:
    return [forms.vocabulary[word] for word in words_of(phrase, language, simple) if word in forms.vocabulary]


def _parts(token: str, simple: frozenset[str]) -> list[str]:
    """Cut a compound that the segmenter keeps whole, such as 国家安全委员会, if the dictionary has all its parts."""
    cuts: dict[int, list[str]] = {0: []}
    for end in range(2, len(token) + 1 if len(token) > _LONGEST_SIMPLE_WORD else 0):
        for start in range(max(end - _LONGEST_SIMPLE_WORD, 0), end - (end < len(token))):
            if start in cuts and token[start:end] in simple and end not in cuts:
                cuts[end] = [*cuts[start], token[start:end]]
    return cuts.get(len(token), [token])


def _codes(letters: str) -> list[int]:
    return [ord(letter) - 96 for letter in letters]


def _ragged(rows: Sequence[list[int]]) -> Ragged:
    values = np.array([value for row in rows for value in row], np.int64)
    return Ragged(offsets_of(np.array([len(row) for row in rows], np.int64)), values)
