"""Candidates by words: what a source looks for in the text, by the dictionary, by what pairs teach, and by sound."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from crossnym.languages import Language
from crossnym.methods.fused.candidates.by_dictionary import DictionaryIndex
from crossnym.methods.fused.candidates.by_sound import ranked
from crossnym.methods.fused.candidates.feedback import Confident, glossaries
from crossnym.methods.fused.candidates.word_learning import merged
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.composition import Translator
from crossnym.models.phrases import Glossary, atoms, indexed, rendered_order
from crossnym.models.tiling import MOST_WORDS, Sought, Tiler
from crossnym.models.word_tiling import WordTiler

_SOUNDS_OF_A_WORD = 4
_LEAST_SOUND_OF_A_WORD = 3.0  # nats
_WORTH_OF_A_SOUND = 0.9
_WORTH_OF_AN_ENTRY = 0.96
_COST_OF_MEANINGS = 0.04  # for each e-fold of them
_COST_OF_A_CHARACTER = 0.08  # for a translation that is no longer
_ENOUGH_USES = 0.3  # of a rendering, for each mention of its source
_LEAST_TEXT = 1_000_000  # words; in a shorter text no word is too common to be searched for


@dataclass(frozen=True)
class WordSearch:
    ids: np.ndarray
    """The sources that seek anything."""
    source: Inventory
    translator: Translator
    shares: dict[str, float]
    """Of the target's text, for each word and name."""

    @classmethod
    def of(
        cls, sides: BothSides, confident: Confident, index: DictionaryIndex, heard: pa.Table, vocabulary: pa.Table
    ) -> "WordSearch":
        source, target = sides.source, sides.target
        counts = dict(zip(vocabulary["word"].to_pylist(), vocabulary["count"].to_pylist(), strict=True))
        for name, count in zip(target.names, target.column("count").tolist(), strict=True):
            key = target.language.compounding.as_searched(name, target.language)
            counts[key] = counts.get(key, 0) + count
        languages = source.language, target.language
        learned, names = glossaries(confident, sides, index, counts)
        general = indexed(index.general.within(target.phrases, also=counts), *languages, halves=True)
        words = merged(_discounted(merged(general, sides.translations.mined_words), target.language), learned)
        words = merged(words, _sounded(heard, *languages))
        # A source with an answer searches too if the answer is much rarer than itself, as there may be a usual one.
        uses = np.bincount(confident.sources, target.column("count")[confident.targets], len(source))
        is_open = uses < np.maximum(_ENOUGH_USES * source.column("count"), 1)
        is_open = (is_open | (source.acronyms & (source.sureness > 0))) & ~source.from_brackets

        def seeks(i: int) -> bool:
            keys = atoms(source.spelled_out[i], source.language).keys
            # The tagger takes any two rare words for a person, so only those that the dictionary lacks are trusted.
            return len(keys) <= MOST_WORDS and (
                source.column("type")[i] in target.language.spacing.composed_types
                or all(key in general for key in keys)
            )

        ids, total = (
            np.fromiter(filter(seeks, np.flatnonzero(is_open).tolist()), np.int64),
            max(sum(counts.values()), _LEAST_TEXT),
        )
        return cls(
            ids, source, Translator(words, names, *languages), {word: own / total for word, own in counts.items()}
        )

    def tiler(self, ids: np.ndarray) -> Tiler | WordTiler:
        """Its sources are numbered by their places among these `ids`."""
        source, target = self.translator.source, self.translator.target

        def sought(name: str) -> Sought:
            order = target.head_order.toward_head(rendered_order(name, source))
            return Sought(order, self.translator.offers(atoms(name, source)), target.head_order.closing_words(order))

        return target.compounding.tiler(map(sought, self.source.spelled_out.take(ids)), self.shares)


def _discounted(general: Glossary, language: Language) -> Glossary:
    """Trust the dictionary less than what names have taught, and a word of many meanings least."""
    meanings = Counter(unit for own in general.values() for unit in own)

    def trust(unit: str) -> float:
        return (
            _WORTH_OF_AN_ENTRY - _COST_OF_MEANINGS * math.log(meanings[unit]) - _COST_OF_A_CHARACTER * (len(unit) == 1)
        )

    return {
        word: {unit: worth * trust(unit) for unit, worth in own.items() if unit not in language.stop_words}
        for word, own in general.items()
    }


def _sounded(heard: pa.Table, source: Language, target: Language) -> Glossary:
    """Where spaces show that a string is a whole word, a fainter likeness will do."""
    rows, found, times = ranked(heard), Glossary(), target.spacing.worth_of_edges
    is_sure = rows["score"].to_numpy() >= _LEAST_SOUND_OF_A_WORD / times
    for batch in rows.filter(is_sure & (rows["rank"].to_numpy() < _SOUNDS_OF_A_WORD * times)).to_batches(100_000):
        for query, string in zip(batch["query"].to_pylist(), batch["string"].to_pylist(), strict=True):
            if len(keys := atoms(query, source).keys) <= 2:
                found.setdefault(" ".join(keys), {})[target.compounding.as_searched(string, target)] = _WORTH_OF_A_SOUND
    return found
