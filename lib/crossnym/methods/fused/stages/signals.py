"""The candidates of `fused` and their evidence. No task holds the profiles of more than one shard of the targets."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_batches, spread
from crossnym.engine.shards import compared_in_shards, stored_shards
from crossnym.engine.sparse_rows import largest_cells, placed, selector, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.model.candidates import Batch, Outlook, Proposer
from crossnym.methods.fused.model.judgement import judged_alone
from crossnym.methods.fused.model.profiles import Layout
from crossnym.methods.fused.model.ranker import Ranker
from crossnym.methods.fused.model.signals import MEASURES, measures_of, pair_features
from crossnym.methods.fused.model.signals.base import Measured
from crossnym.methods.fused.model.signals.sound import is_only_the_given_name
from crossnym.methods.fused.model.usage import PAIRS, Usage, postings_each, surroundings, translated
from crossnym.methods.fused.stages.shared_articles import FULL_WEIGHT
from crossnym.models.names import forget_finders

_PROPOSED = "row int, shard int, partners binary, is_offered binary, columns binary, floats binary"
_COMPARED = "row int, pairs binary"
_JUDGED = "source int, target int, whole float, shares binary"
_SIGNALS = ", ".join([_JUDGED, *(f"{name} float" for name in MEASURES)])
_TYPICAL_WEIGHT = FULL_WEIGHT / 10
_POSTINGS = 100
_SOURCES_AT_ONCE = 1000


def target_articles(articles: DataFrame, sources: int, targets: int) -> np.ndarray:
    margins = collect(articles.where(f"row = {sources}"))
    return unpacked(margins, targets + 1).sum(axis=0) / _TYPICAL_WEIGHT


def usage_index(profiles: DataFrame, layout: Layout, entities: sparse.csr_array) -> sparse.csr_array:
    """Return terms × targets. The executors cut it to its bounded size."""
    shared = profiles.sparkSession.sparkContext.broadcast(entities)

    def cells(batch: pa.RecordBatch) -> sparse.csr_array:
        around = surroundings(unpacked(batch, layout.width), layout, shared.value)
        return around.T.tocsr() @ selector(batch["row"].to_numpy(), layout.names)

    most = postings_each(layout.words + len(np.unique(entities.indices)), _POSTINGS)
    index = collect(largest_cells(profiles, cells, layout.names, most))
    return placed(index, (layout.words + layout.names, layout.names))


@stage(_COMPARED)
def candidates(profiles: tuple[DataFrame, DataFrame], articles: DataFrame, proposer: Proposer) -> DataFrame:
    """Propose targets for each source, and compare their usage. A source has a row of `PAIRS` for each shard."""
    context, groundwork, shards = (
        articles.sparkSession.sparkContext,
        proposer.outlook.groundwork,
        stored_shards(profiles[1]),
    )
    shared, translation = context.broadcast(proposer), context.broadcast(groundwork.translation)
    source_layout, target_layout = groundwork.source_layout, groundwork.target_layout

    def propose(batch: pa.RecordBatch) -> Iterator[Columns]:
        if shards > 1:  # with fewer names the room is not worth the time to learn the words again
            forget_finders()
        rows, targets, is_offered = shared.value.propose(_batch(batch, shared.value.outlook))
        order = np.argsort(keys := rows * shards + targets % shards, kind="stable")
        keys, starts = np.unique(keys[order], return_index=True)
        offsets = np.append(starts, len(order))
        yield {
            **{name: batch[name].take(keys // shards) for name in ("row", "columns", "floats")},
            "shard": keys % shards,
            "partners": Ragged(offsets, targets[order]).to_binary(),
            "is_offered": Ragged(offsets, is_offered[order]).to_binary(np.bool_),
        }

    def compare(batch: pa.RecordBatch, usage: Usage, rows: np.ndarray, columns: np.ndarray) -> Columns:
        words, _, days = source_layout.split(unpacked(batch, source_layout.width))
        partners, pairs = Ragged.of(batch["partners"]), np.empty(len(rows), PAIRS)
        pairs["target"], pairs["is_offered"] = partners.values, Ragged.of(batch["is_offered"], np.bool_).values
        pairs["context"], pairs["timing"] = usage.compared(translated(words, translation.value), days, rows, columns)
        return {"row": batch["row"], "pairs": Ragged(partners.offsets, pairs).to_binary(PAIRS)}

    asking, shape = map_batches(_described(profiles[0], articles), propose, _PROPOSED), (shards, target_layout.width)
    return compared_in_shards(
        asking, profiles[1], shape, lambda rows: Usage.of(rows, target_layout), compare, _COMPARED
    )


@stage(_SIGNALS)
def signals(
    profiles: DataFrame, articles: DataFrame, compared: DataFrame, outlook: Outlook, ranker: Ranker, keep: int
) -> DataFrame:
    """Measure each source's `candidates`, and keep the likeliest few."""
    shared = profiles.sparkSession.sparkContext.broadcast(outlook)

    def measure(rows: pa.RecordBatch) -> Columns:
        batch, own = _batch(rows, shared.value), Ragged.of(rows["pairs"].flatten(), PAIRS)
        places = np.repeat(np.arange(len(rows)), rows["pairs"].value_lengths())[own.rows()]
        found = shared.value.candidates(batch, places, own.values)
        measures = {name: values.astype(np.float32) for name, values in measures_of(found).items()}
        pairs = Measured(found.source, found.target, found.sources, found.targets, measures)
        features = pair_features(pairs)
        order = np.lexsort((found.targets, -ranker.alone.log_odds(features).round(4), found.rows))
        order = order[~is_only_the_given_name(pairs)[order]]
        kept = order[ranks_within(found.rows[order]) < keep]
        return {
            "source": found.sources[kept],
            "target": found.targets[kept],
            **judged_alone(ranker, {name: values[kept] for name, values in features.items()}),
            **{name: measures[name][kept] for name in MEASURES},
        }

    def in_pieces(rows: pa.RecordBatch) -> Iterator[Columns]:
        return (measure(rows.slice(start, _SOURCES_AT_ONCE)) for start in range(0, len(rows), _SOURCES_AT_ONCE))

    pairs = spread(compared, "row").groupBy("row").agg(F.collect_list("pairs").alias("pairs"))
    return map_batches(_described(profiles, articles).join(pairs, "row", "inner"), in_pieces, _SIGNALS)


def _described(profiles: DataFrame, articles: DataFrame) -> DataFrame:
    return spread(profiles, "row").join(articles.toDF("row", "article_columns", "article_counts"), "row", "left")


def _batch(rows: pa.RecordBatch, outlook: Outlook) -> Batch:
    weights = unpacked(rows, len(outlook.target_articles), "article_")
    profiles = unpacked(rows, outlook.groundwork.source_layout.width)
    return Batch(rows["row"].to_numpy(), profiles, reweighed(weights, weights.data / _TYPICAL_WEIGHT))
