"""The candidates of `fused` and their evidence. No task holds the profiles of more than one shard of the targets."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, distribute, map_batches, spread
from crossnym.engine.shards import compared_in_shards, stored_shards
from crossnym.engine.sparse_rows import COUNT_ROWS, largest_cells, placed, selector, unpacked
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.similarity import paired_dots
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.candidates.feedback import Feedback
from crossnym.methods.fused.candidates.found_strings import as_matrix
from crossnym.methods.fused.candidates.proposer import RARE, Batch, Candidates, Proposer, RoundInputs
from crossnym.methods.fused.ranker.judge import judged_alone
from crossnym.methods.fused.ranker.rankers import Ranker
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.contexts import (
    PAIRS,
    matched_entities,
    postings_each,
    surroundings,
    translated,
    unit_contexts,
)
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import Layout
from crossnym.methods.fused.signals import MEASURES, measures_of, pair_features
from crossnym.methods.fused.signals.base import Measured
from crossnym.methods.fused.signals.sound import shares_only_the_given_name
from crossnym.methods.fused.stages.articles import FULL_WEIGHT, shared_articles
from crossnym.models.names import forget_finders

_PROPOSED = "row int, leader int, shard int, partners binary, proposed binary, columns binary, floats binary"
_COMPARED = "row int, leader int, pairs binary"
_JUDGED = "source int, target int, whole float, shares binary"
_SIGNALS = ", ".join([_JUDGED, *(f"{name} float" for name in MEASURES)])
_TYPICAL_WEIGHT = FULL_WEIGHT / 10
_POSTINGS = 100
_SOURCES_AT_ONCE = 1000


class Scoring(NamedTuple):
    """All that a round needs from the driver."""

    sides: BothSides
    carried: tuple[Inventory, Inventory]
    feedback: Feedback
    found: pa.Table
    """The strings that each source has found for itself."""
    ranker: Ranker
    keep: int
    """How many of each source's candidates reach the driver."""


@stage_of_tables(pairs=_SIGNALS)
def score_pairs(
    tables: Tables,
    documents: tuple[DataFrame, DataFrame],
    aligned: DataFrame,
    profiles: tuple[DataFrame, DataFrame] | None,
    scoring: Scoring,
) -> None:
    """Propose targets for each source, measure the pairs, and keep the likeliest few.

    Without `profiles` this is the quick first round, which has only to find the surest pairs. It proposes fewer
    targets, compares no contexts, and passes over the rare people, whose sound has said what there is to say.
    """
    sides, (source, target) = scoring.sides, scoring.carried
    counts = shared_articles(aligned, *documents, (source.aliases.leader, target.aliases.leader))
    articles = tables.keep(counts, COUNT_ROWS)
    margins = unpacked(collect(articles.where(f"row = {len(source)}")), len(target) + 1).sum(axis=0)
    inputs = RoundInputs.of(sides, scoring.carried, scoring.feedback, margins / _TYPICAL_WEIGHT)
    found = as_matrix(scoring.found, len(source), sides.target)
    if profiles is None:
        is_composed = (source.column("type") != "PER") & ~source.from_brackets
        asking = np.flatnonzero(is_composed | (source.pooled_documents >= RARE))
        proposer = Proposer.of(inputs, sides.target, found, None)
        tables.write("pairs", _quickly_scored(_described(asking, source, articles), proposer, scoring))
        return
    by_usage = usage_index(profiles[1], sides.target_layout, matched_entities(sides.target, scoring.feedback.matches))
    described = _described(np.arange(len(source)), source, articles)
    profiled = described.join(profiles[0].withColumnRenamed("row", "leader"), "leader", "left")
    compared = _compared(profiled, profiles[1], Proposer.of(inputs, sides.target, found, by_usage))
    tables.write("pairs", _scored(described, tables.keep(compared, _COMPARED), inputs, scoring))


def usage_index(profiles: DataFrame, layout: Layout, entities: sparse.csr_array) -> sparse.csr_array:
    """Return terms × targets. The executors cut it to its bounded size."""
    shared = profiles.sparkSession.sparkContext.broadcast(entities)

    def cells(batch: pa.RecordBatch) -> sparse.csr_array:
        around = surroundings(unpacked(batch, layout.width), layout, shared.value)
        return around.T.tocsr() @ selector(batch["row"].to_numpy(), layout.names)

    most = postings_each(layout.words + len(np.unique(entities.indices)), _POSTINGS)
    index = collect(largest_cells(profiles, cells, layout.names, most))
    return placed(index, (layout.words + layout.names, layout.names))


def _quickly_scored(described: DataFrame, proposer: Proposer, scoring: Scoring) -> DataFrame:
    shared, ranker, keep = described.sparkSession.sparkContext.broadcast(proposer), scoring.ranker, scoring.keep

    def score(rows: pa.RecordBatch) -> Iterator[Columns]:
        for start in range(0, len(rows), _SOURCES_AT_ONCE):
            batch = _batch(rows.slice(start, _SOURCES_AT_ONCE), shared.value.inputs)
            places, targets, is_offered = shared.value.propose(batch, None)
            pairs = np.zeros(len(places), PAIRS)
            pairs["target"], pairs["is_offered"] = targets, is_offered
            yield _likeliest(shared.value.inputs.candidates(batch, places, pairs), ranker, keep)

    return map_batches(described, score, _SIGNALS)


