"""The Chinese spellings that maximise p(syllables | pinyin) · p(pinyin | characters) · p(characters)."""

import hashlib
import heapq
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.methods.snippets.model.channel import MOST_PINYIN, Channel
from crossnym.methods.snippets.model.language_model import EDGE, CharacterModel
from crossnym.methods.snippets.model.script import DOT, HAN
from crossnym.methods.snippets.model.syllables import syllables
from crossnym.models.archive import opened, packed
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.letters import spelled

FORMAT_VERSION = 1
SHIPPED = Path(__file__).parent / "data" / "generator.npz"
_CHINESE_WORD = re.compile(f"[{HAN}]{{1,12}}")
_LONGEST_WORD = 30
_SURE_TRANSLITERATION = 4.0
_NARROWEST_BEAM = 10
_OPTIONS_PER_BEAM = 4
_RENDERINGS = 12  # tried for each run of letters
_CHARACTERS_PER_SOUND = 8


@cache
def pinyin(character: str) -> str:
    """Return the reading for which p(pinyin | character) is 1: the character's usual one in a foreign name."""
    return language("zh").romanise(DOT + character)  # after the dot, it is not taken for a surname


class Generator:
    def __init__(self, channel: Channel, characters: CharacterModel, inventory: np.ndarray) -> None:
        """`inventory` has a row of code point and count for each character, the commonest first."""
        self.channel, self.characters, self.inventory = channel, characters, inventory
        self._spellings: dict[int, tuple[np.ndarray, np.ndarray, float]] = {}
        self._words: dict[tuple[str, int], list[tuple[str, float]]] = {}

    @classmethod
    def train(cls, pairs: Sequence[tuple[str, str]]) -> "Generator":
        """Learn from the pairs whose English and Chinese have the same number of parts."""
        words: list[tuple[str, str]] = []
        for english, (_, chinese) in zip(spelled([name for name, _ in pairs], language("en"))[0], pairs, strict=True):
            left, right = english.split(), language("zh").normalise(chinese).split(DOT)
            if len(left) == len(right):
                words += zip(left, right, strict=True)
        words = sorted({(e, c) for e, c in words if len(e) <= _LONGEST_WORD and _CHINESE_WORD.fullmatch(c)})
        if not words:
            raise InputError(f"None of the {len(pairs):,} name pairs is an English name with its Chinese spelling.")
        # Collected lists hold titles and translations too, which would be learned as the sound of some syllable.
        judge, places = TransliterationModel.train(words, language("en"), language("zh")), np.arange(len(words))
        ratios = judge.log_ratio([english for english, _ in words], [chinese for _, chinese in words], places, places)
        words = list(itertools.compress(words, ratios >= min(_SURE_TRANSLITERATION, ratios.max())))
        channel = Channel.train([(syllables(english), list(map(pinyin, chinese))) for english, chinese in words])
        names = [chinese for _, chinese in words]
        return cls(channel, CharacterModel.train(names), np.array(Counter(map(ord, "".join(names))).most_common()))

    def best(self, name: str, count: int = 1) -> list[tuple[str, float]]:
        """Return up to `count` spellings with their shares of the probability. Words are joined by a dot."""
        found = [("", 0.0)]
        for word in spelled([name], language("en"))[0][0].split():
            joined = itertools.product(found, self._decoded(word[:_LONGEST_WORD], max(count, _NARROWEST_BEAM)))
            extended = ((f"{head}{DOT}{tail}".lstrip(DOT), first + second) for (head, first), (tail, second) in joined)
            found = heapq.nlargest(count, extended, key=lambda spelling: spelling[1])
        return [(spelling, float(np.exp(score))) for spelling, score in found if spelling]

    def _decoded(self, word: str, beam: int) -> list[tuple[str, float]]:
        if (word, beam) not in self._words:  # given names and words such as University come again and again
            self._words[word, beam] = self._searched(word, beam)
        return self._words[word, beam]

    def _searched(self, word: str, beam: int) -> list[tuple[str, float]]:
        english, scores = syllables(word), {"": 0.0}
        for place in range(len(english)):
            options, channel = self._options(english, place, _OPTIONS_PER_BEAM * beam)
            if len(options):
                scores = self._extended(scores, options, channel, beam, place + 1 == len(english))
        scores.pop("", None)
        total = np.logaddexp.reduce(list(scores.values()))
        return [(spelling, score - total) for spelling, score in scores.items()]

    def _extended(
        self, scores: dict[str, float], options: np.ndarray, channel: np.ndarray, beam: int, is_last: bool
    ) -> dict[str, float]:
        heads = list(scores)
        history = np.array([[EDGE, EDGE, *map(ord, head)][-2:] for head in heads])
        first, second = (np.repeat(history[:, [column]], len(options), axis=1) for column in (0, 1))
        totals = np.add.outer(list(scores.values()), channel)
        for points in options.T[options.any(axis=0)]:
            more = np.flatnonzero(points)
            totals[:, more] += self.characters.log_probability(first[:, more], second[:, more], points[more])
            first[:, more], second[:, more] = second[:, more], points[more]
        if is_last:
            totals += self.characters.log_probability(first, second, np.array(EDGE))
        extended: dict[str, float] = {}
        for cell in np.argsort(-totals, axis=None, kind="stable")[: 2 * beam].tolist():
            head, option = divmod(cell, len(options))
            spelling = heads[head] + "".join(map(chr, filter(None, options[option].tolist())))
            extended[spelling] = np.logaddexp(extended.get(spelling, -np.inf), totals[head, option])
        return extended

    def _options(self, english: list[str], place: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the likeliest characters of a syllable as rows of code points, and their channel scores."""
        chances = self.channel.probabilities(english, place)
        seen = np.flatnonzero(chances)
        points, promise, scores = [np.empty((0, MOST_PINYIN), np.int64)], [np.empty(0)], [np.empty(0)]
        for rendering in seen[np.argsort(-chances[seen], kind="stable")[:_RENDERINGS]].tolist():
            spellings, shares, prior = self._spelled(rendering)
            points.append(spellings)
            promise.append(chances[rendering] * shares)
            scores.append(np.full(len(shares), np.log(chances[rendering]) - prior))
        kept = np.argsort(-np.concatenate(promise), kind="stable")[:count]
        return np.concatenate(points)[kept], np.concatenate(scores)[kept]

    def _spelled(self, rendering: int) -> tuple[np.ndarray, np.ndarray, float]:
        """Return a rendering's spellings, the share of each, and ln p(rendering), by the counts of characters."""
        if rendering not in self._spellings:
            sounds = [self._homophones[sound] for sound in str(self.channel.renderings[rendering]).split()]
            spellings = list(itertools.product(*sounds))
            points = [[point for point, _ in spelling] + [0] * (MOST_PINYIN - len(sounds)) for spelling in spellings]
            chances = np.array([np.prod([chance for _, chance in spelling]) for spelling in spellings])
            self._spellings[rendering] = np.array(points), chances / chances.sum(), np.log(chances.sum())
        return self._spellings[rendering]

    @cached_property
    def _homophones(self) -> dict[str, list[tuple[int, float]]]:
        found, total = defaultdict(list), self.inventory[:, 1].sum()
        for point, count in self.inventory.tolist():
            found[pinyin(chr(point))].append((point, count / total))
        return {sound: characters[:_CHARACTERS_PER_SOUND] for sound, characters in found.items()}

    @cached_property
    def fingerprint(self) -> str:
        arrays = (*self.channel, self.characters.trigrams, self.characters.counts)
        return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:20]

    def to_bytes(self) -> bytes:
        arrays = {
            "trigram_steps": np.diff(self.characters.trigrams, prepend=0),
            "trigram_counts": self.characters.counts,
        }
        return packed(FORMAT_VERSION, inventory=self.inventory, **arrays, **self.channel._asdict())

    @classmethod
    def load(cls, path: Path = SHIPPED) -> "Generator":
        with opened(path, FORMAT_VERSION, "generator") as stored:
            characters = CharacterModel(np.cumsum(stored["trigram_steps"]), stored["trigram_counts"])
            return cls(Channel(*(stored[field] for field in Channel._fields)), characters, stored["inventory"])
