"""Finding the mentions of a settled list of names, and the words between them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.strings import Strings
from crossnym.kernels.trie import Trie, claim
from crossnym.models.names.base import Finder, Verdict
from crossnym.models.names.forms import Forms
from crossnym.models.names.tokens import Spans, Tokens

DOUBTFUL = 0.5
"""A one-word name of less confidence may well be an ordinary word, and so stays a context word as well."""
ENDS_A_NAME, IN_A_NAME = 1, 2
"""What `mention_inside` says of the last part of a longer name that is not listed, and of any other part."""


class Linked(NamedTuple):
    """The columns of `Corpus.documents`, one row per document."""

    words: Ragged
    mention_name: Ragged
    mention_position: Ragged
    mention_start: Ragged
    mention_end: Ragged
    mention_inside: Ragged

    def where(self, kept: np.ndarray) -> "Linked":
        """Keep the mentions that are marked."""
        offsets = offsets_of(kept)[self.mention_name.offsets]
        return Linked(self.words, *(Ragged(offsets, column.values[kept]) for column in self[1:]))


class NameIndex(NamedTuple):
    """The settled names as every executor gets them. The arrays have a place for each spelling."""

    names: Strings
    trie: Trie
    ids: np.ndarray
    ambiguous: np.ndarray
    doubtful: np.ndarray

    @classmethod
    def of(cls, verdicts: Sequence[Verdict]) -> "NameIndex":
        ids = {name: index for index, name in enumerate(sorted({verdict.name for verdict in verdicts}))}
        return cls(
            Strings(ids),
            Trie([verdict.spelling or verdict.name for verdict in verdicts]),
            np.array([ids[verdict.name] for verdict in verdicts], np.int32),
            np.array([verdict.ambiguous for verdict in verdicts], bool),
            np.array([verdict.confidence < DOUBTFUL for verdict in verdicts], bool),
        )


class Linker:
    def __init__(self, finder: Finder, index: NameIndex, words: Iterable[str] = ()) -> None:
        """`words` are the context words."""
        self.finder = finder
        self.names, self._trie, self._name, self._ambiguous, self._doubtful = index
        word_ids: dict[str | None, int] = {word: index for index, word in enumerate(words)}
        self._word_id = lambda token: word_ids.get(finder.language.context_word(token), -1)

    def tally(self, batches: Iterable[Tokens]) -> tuple[np.ndarray, dict[str, int]]:
        """Count the mentions of each of `names`, and the context words outside them."""
        mentions, counts = np.zeros(len(self.names), np.int64), np.zeros(0, np.int64)
        numbers: dict[str | None, int] = {}

        def number(token: str) -> int:
            return numbers.setdefault(self.finder.language.context_word(token), len(numbers))

        for tokens in batches:
            _, found, hidden = self._mentions(tokens)
            np.add.at(mentions, self._name[found], 1)
            more = np.bincount(tokens.each(number)[~hidden], minlength=len(numbers))
            counts = more + np.pad(counts, (0, len(more) - len(counts)))
        return mentions, {word: count for word, count in zip(numbers, counts.tolist(), strict=True) if word and count}

    def link(self, tokens: Tokens) -> Linked:
        spans, found, hidden = self._mentions(tokens)
        kept = (tokens.each(_is_word) > 0) & ~hidden
        kept[spans.first] = True
        size = len(tokens.text_starts) - 1
        kept_at = np.flatnonzero(kept)
        words = Ragged(
            offsets_of(np.bincount(tokens.document[kept_at], minlength=size)),
            np.where(hidden[kept_at], np.int32(-1), tokens.each(self._word_id)[kept_at]),
        )
        document = tokens.document[spans.first]
        offsets = offsets_of(np.bincount(document, minlength=size))
        columns = (
            self._name[found],
            np.searchsorted(kept_at, spans.first) - words.offsets[document],
            tokens.starts[spans.first] - tokens.text_starts[document],
            tokens.ends[spans.last] - tokens.text_starts[document],
            insides(self.finder, tokens, spans),
        )
        return Linked(words, *(Ragged(offsets, column.astype(np.int32)) for column in columns))

    def _mentions(self, tokens: Tokens) -> tuple[Spans, np.ndarray, np.ndarray]:
        """Return the mentions in order, their verdicts, and which tokens they take from the context words.

        The longest name wins its tokens, and of two as long the earlier.
        """
        first, last, found = self._trie.find(tokens.codes, tokens.starts, tokens.ends)
        spans = Spans(first, last)
        allowed = self.finder.fits(tokens, spans, self._ambiguous[found])
        if tokens.given.any():
            allowed = np.where(tokens.given[first], tokens.types(spans) >= 0, allowed)
        (first, last), found = spans.where(allowed), found[allowed]
        order = np.argsort((tokens.starts[first] - tokens.ends[last]).astype(np.int16), kind="stable")
        hidden = np.zeros(len(tokens.ids), bool)
        won = claim(first, last, order, hidden)
        hidden[first[won & (first == last) & self._doubtful[found]]] = False
        return Spans(first, last).where(won), found[won], hidden


class Overlay(NamedTuple):
    """Further strings to mark. They take no words from the settled names, or from each other."""

    trie: Trie
    owners: sparse.csr_array
    ids: np.ndarray

    @classmethod
    def of(cls, forms: Forms, ids: np.ndarray) -> "Overlay":
        return cls(Trie(forms.spellings), forms.owners, ids)

    def added(self, finder: Finder, tokens: Tokens, settled: Linked) -> Linked:
        trie, owners = self.trie, self.owners
        first, last, spellings = trie.find(tokens.codes, tokens.starts, tokens.ends)
        meant = Ragged(owners.indptr, owners.indices).places(spellings)
        first, last, ids = first[meant.rows()], last[meant.rows()], owners.indices[meant.values]
        fits = finder.fits(tokens, Spans(first, last), np.zeros(len(ids), bool))
        own, added, words = settled.mention_name.rows(), tokens.document[first[fits]], settled.words.offsets
        names, positions, starts, ends, inside = (column.values for column in settled[1:])
        # A place among the words only centres a window, so it is read off between those of the settled mentions.
        marks = np.r_[tokens.text_starts[:-1] - 1, tokens.text_starts[own] + starts, tokens.text_starts[-1]]
        places = np.r_[words[:-1], words[own] + positions, words[-1]]
        guessed = np.interp(tokens.starts[first[fits]], np.sort(marks), np.sort(places)).astype(np.int64)
        origins, documents = tokens.text_starts[added], np.r_[own, added]
        columns = (
            np.r_[names, self.ids[ids[fits]]],
            np.r_[positions, guessed - words[added]],
            np.r_[starts, tokens.starts[first[fits]] - origins],
            np.r_[ends, tokens.ends[last[fits]] - origins],
            np.r_[inside, insides(finder, tokens, Spans(first[fits], last[fits]))],
        )
        order = np.lexsort((columns[0], columns[2], documents))
        offsets = offsets_of(np.bincount(documents, minlength=len(words) - 1))
        return Linked(settled.words, *(Ragged(offsets, column[order]) for column in columns))


def insides(finder: Finder, tokens: Tokens, spans: Spans) -> np.ndarray:
    return np.select(finder.goes_on(tokens, spans), [ENDS_A_NAME, IN_A_NAME], 0)


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
