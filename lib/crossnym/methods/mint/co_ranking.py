"""Klementiev and Roth's co-ranking, MINT's baseline: sound proposes, timing chooses, and sound learns the choice."""

from collections.abc import Sequence

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.run import Run
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.sparse_rows import best_of_each, placed
from crossnym.engine.stored import Table
from crossnym.errors import InputError
from crossnym.kernels.spectra import spectra
from crossnym.languages import Language
from crossnym.methods.mint.model.spelling import spelling, training_words
from crossnym.methods.mint.stages import co_ranking
from crossnym.methods.mint.stages.co_ranking import Series
from crossnym.methods.mint.word_bags import Bags, similarity_model

_MOST_WORDS = (10_000, 50_000)
"""Every name meets every word, so only the commonest take part. A rare word has no time series to speak of."""
_ROUNDS = 2
_SURE = 0.5
"""The closeness from which a name's best word is learned from."""


def co_rank(run: Run, bags: Sequence[Bags], known: Lazy[list[tuple[str, str]]], threshold: float) -> Table:
    first, days = _period(run, bags)
    series, counts = [], []
    for side, own, most in zip(run.sides, bags, _MOST_WORDS, strict=True):
        words = derive(_commonest, own.words, most)
        counts.append(run.stage(co_ranking.daily_counts, own.documents, words, first, days, label=side.role))
        series.append(derive(_series, words, counts[-1], days, side.language))
    pairs = known
    for done in range(_ROUNDS):
        model = similarity_model(run, pairs, bags[1])
        found = run.stage(co_ranking.co_ranked, counts[0], series[0], series[1], model, threshold, label=str(done + 1))
        pairs = derive(_with_discovered, known, found, run.source.language, run.target.language)
    return found


def _period(run: Run, bags: Sequence[Bags]) -> tuple[str, int]:
    spans = [own.documents.value.agg(F.min("date"), F.max("date")).collect()[0] for own in bags]
    for side, (first, last) in zip(run.sides, spans, strict=True):
        if first == last:
            raise InputError(f"Co-ranking compares time series, and the {side.role} corpus has none. Give it dates.")
    first, last = min(span[0] for span in spans), max(span[1] for span in spans)
    return str(first), (last - first).days + 1


def _commonest(words: pa.Table, most: int) -> pa.Array:
    return words.sort_by([("count", "descending"), ("name", "ascending")])["name"][:most].combine_chunks()


def _series(words: pa.Array, counts: DataFrame, days: int, language: Language) -> Series:
    daily = placed(collect(counts, bounded=True), (len(words), days))
    return Series(words, [spelling(word, language) for word in words.to_pylist()], spectra(daily))


def _with_discovered(
    known: Sequence[tuple[str, str]], found: DataFrame, source: Language, target: Language
) -> list[tuple[str, str]]:
    best = collect(best_of_each(found, 1).where(F.col("score") >= _SURE))
    discovered = zip(best["source"].to_pylist(), best["target"].to_pylist(), strict=True)
    return sorted({*known, *training_words(discovered, source, target)})
