"""What the finders of all languages share.

A finder works in four steps. It `annotate`s each document alone; `propose`s strings that may be names; `observe`s
every occurrence of those that recur; and `judge`s each from the sums. Last, it says where a name `fits` the text.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from crossnym.kernels.viterbi import best_labels
from crossnym.kernels.vocabulary import Vocabulary
from crossnym.languages import Language
from crossnym.models.names.tagger import Tagger
from crossnym.models.names.tokens import TYPES, Span, Spans, Tokens, label, marked

_LARGEST_VOCABULARY = 1 << 18
REMEMBERED_WORDS = 1 << 16
LONGEST_NAME = 100
"""In characters."""
PRESUMED = 0.1
"""The confidence of a string that was not settled as a name."""
VOUCHED = 0.75
"""That of a name which only the other corpus vouches for."""


class Occurrences(NamedTuple):
    """How many of a string's occurrences in the corpus were of each kind."""

    seen: int
    per: int = 0
    """Tagged, from its first to its last token, as a person."""
    loc: int = 0
    org: int = 0
    given: int = 0
    """Marked by the user."""
    person_cue: int = 0
    """Beside a word that goes with people, such as a title."""
    place_cue: int = 0
    org_cue: int = 0
    common_cue: int = 0
    """Beside a word that seldom goes with a name."""
    in_list: int = 0
    """Joined to a tagged name by "and" or the like."""
    speaks: int = 0
    quoted: int = 0
    alone: int = 0
    """Not next to anything that could be more of the same name."""
    plain: int = 0
    """Alone, and where only a name would have a capital."""
    closed: int = 0
    """Before a mark or a function word, so that it surely ends there."""
    joined_before: int = 0
    """After something that could be more of the same name: a capital, or the sound of a transliteration."""
    joined_after: int = 0
    before_title: int = 0
    owns: int = 0
    """In the possessive."""
    venue_cue: int = 0
    """After a word such as "at", which goes with firms, sites and events."""
    before_kind: int = 0
    """Before a word that could close a longer name, by saying what kind of thing it is."""
    after_joiner: int = 0
    """After a common noun and "and", which may be the first half of the name."""
    uninflected: int = 0
    """Spelled as the name itself, and not as one of its other forms."""
    lower: int = 0
    """Not occurrences of the string, but of the same word in lower case."""
    same_before: int = 0
    """Roughly, those after the one word that most often comes before it."""
    same_after: int = 0

    @property
    def tagged(self) -> float:
        return (self.per + self.loc + self.org) / max(self.seen, 1)


class Verdict(NamedTuple):
    """A string that is taken for a name."""

    name: str
    confidence: float
    votes: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """For a person, a place and an organisation. All are 0 where types are unknown."""
    ambiguous: bool = False
    """Whether it is an ordinary word too, so that a capital which has another reason proves nothing."""
    spelling: str | None = None
    """The string in the text, if that is not the name: LONDON for London."""

    @property
    def type(self) -> str:
        return TYPES[self.votes.index(max(self.votes))] if any(self.votes) else "ANY"


class Finder(ABC):
    def __init__(self, language: Language, tagger: Tagger | None = None) -> None:
        self.language, self.tagger = language, tagger
        self.word_facts = tagger.word_facts if tagger else {}
        self.flags = lru_cache(REMEMBERED_WORDS)(self.classify)
        self._vocabulary = Vocabulary()

    def vocabulary(self) -> Vocabulary:
        """Return the words seen so far, with all that is known of them, or start anew if they are too many."""
        if len(self._vocabulary.words) > _LARGEST_VOCABULARY:
            self._vocabulary = Vocabulary()
        return self._vocabulary

    def cut(self, text: str) -> np.ndarray:
        """Return the marks of a text's tokens."""
        return marked(text, self.language.tokenise(text))

    def annotate(self, texts: Sequence[str], spans: Sequence[Sequence[Span] | None] | None = None) -> Tokens:
        """Tokenise and tag documents. One that comes with the user's `spans` is labelled by those instead."""
        spans = spans or [None] * len(texts)
        marks = [self.cut(text) for text in texts]
        for text, own, mentions in zip(texts, marks, spans, strict=True):
            label(text, own, mentions or ())
        given = [mentions is not None for mentions in spans]
        tokens = Tokens(texts, [own.tobytes() for own in marks], given, self.vocabulary())
        if self.tagger and not tokens.given.all():
            scores = tokens.vocabulary.table(self.tagger, self._scored)
            labels = best_labels(tokens.ids, tokens.breaks, scores, self.tagger.transitions)
            tokens.labels = np.where(tokens.given, tokens.labels, labels)
        return tokens

    @staticmethod
    def learn_word_facts(words: Sequence[str], names: Sequence[str]) -> dict[str, float]:
        """Return what a new tagger should know of words beyond their spelling."""
        return {}

    def features(self, word: str) -> list[str]:
        """Describe a word to the tagger, beginning with the three features that matter even from two words away."""
        return []

    @abstractmethod
    def classify(self, word: str) -> int:
        """Return a word's classes as bits, which `flags` remembers."""

    @abstractmethod
    def propose(self, tokens: Tokens) -> list[Spans]:
        """Return the stretches of text, besides the tagged mentions, that may be names."""

    @abstractmethod
    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        """Tell which spans count towards which fields of `Occurrences`.

        `same_before` and `same_after` are for spans whose neighbour on that side could be a part of the name.
        """

    @abstractmethod
    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        """Settle which candidates are names."""

    @abstractmethod
    def fits(self, tokens: Tokens, spans: Spans, ambiguous: np.ndarray) -> np.ndarray:
        """Tell which occurrences of names are mentions, rather than ordinary words or pieces of rarer names."""

    def goes_on(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        """Tell which mentions end a longer name that is too rare to be listed, and which are another part of one."""
        return tokens.continues[spans.first], tokens.continues[spans.last + 1]

    def pieces(self, tokens: Tokens) -> Spans:
        """Return the stretches that could spell a rare name or a part of one. Most of them do not."""
        return Spans.union([tokens.mentions, *self.propose(tokens)])

    def kind_words(self, tokens: Tokens) -> np.ndarray:
        """Return how many of each token's last characters can close a name, by saying what kind of thing it is."""
        return np.zeros(len(tokens.ids), np.int32)

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        """Describe a string that was not settled as a name, but may be the rendering of one."""
        return Verdict(name, PRESUMED)

    def _scored(self, words: Sequence[str]) -> np.ndarray:
        assert self.tagger
        return self.tagger.scores([self.features(word) for word in words])


def classes(lists: Mapping[int, frozenset[str]]) -> dict[str, int]:
    """Turn word lists, each under its bit, into each word's bits."""
    bits: dict[str, int] = {}
    for bit, words in lists.items():
        for word in words:
            bits[word] = bits.get(word, 0) | bit
    return bits


def logistic(odds: float) -> float:
    return 1 / (1 + math.exp(-max(odds, -30.0)))
