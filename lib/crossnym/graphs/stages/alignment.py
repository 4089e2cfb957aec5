"""Candidates for the entities of a graph: first by name, then round by round by their matched neighbours."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.graph import both_ways
from crossnym.engine.frames import Columns, distribute, map_batches, map_partitions, spread
from crossnym.engine.stage import stage
from crossnym.graphs.model.names import NameComparer, WordSounds
from crossnym.graphs.model.structure import Neighbourhoods, Supporters
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import DIGITS, ranks_within

_SOUNDS = "source string, target string"
_CANDIDATES = "source int, targets array<int>, name_scores array<double>, structure_scores array<double>"
"""One row for each source, which costs Spark far less than one for each pair."""


@stage("first int, second int")
def graph_edges(spark: SparkSession, links: sparse.csr_array) -> DataFrame:
    first, second = sparse.triu(links).nonzero()
    return distribute(spark, {"first": first, "second": second}, "first int, second int")


@stage(_SOUNDS)
def word_sounds(spark: SparkSession, words: list[str], sounds: WordSounds) -> DataFrame:
    """Pair each word of the source names with the target words that may transliterate it."""
    shared = spark.sparkContext.broadcast(sounds)

    def search(batch: pa.RecordBatch) -> Iterator[Columns]:
        sources, targets = shared.value.pairs(batch["word"].to_pylist())
        yield {"source": sources, "target": targets}

    return map_batches(spread(distribute(spark, {"word": words}, "word string")), search, _SOUNDS)


@stage(_CANDIDATES)
def name_candidates(spark: SparkSession, sources: int, comparer: "Broadcast[NameComparer]", top_k: int) -> DataFrame:
    """Let each of the four kinds of evidence propose a quarter of a source's candidates."""

    def propose(batch: pa.RecordBatch) -> Iterator[Columns]:
        ids = np.sort(batch["id"].to_numpy())
        found, targets = comparer.value.propose(ids, top_k // 4)
        scores = comparer.value.scores(found, targets)
        yield _packed(ids, np.searchsorted(ids, found), targets, scores, np.zeros(len(scores)))

    return map_batches(spread(spark.range(sources)), propose, _CANDIDATES)


@stage(_CANDIDATES)
def reinforced_candidates(
    candidates: DataFrame,
    source_edges: DataFrame,
    target_links: "Broadcast[sparse.csr_array]",
    supporters: Supporters,
    comparer: "Broadcast[NameComparer]",
    weight: float,
    top_k: int,
) -> DataFrame:
    """Join each source's neighbours with their matches, add the targets that stand among those, and keep the best."""
    spark = candidates.sparkSession
    matches = distribute(
        spark, {"neighbour": supporters.sources, "match": supporters.targets}, "neighbour int, match int"
    )
    matched = both_ways(source_edges, "source", "neighbour").join(F.broadcast(matches), "neighbour", "inner")
    around = matched.groupBy("source").agg(F.collect_list("match").alias("matches"))

    def compare(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        neighbourhoods = Neighbourhoods(target_links.value, supporters)
        for batch in batches:
            ids = batch["source"].to_numpy()
            vectors = neighbourhoods.vectors(Ragged.of(batch["matches"]).counts(target_links.value.shape[1]))
            rows, targets, names = _with_proposals(batch, *neighbourhoods.propose(vectors, top_k // 2), comparer.value)
            structures = neighbourhoods.scores(vectors, rows, targets)
            order = np.lexsort((targets, -blended(names, structures, weight), rows))
            kept = order[ranks_within(rows[order]) < top_k]
            yield _packed(ids, rows[kept], targets[kept], names[kept], structures[kept])

    return map_partitions(spread(candidates, "source").join(around, "source", "left"), compare, _CANDIDATES)


def blended(names: np.ndarray, structures: np.ndarray, weight: float) -> np.ndarray:
    return ((1 - weight) * names + weight * structures).round(DIGITS)


def _with_proposals(
    batch: pa.RecordBatch, rows: np.ndarray, targets: np.ndarray, comparer: NameComparer
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rows, targets and name scores of old and new pairs. Only the new ones' names need comparing."""
    old = Ragged.of(batch["targets"])
    old_keys = pair_keys(old.rows(), old.values)
    new_keys = np.setdiff1d(pair_keys(rows, targets), old_keys)
    new_rows, new_targets = pairs_of(new_keys)
    new_scores = comparer.scores(batch["source"].to_numpy()[new_rows], new_targets)
    keys, places = np.unique(np.concatenate([old_keys, new_keys]), return_index=True)
    return *pairs_of(keys), np.concatenate([Ragged.of(batch["name_scores"]).values, new_scores])[places]


def _packed(ids: np.ndarray, rows: np.ndarray, *values: np.ndarray) -> Columns:
    offsets = np.searchsorted(rows, np.arange(len(ids) + 1))
    lists = (Ragged(offsets, column).to_arrow() for column in values)
    return {"source": ids, **dict(zip(("targets", "name_scores", "structure_scores"), lists, strict=True))}
