"""Finding the mentions of a settled list of names, and the words between them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.trie import Trie, claim
from crossnym.models.names.base import REMEMBERED_WORDS, Finder, Verdict
from crossnym.models.names.tokens import Spans, Tokens

DOUBTFUL = 0.5
"""A one-word name of less confidence may well be an ordinary word, and so stays a context word as well."""


class Linked(NamedTuple):
    """The columns of `Corpus.documents`, one row per document."""

    words: Ragged
    mention_name: Ragged
    mention_position: Ragged
    mention_start: Ragged
    mention_end: Ragged


class Linker:
    def __init__(self, finder: Finder, verdicts: Sequence[Verdict], known: Iterable[str] = ()) -> None:
        """`known` names are looked for even in documents that came with the user's own mentions."""
        self.finder = finder
        self.names = sorted({verdict.name for verdict in verdicts})
        ids, known = {name: index for index, name in enumerate(self.names)}, set(known)
        self._trie = Trie([verdict.spelling or verdict.name for verdict in verdicts])
        self._name = np.array([ids[verdict.name] for verdict in verdicts], np.int32)
        self._ambiguous = np.array([verdict.ambiguous for verdict in verdicts], bool)
        self._doubtful = np.array([verdict.confidence < DOUBTFUL for verdict in verdicts], bool)
        self._known = np.array([verdict.name in known for verdict in verdicts], bool)
        self._context_word = lru_cache(REMEMBERED_WORDS)(finder.language.context_word)

    def tally(self, batches: Iterable[Tokens]) -> tuple[np.ndarray, Counter[str]]:
        """Count the mentions of each of `names`, and the context words outside them."""
        mentions, surfaces = np.zeros(len(self.names), np.int64), Counter[str]()
        for tokens in batches:
            _, found, hidden = self._mentions(tokens)
            np.add.at(mentions, self._name[found], 1)
            counts = np.bincount(tokens.ids[~hidden], minlength=len(tokens.words))
            surfaces.update(dict(zip(tokens.words, counts.tolist(), strict=True)))
        words = Counter[str]()
        for surface, count in surfaces.items():
            if count and (word := self._context_word(surface)):
                words[word] += count
        return mentions, words

    def link(self, tokens: Tokens, vocabulary: Mapping[str | None, int]) -> Linked:
        spans, found, hidden = self._mentions(tokens)
        kept = (tokens.each(_is_word) > 0) & ~hidden
        kept[spans.first] = True
        ids = np.array([vocabulary.get(self._context_word(word), -1) for word in tokens.words], np.int32)
        size = len(tokens.text_starts) - 1
        kept_at = np.flatnonzero(kept)
        words = Ragged(
            offsets_of(np.bincount(tokens.document[kept_at], minlength=size)),
            np.where(hidden[kept_at], np.int32(-1), ids[tokens.ids[kept_at]]),
        )
        document = tokens.document[spans.first]
        offsets = offsets_of(np.bincount(document, minlength=size))
        columns = (
            self._name[found],
            np.searchsorted(kept_at, spans.first) - words.offsets[document],
            tokens.starts[spans.first] - tokens.text_starts[document],
            tokens.ends[spans.last] - tokens.text_starts[document],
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
            labelled = offsets_of(tokens.labels > 0)
            between = allowed & self._known[found] & (labelled[last + 1] == labelled[first])
            allowed = np.where(tokens.given[first], between | (tokens.types(spans) >= 0), allowed)
        (first, last), found = spans.where(allowed), found[allowed]
        order = np.argsort((tokens.starts[first] - tokens.ends[last]).astype(np.int16), kind="stable")
        hidden = np.zeros(len(tokens.ids), bool)
        won = claim(first, last, order, hidden)
        hidden[first[won & (first == last) & self._doubtful[found]]] = False
        return Spans(first, last).where(won), found[won], hidden


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
