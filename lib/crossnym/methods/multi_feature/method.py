"""The multi-feature method: a weighted sum of transliteration, translation, length and context scores."""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.corpus.contexts import names_of, senses, vocabulary_of
from crossnym.corpus.decide import CANDIDATES_SHOWN, leading
from crossnym.corpus.known_pairs import are_known, known_pairs
from crossnym.corpus.labels import labelled, signal_column
from crossnym.corpus.names import corpus
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Corpus, Mined, Run, Side
from crossnym.corpus.stages.contexts import context_counts
from crossnym.corpus.stages.initial import Comparison, Nodes
from crossnym.corpus.transliteration import transliteration_model
from crossnym.engine.lazy import Lazy, derive, size_of
from crossnym.engine.stored import on_driver
from crossnym.kernels.topk import ranks_within
from crossnym.methods.multi_feature.model.scores import Forms, NameFeatures, letter_costs
from crossnym.methods.multi_feature.model.words import Glossary
from crossnym.methods.multi_feature.stages import FEATURES, feature_scores, normalised, tf_idf_vectors
from crossnym.models import log_linear
from crossnym.models.dictionary import Dictionary
from crossnym.settings.holistic import Similarity

PRIOR_WEIGHTS = {"PER": (10, 5, 1, 10), "LOC": (10, 5, 1, 10), "ORG": (2, 10, 1, 10), "ANY": (10, 5, 1, 10)}
"""μ where no known pair can set it: sound and context count most, or for organisations, translation and context."""
KEPT = 50
"""How many targets each source keeps."""
_BLOCK_SIZE = 1024

Weights = dict[str, Sequence[float]]


class Sides(NamedTuple):
    corpora: tuple[Corpus, Corpus]
    names: tuple[Lazy[pa.Table], Lazy[pa.Table]]
    comparison: Lazy[Comparison]
    letter_costs: Lazy[np.ndarray]


def mine(run: Run) -> Mined:
    settings, sides, threshold = run.settings.multi_feature, both_sides(run), run.threshold(0)
    weights = _weights(run, sides)
    features = derive(name_features, *sides.names, sides.letter_costs, dictionary(run))
    pairs = on_driver(run.stage(feature_scores, sides.comparison, features, weights, KEPT)).value
    names = [table.value for table in sides.names]
    pairs = pairs.append_column("type", names[0]["type"].take(pairs["source"]))
    accepted, shown = (
        pairs.take(selected(pairs, settings.top_m, settings.top_n)),
        pairs.take(leading(pairs, CANDIDATES_SHOWN)),
    )
    shares = normalised(np.array([weights[kind] for kind in shown["type"].to_pylist()]).reshape(-1, len(FEATURES)))
    signals = signal_column(dict(zip(FEATURES, (shares * feature_values(shown)).T, strict=True)))
    return Mined(
        labelled(shown, *names).append_column("signals", signals),
        labelled(accepted.filter(accepted["score"].to_numpy() >= threshold), *names),
        threshold,
        corpora=sides.corpora,
    )


def selected(pairs: pa.Table, top_m: int, top_n: int) -> np.ndarray:
    """Return the rows that are among their type's best M, and then among their source's best N."""
    types = np.unique(pairs["type"].to_numpy(), return_inverse=True)[1]
    order = np.lexsort((pairs["target"].to_numpy(), pairs["source"].to_numpy(), -pairs["score"].to_numpy(), types))
    best = order[ranks_within(types[order]) < top_m]
    return best[leading(pairs.take(best), top_n)]


def feature_values(pairs: pa.Table) -> np.ndarray:
    return np.column_stack([pairs[name].to_numpy() for name in FEATURES])


def both_sides(run: Run) -> Sides:
    costs = derive(letter_costs, transliteration_model(run))
    source, target = (corpus(run, side) for side in run.sides)
    names, words = (names_of(source), names_of(target)), (vocabulary_of(source), vocabulary_of(target))
    first, second = (_nodes(run, *side) for side in zip(run.sides, (source, target), names, words, strict=True))
    cosine: Similarity = "cosine"
    comparison = derive(Comparison, first, second, senses(run, *words), cosine, _BLOCK_SIZE)
    return Sides((source, target), names, comparison, costs)


