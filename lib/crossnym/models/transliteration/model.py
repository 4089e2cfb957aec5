"""The transliteration model: scoring, training by EM, and its file."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from crossnym.errors import InputError
from crossnym.languages import Language, language
from crossnym.models.archive import opened, packed
from crossnym.models.transliteration.emissions import (
    CONTEXT_BITS,
    Characters,
    Counts,
    Emissions,
    by_sound,
    characters_of,
)
from crossnym.models.transliteration.index import SoundIndex
from crossnym.models.transliteration.lattice import Units, align
from crossnym.models.transliteration.letters import (
    CHUNK_BITS,
    SYMBOLS,
    Letters,
    letters_of,
    spelled,
    trigram_counts,
    trigram_model,
    unpacked,
)

FORMAT_VERSION = 1
FLOOR = -12.0
"""The lowest log ratio: below it, one mismatch is as good as another."""

_BEAM = float(np.exp(FLOOR))
_DISCOUNT = 0.6
_SMALLEST_COUNT = 0.05
_RAREST_OPENING = 0.004  # a letter's share of the spellings of a sound
_USUAL_CHARACTER = 5e-4  # the share of all characters in transliterations from which one is not strange
_UNSEEN_CHARACTER = 1.0
_PAIRS_AT_ONCE = 20_000


class Origin(NamedTuple):
    """One account of where the targets come from, with its prior for each order of the source's words."""

    units: Units
    as_written: float
    last_word_first: float


