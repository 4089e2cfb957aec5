"""How well two entity names agree: by the dictionary, by sound, word by word or by spelling."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import regex
from anyascii import anyascii
from scipy import sparse

from crossnym.graphs.model.structure import diagonal
from crossnym.kernels.pairs import cells, distinct_pairs
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.similarity import paired_dots, unit_rows
from crossnym.kernels.topk import pruned, top_products
from crossnym.languages import Language
from crossnym.models.anatomy import core
from crossnym.models.composition import Composer, PhraseIndex, Translator
from crossnym.models.dictionary import Dictionary
from crossnym.models.phrases import Phrases, glossary, phrase
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.index import SoundIndex

_QUALIFIER = regex.compile(r"(?<=\S) *(?:\(|, ).*")
_PUNCTUATION = regex.compile(r"[^\p{L}\p{M}\p{N}·'.]+")
_POSTINGS = 300
_TRUST = 0.7
"""What one kind of evidence is worth at its best."""
_NATS = 8.0
"""The log ratio of a transliteration that counts as 1 - 1/e of certainty."""
_SOUNDS_OF_A_WORD = 8  # target words looked up for each
_LEAST_NATS = 3.0  # of a likelihood ratio by sound


class Names:
    """One graph's names, whole and without the qualifier that follows a bracket or a comma."""

    def __init__(self, names: Sequence[str], language: Language) -> None:
        spelled = [language.normalise(name.replace("_", " ")) for name in names]
        self.language = language
        self.whole = [_PUNCTUATION.sub(" ", name).strip() for name in spelled]
        self.heads = [_QUALIFIER.sub("", name) for name in spelled]

    def words(self) -> list[str]:
        """Return what may be one transliterated word."""
        spacing, language = self.language.spacing, self.language
        return sorted({word for name in self.whole for word in spacing.possible_words(name, language)})


@dataclass(frozen=True)
class WordSounds:
    """Finds the words of the target names that sound like a source word."""

    model: TransliterationModel
    targets: list[str]

    def pairs(self, words: Sequence[str]) -> tuple[list[str], list[str]]:
        rows, columns, ratios = self._index.nearest(words, _SOUNDS_OF_A_WORD)
        kept = ratios >= _LEAST_NATS
        return [words[row] for row in rows[kept]], [self.targets[column] for column in columns[kept]]

    @cached_property
    def _index(self) -> SoundIndex:
        return self.model.index(self.targets)


class NameComparer:
    """Made on the driver and broadcast. No step compares a source with every target."""

    def __init__(
        self,
        source: Names,
        target: Names,
        dictionary: Dictionary | None,
        model: TransliterationModel | None,
        sounds: Sequence[tuple[str, str]],
    ) -> None:
        self._source, self._target, self._model = source, target, model
        languages, within = (source.language, target.language), Phrases(target.whole, target.language)
        listed = [(entry.source, entry.target) for entry in dictionary.entries] if dictionary else []
        unchanged = [(word, kept) for word in source.words() for kept in (word, word.lower())]
        words = glossary([*listed, *unchanged, *sounds], *languages, within)
        translator = Translator(words, {}, *languages)
        self._composer = Composer(translator, target.whole)
        self._phrases = PhraseIndex(translator, within, len(target.whole))
        self._rarity = _rarity(self._phrases.postings.T)
        self._listed = _listed(source, target, listed)
        self._spellings = _spellings(source, target)
        self._cores = [core(head, target.language) for head in target.heads]

    def propose(self, sources: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the pairs that are among a source's best k by any kind of evidence, by source."""
        queries = self._phrases.queries([self._source.whole[i] for i in sources])[0] @ self._rarity
        found = [
            pruned(self._listed[sources], k).nonzero(),
            top_products(queries, self._phrases.postings, k)[:2],
            top_products(self._spellings[0][sources], self._spelling_postings, k)[:2],
        ]
        if self._index:
            found.append(self._index.nearest([self._source.heads[i] for i in sources], k)[:2])
        rows, columns = (np.concatenate(ends).astype(np.int64) for ends in zip(*found, strict=True))
        return distinct_pairs(sources[rows], columns)

    def scores(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """Return the chance that at least one kind of evidence is right, as if they erred independently."""
        if not len(sources):
            return np.zeros(0)
        covers = self._composer.covers(self._source.whole, sources, targets)
        evidence = [
            cells(self._listed, sources, targets),
            np.sqrt([cover.source * cover.target for cover in covers]),
            paired_dots(*self._spellings, sources, targets),
        ]
        if self._model:
            nats = _log_ratios(self._model, self._source.heads, self._cores, sources, targets)
            evidence.append(1 - np.exp(-np.maximum(nats, 0) / _NATS))
        return 1 - np.prod(1 - _TRUST * np.array(evidence), axis=0)

    @cached_property
    def _index(self) -> SoundIndex | None:
        return self._model.index(self._cores) if self._model else None

    @cached_property
    def _spelling_postings(self) -> sparse.csr_array:
        return pruned(self._spellings[1].T.tocsr(), _POSTINGS)


def _log_ratios(
    model: TransliterationModel, sources: Sequence[str], targets: Sequence[str], rows: np.ndarray, columns: np.ndarray
) -> np.ndarray:
    """Read only the names that occur in a pair."""
    (lefts, rows), (rights, columns) = (np.unique(ids, return_inverse=True) for ids in (rows, columns))
    return model.log_ratio([sources[i] for i in lefts], [targets[i] for i in rights], rows, columns)


def _listed(source: Names, target: Names, pairs: Sequence[tuple[str, str]]) -> sparse.csr_array:
    """Return sources × targets, with 1 where the dictionary has the two heads as one entry."""
    sources, targets = ([phrase(head, side.language) for head in side.heads] for side in (source, target))
    known = glossary(pairs, source.language, target.language, Phrases((), target.language), also=set(targets))
    offered, held = _bags([list(known.get(key, ())) for key in sources], [[key] for key in targets])
    return offered @ held.T


def _spellings(source: Names, target: Names) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return unit vectors of the letter trigrams of each name's plain Latin spelling, in which its head counts more."""

    def trigrams(name: str) -> list[str]:
        letters = f" {source.language.spelling_key(anyascii(name))} "
        return [letters[start : start + 3] for start in range(len(letters) - 2)]

    def bags(side: Names) -> list[list[str]]:
        return [2 * trigrams(head) + trigrams(name) for head, name in zip(side.heads, side.whole, strict=True)]

    left, right = _bags(bags(source), bags(target))
    weights = _rarity(sparse.vstack([left, right]))
    return unit_rows(left @ weights), unit_rows(right @ weights)


def _bags(left: list[list[str]], right: list[list[str]]) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Count the strings of each list, with the same columns on both sides."""
    ids: dict[str, int] = {}
    values = np.array([ids.setdefault(key, len(ids)) for bag in left + right for key in bag], np.int32)
    counts = Ragged(offsets_of(np.array(list(map(len, left + right)))), values).counts(len(ids))
    return counts[: len(left)], counts[len(left) :]


def _rarity(matrix: sparse.csr_array) -> sparse.csr_array:
    """Return the matrix that weighs each column by its inverse document frequency."""
    return diagonal(np.log((matrix.shape[0] + 1) / np.maximum((matrix > 0).sum(axis=0), 1)))