def _compared(described: DataFrame, profiles: DataFrame, proposer: Proposer) -> DataFrame:
    """Propose targets for each source, and compare their contexts. A source has a row of `PAIRS` for each shard."""
    context, sides, shards = described.sparkSession.sparkContext, proposer.inputs.sides, stored_shards(profiles)
    shared, translation = context.broadcast(proposer), context.broadcast(sides.translations.words)
    source_layout, target_layout = sides.source_layout, sides.target_layout

    def propose(batch: pa.RecordBatch) -> Iterator[Columns]:
        if shards > 1:  # with fewer names the room is not worth the time to learn the words again
            forget_finders()
        own = unpacked(batch, source_layout.width)
        rows, targets, is_offered = shared.value.propose(_batch(batch, shared.value.inputs), own)
        leaders, pairs = shared.value.inputs.sides.target.aliases.leader[targets], np.zeros(len(rows), PAIRS)
        pairs["target"], pairs["is_offered"] = targets, is_offered
        order = np.argsort(keys := rows * shards + leaders % shards, kind="stable")
        keys, starts = np.unique(keys[order], return_index=True)
        offsets = np.append(starts, len(order))
        yield {
            **{name: batch[name].take(keys // shards) for name in ("row", "leader", "columns", "floats")},
            "shard": keys % shards,
            "partners": Ragged(offsets, leaders[order]).to_binary(),
            "proposed": Ragged(offsets, pairs[order]).to_binary(PAIRS),
        }

    def compare(batch: pa.RecordBatch, contexts: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> Columns:
        words = translated(source_layout.split(unpacked(batch, source_layout.width))[0], translation.value)
        offsets, pairs = Ragged.of(batch["proposed"], PAIRS)
        pairs = pairs.copy()
        pairs["context"] = paired_dots(words, contexts, rows, columns)
        return {"row": batch["row"], "leader": batch["leader"], "pairs": Ragged(offsets, pairs).to_binary(PAIRS)}

    asking, shape = map_batches(described, propose, _PROPOSED), (shards, target_layout.width)
    return compared_in_shards(
        asking, profiles, shape, lambda rows: unit_contexts(rows, target_layout), compare, _COMPARED
    )


def _scored(described: DataFrame, compared: DataFrame, inputs: RoundInputs, scoring: Scoring) -> DataFrame:
    shared, ranker, keep = described.sparkSession.sparkContext.broadcast(inputs), scoring.ranker, scoring.keep

    def score(rows: pa.RecordBatch) -> Iterator[Columns]:
        for piece in (rows.slice(start, _SOURCES_AT_ONCE) for start in range(0, len(rows), _SOURCES_AT_ONCE)):
            own = Ragged.of(piece["pairs"].flatten(), PAIRS)
            places = np.repeat(np.arange(len(piece)), piece["pairs"].value_lengths())[own.rows()]
            yield _likeliest(shared.value.candidates(_batch(piece, shared.value), places, own.values), ranker, keep)

    pairs = spread(compared, "leader").groupBy("leader", "row").agg(F.collect_list("pairs").alias("pairs"))
    return map_batches(described.join(pairs, ["leader", "row"], "inner"), score, _SIGNALS)


def _likeliest(found: Candidates, ranker: Ranker, keep: int) -> Columns:
    measures = {name: values.astype(np.float32) for name, values in measures_of(found).items()}
    pairs = Measured(found.source, found.target, found.sources, found.targets, measures)
    features = pair_features(pairs)
    order = np.lexsort((found.targets, -ranker.alone.log_odds(features).round(4), found.rows))
    order = order[~shares_only_the_given_name(pairs)[order]]
    kept = order[ranks_within(found.rows[order]) < keep]
    return {
        "source": found.sources[kept],
        "target": found.targets[kept],
        **judged_alone(ranker, {name: values[kept] for name, values in features.items()}),
        **{name: measures[name][kept] for name in MEASURES},
    }


def _described(sources: np.ndarray, side: Inventory, articles: DataFrame) -> DataFrame:
    """Give each source its entity's articles. A name that only the target's brackets have has none."""
    ids = {"row": sources, "leader": side.aliases.leader[sources]}
    rows = spread(distribute(articles.sparkSession, ids, "row int, leader int"), "leader")
    return rows.join(articles.toDF("leader", "article_columns", "article_counts"), "leader", "left")


def _batch(rows: pa.RecordBatch, inputs: RoundInputs) -> Batch:
    weights = unpacked(rows, len(inputs.target_articles), "article_")
    return Batch(rows["row"].to_numpy(), reweighed(weights, weights.data / _TYPICAL_WEIGHT))