@dataclass(frozen=True, eq=False)
class TransliterationModel:
    """Each character of the target stands for up to six letters of the source."""

    source: Language
    target: Language
    counts: Counts
    trigrams: np.ndarray

    @classmethod
    def blank(cls, source: Language, target: Language) -> "TransliterationModel":
        return cls(source, target, Counts(np.empty(0, np.int64), np.empty(0)), np.zeros((SYMBOLS,) * 3, np.float32))

    @classmethod
    def train(
        cls, pairs: Sequence[tuple[str, str]], source: Language, target: Language, rounds: int = 10
    ) -> "TransliterationModel":
        model = cls.blank(source, target).adapted(pairs, rounds)
        if not len(model.counts.keys):
            raise InputError(
                f"None of the {len(pairs):,} name pairs reads as a transliteration from {source.name} into "
                f"{target.name}. Check --languages, and give a few hundred pairs or more."
            )
        return model

    def adapted(self, pairs: Sequence[tuple[str, str]], rounds: int = 2) -> "TransliterationModel":
        """Return the model with `pairs` added to what it knows. A pair counts as far as it is a transliteration."""
        distinct = sorted(set(pairs))
        spellings, _ = spelled([source for source, _ in distinct], self.source)
        trigrams = self.trigrams + trigram_counts(spellings)
        letters = letters_of(spellings, trigram_model(trigrams))
        characters = characters_of([target for _, target in distinct], self.target)
        counts = self.counts
        for done in range(rounds):
            # With a whole count discounted, no pair is judged by what it taught the model itself.
            emissions = Emissions(counts, self.target, discount=1.0)
            can_judge = len(self.counts.keys) > 0 or done >= 3
            counts = Counts.summed(self.counts, *_expected_counts(emissions, letters, characters, can_judge))
        kept = counts.values >= _SMALLEST_COUNT
        counts = Counts(counts.keys[kept], counts.values[kept].astype(np.float32))
        return TransliterationModel(self.source, self.target, counts, trigrams)

    def log_ratio(
        self, sources: Sequence[str], targets: Sequence[str], rows: np.ndarray, cols: np.ndarray
    ) -> np.ndarray:
        """Return ln p(source | it transliterates target) / p(source) for each `sources[rows[i]], targets[cols[i]]`."""
        # numpy checks the bounds here; the compiled loop would not.
        rows, cols = np.arange(len(sources))[np.asarray(rows, int)], np.arange(len(targets))[np.asarray(cols, int)]
        return self.log_ratio_of_read(self.read_sources(sources), self.read_targets(targets)[1], rows, cols)

    def index(self, targets: Sequence[str]) -> SoundIndex:
        return SoundIndex(self, targets)

    def spellings(self) -> dict[tuple[str, str], float]:
        """Return how often each run of source letters stood for each romanised character."""
        keys, counts = by_sound(self.counts, self.target)
        pairs = ((unpacked(key % (1 << CHUNK_BITS)), unpacked(key >> CHUNK_BITS)) for key in keys.tolist())
        return dict(zip(pairs, counts.tolist(), strict=True))

    def strangeness(self, targets: Sequence[str]) -> np.ndarray:
        """Return, in nats, how far each target's characters are from those that transliterations use.

        `log_ratio` takes the target as given, so 一家 fits Iga as well as 伊加 does.
        """
        characters = characters_of(targets, self.target)
        points = self.counts.keys >> CHUNK_BITS + CONTEXT_BITS
        uses = np.bincount(points, self.counts.values, characters.points.max(initial=0) + 1)
        usual = _USUAL_CHARACTER * uses.sum() + 1
        each = np.log(usual) - np.log(np.minimum(uses[characters.points] + _UNSEEN_CHARACTER, usual))
        return np.diff(np.r_[0, np.cumsum((each * 1000).round())][characters.offsets]) / 1000

    def surprisal(self, sources: Sequence[str]) -> np.ndarray:
        """Return -ln p(source) as an unrelated name, which is the most that `log_ratio` could be."""
        letters = letters_of(spelled(sources, self.source)[0], trigram_model(self.trigrams))
        return np.diff(np.r_[0, np.cumsum((np.log(letters.gains) * 1000).round())][letters.offsets]) / 1000

    def first_letters(self, character: str) -> str:
        """Return the letters that a source may begin with, if its target begins with this character."""
        sound = self.target.romanise(character)
        return "".join(sorted(self._first_letters.get(sound, set()) | set(sound[:1])))

    @cached_property
    def _first_letters(self) -> dict[str, set[str]]:
        counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for (chunk, sound), count in self.spellings().items():
            counts[sound][chunk[:1]] += count
        return {
            sound: {letter for letter, count in own.items() if letter and count >= _RAREST_OPENING * sum(own.values())}
            for sound, own in counts.items()
        }

    def read_sources(self, names: Sequence[str]) -> list[Letters]:
        """Return the names in both orders of their words."""
        unrelated = trigram_model(self.trigrams)
        return [letters_of(order, unrelated) for order in spelled(names, self.source)]

    def read_targets(self, names: Sequence[str]) -> tuple[Characters, list[Origin]]:
        characters = characters_of(names, self.target)
        return characters, self.origins(characters)

    def origins(self, characters: Characters) -> list[Origin]:
        """Return the foreign one, and then the native one if the language has it."""
        return _origins(self.emissions, characters)

    def log_ratio_of_read(
        self, orders: list[Letters], origins: list[Origin], rows: np.ndarray, cols: np.ndarray
    ) -> np.ndarray:
        total = np.zeros(len(rows))
        for units, *priors in origins:
            for letters, prior in zip(orders, priors, strict=True):
                total += prior * align(letters, units, self.emissions.table, rows, cols, _BEAM / prior, False)[0]
        return np.log(_BEAM + total)

    @cached_property
    def emissions(self) -> Emissions:
        return Emissions(self.counts, self.target, _DISCOUNT)

    @property
    def languages(self) -> str:
        return f"{self.source.code}-{self.target.code}"

    @cached_property
    def fingerprint(self) -> str:
        content = b"".join(array.tobytes() for array in (*self.counts, self.trigrams))
        return hashlib.sha256(f"{FORMAT_VERSION} {self.languages}".encode() + content).hexdigest()[:20]

    def to_bytes(self) -> bytes:
        arrays = {"key_steps": np.diff(self.counts.keys, prepend=0), "counts": self.counts.values}
        return packed(FORMAT_VERSION, languages=self.languages, trigrams=self.trigrams, **arrays)

    @classmethod
    def load(cls, path: Path) -> "TransliterationModel":
        with opened(path, FORMAT_VERSION, "transliteration") as stored:
            source, target = map(language, str(stored["languages"]).split("-"))
            keys = np.cumsum(stored["key_steps"], dtype=np.int64)
            counts = Counts(keys, stored["counts"].reshape(keys.shape))
            return cls(source, target, counts, stored["trigrams"].reshape((SYMBOLS,) * 3))

    @classmethod
    def shipped(cls, languages: str) -> "TransliterationModel | None":
        """Return the model that either language has in its folder."""
        file = next(filter(None, (language(code).data(f"{languages}.npz") for code in languages.split("-"))), None)
        if file is None:
            return None
        with resources.as_file(file) as path:
            return cls.load(path)

    def __reduce__(self) -> tuple[Any, ...]:
        """Travel as counts, which are a tenth the size of the tables made from them."""
        return type(self), (self.source, self.target, self.counts, self.trigrams)


def _origins(emissions: Emissions, characters: Characters) -> list[Origin]:
    if not emissions.has_readings:
        return [Origin(emissions.foreign(characters), 0.95, 0.05)]
    return [Origin(emissions.foreign(characters), 0.78, 0.02), Origin(emissions.native(characters), 0.15, 0.05)]


def _expected_counts(emissions: Emissions, letters: Letters, characters: Characters, can_judge: bool) -> list[Counts]:
    """The E step, in which a pair may also be unrelated or a romanised Chinese name, and then teaches nothing."""
    foreign, *others = _origins(emissions, characters)
    counts, size = [], len(letters.offsets) - 1
    for start in range(0, size, _PAIRS_AT_ONCE):
        pairs = np.arange(start, min(start + _PAIRS_AT_ONCE, size))
        beam = _BEAM if can_judge else _BEAM**4
        ratios, arcs, posteriors = align(letters, foreign.units, emissions.table, pairs, pairs, beam, True)
        if can_judge:
            rivals = 1 + sum(
                prior * align(letters, units, emissions.table, pairs, pairs, beam, False)[0]
                for units, prior, _ in others
            )
            posteriors = posteriors * (ratios / (ratios + rivals))[arcs[:, 0]]
        counts.append(Counts.summed((characters.contexts[arcs[:, 1]] << CHUNK_BITS | arcs[:, 2], posteriors)))
    return counts
