"""The candidates of `fused` and their evidence, measured on the executors."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, collect, map_batches, spread
from crossnym.engine.sparse_rows import placed, unpacked
from crossnym.engine.stage import driver_stage, stage
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.model.candidates import Batch, Proposer
from crossnym.methods.fused.model.feedback import Feedback
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import judged_alone
from crossnym.methods.fused.model.offers import as_pairs
from crossnym.methods.fused.model.ranker import Ranker
from crossnym.methods.fused.model.signals import MEASURES, measures_of, pair_features
from crossnym.methods.fused.model.signals.base import Measured
from crossnym.methods.fused.model.signals.sound import is_only_the_given_name
from crossnym.methods.fused.model.usage import Usage
from crossnym.methods.fused.stages.shared_articles import FULL_WEIGHT

_JUDGED = "source int, target int, whole float, shares binary"
_SIGNALS = ", ".join([_JUDGED, *(f"{name} float" for name in MEASURES)])
_TYPICAL_WEIGHT = FULL_WEIGHT / 10


@driver_stage("source int, target int")
def offered_pairs(offers: pa.Table, target: Inventory) -> Columns:
    return as_pairs(offers, target)


def shared_signals(
    articles: DataFrame, groundwork: Groundwork, feedback: Feedback, usage: Usage
) -> Broadcast[Proposer]:
    """Broadcast what every task needs. That is done apart from the stage, so that the driver can let go of it."""
    sources, targets = len(groundwork.source), len(groundwork.target)
    margins = placed(collect(articles.where(F.col("row") == sources).withColumn("row", F.lit(0))), (1, targets + 1))
    scorer = Proposer(groundwork, feedback, usage, margins.toarray().ravel() / _TYPICAL_WEIGHT)
    return articles.sparkSession.sparkContext.broadcast(scorer)


@stage(_SIGNALS)
def signals(
    profiles: DataFrame,
    offered: DataFrame,
    articles: DataFrame,
    shared: Broadcast[Proposer],
    ranker: Ranker,
    keep: int,
) -> DataFrame:
    """Join each source's profile, offered strings and shared articles, and keep its likeliest few candidates."""

    def measure(rows: pa.RecordBatch) -> Iterator[Columns]:
        scorer, targets = shared.value, len(shared.value.groundwork.target)
        weights = unpacked(rows, targets + 1, "article_")
        batch = Batch(
            rows["row"].to_numpy(),
            unpacked(rows, scorer.groundwork.source_layout.width),
            reweighed(weights, weights.data / _TYPICAL_WEIGHT),
            Ragged.of(rows["alike"]).counts(targets),
        )
        found = scorer.propose(batch)
        places, target, measures = found.rows, found.targets, measures_of(found)
        source, measures = batch.ids[places], {name: values.astype(np.float32) for name, values in measures.items()}
        pairs = Measured(found.source, found.target, source, target, measures)
        features = pair_features(pairs)
        odds = ranker.alone.log_odds(features)
        order = np.lexsort((target, -odds.round(4), places))
        order = order[~is_only_the_given_name(pairs)[order]]
        kept = order[ranks_within(places[order]) < keep]
        yield {
            "source": source[kept],
            "target": target[kept],
            **judged_alone(ranker, {name: values[kept] for name, values in features.items()}),
            **{name: measures[name][kept] for name in MEASURES},
        }

    alike = offered.groupBy(F.col("source").alias("row")).agg(F.collect_list("target").alias("alike"))
    rows = profiles.join(alike, "row", "left").join(
        articles.toDF("row", "article_columns", "article_counts"), "row", "left"
    )
    return map_batches(spread(rows, "row"), measure, _SIGNALS)