def name_features(sources: pa.Table, targets: pa.Table, costs: np.ndarray, words: Dictionary) -> NameFeatures:
    glossary = Glossary.of(words)
    source = Forms.of(sources["name"].to_pylist(), sources["type"].to_pylist(), words.source, glossary.source)
    target = Forms.of(targets["name"].to_pylist(), targets["type"].to_pylist(), words.target, glossary.target)
    return NameFeatures(source, target, costs, glossary.translations())


def narrowed(comparison: Comparison, sources: list[int]) -> Comparison:
    """Return the comparison of some source names only."""
    nodes, kept = comparison.source, np.flatnonzero(np.isin(comparison.source.ids, sources))
    return replace(comparison, source=Nodes(nodes.ids[kept], nodes.types[kept], [""] * len(kept), nodes.vectors))


def _nodes(run: Run, side: Side, found: Corpus, names: Lazy[pa.Table], words: Lazy[pa.Table]) -> Lazy[Nodes]:
    least, width = run.settings.multi_feature.min_count, size_of(words)
    rows = derive(_frequent_names, names, least)
    count = int((rows.value >= 0).sum())
    run.counts[side.role].update(names=len(names.value), nodes=count, min_count=least)
    if not count:
        run.warn(f"No name of the {side.role} corpus occurs {least} times. Lower multi_feature.min_count.")
    counts = run.stage(context_counts, found.documents, rows, width, run.settings.context.window, label=side.role)
    return derive(_bare_nodes, rows, run.stage(tf_idf_vectors, counts, width, count, label=side.role))


def _frequent_names(names: pa.Table, min_count: int) -> np.ndarray:
    return np.where(names["count"].to_numpy() >= min_count, np.arange(len(names)), -1)


def _bare_nodes(rows: np.ndarray, vectors: DataFrame) -> Nodes:
    """Leave out the spellings, as the plain edit distance is not wanted, and the types, so that all names meet."""
    ids = np.flatnonzero(rows >= 0)
    return Nodes(ids, np.full(len(ids), "ANY"), [""] * len(ids), vectors)


def _weights(run: Run, sides: Sides) -> Weights:
    """Take each type's μ from the settings, or else fit it to the known pairs that the corpora hold."""
    weights: Weights = dict(PRIOR_WEIGHTS)
    given, known = run.settings.multi_feature.weights, known_pairs(run).value
    names, known_sources = [table.value for table in sides.names], {source for source, _ in known}
    rows = enumerate(zip(names[0]["name"].to_pylist(), names[0]["type"].to_pylist(), strict=True))
    if seeds := [row for row, (name, kind) in rows if name.lower() in known_sources and kind not in given]:
        features = derive(
            name_features, *sides.names, sides.letter_costs, derive(_with_half_the_names, dictionary(run))
        )
        scored = run.stage(
            feature_scores, derive(narrowed, sides.comparison, seeds), features, weights, KEPT, label="known names"
        )
        pairs = on_driver(scored).value.sort_by([("source", "ascending"), ("target", "ascending")])
        named = labelled(pairs, *names)
        is_known = are_known(named["source"].to_pylist(), named["target"].to_pylist(), known)
        for kind, prior in PRIOR_WEIGHTS.items():
            is_right = is_known & (named["type"].to_numpy() == kind)
            fitted = log_linear.fitted(
                feature_values(pairs), pairs["source"].to_numpy(), is_right, np.array(prior, float)
            )
            weights[kind] = fitted.tolist()
    weights.update(given.items())
    run.counts["source"].update(
        weights={kind: normalised(np.array(mu)).round(3).tolist() for kind, mu in weights.items()}
    )
    return weights


def _with_half_the_names(words: Dictionary) -> Dictionary:
    """If the dictionary held every name that μ is fitted on, translation would seem to be all that counts."""
    kept = (entry for entry in words.entries if not entry.is_name or zlib.crc32(entry.source.encode()) % 2)
    return replace(words, entries=tuple(kept))
