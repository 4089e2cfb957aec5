"""The candidates of `fused` and their evidence, measured on the executors."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import Broadcast
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, collect, map_batches, map_partitions, spread
from crossnym.engine.sparse_rows import placed, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged, reweighed
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.model.candidates import Batch, Feedback, Groundwork, Proposer
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import judged_alone
from crossnym.methods.fused.model.ranker import Ranker, log_odds
from crossnym.methods.fused.model.signals import MEASURES, measures_of, pair_features
from crossnym.methods.fused.model.signals.base import Measured
from crossnym.methods.fused.model.usage import Usage
from crossnym.methods.fused.stages.shared_articles import FULL_WEIGHT
from crossnym.models.transliteration import TransliterationModel

_SOUNDS = "source int, target int, score double, whole boolean"
_KIN = "row int, family int"
_JUDGED = "source int, target int, alone float, whole float, shares binary, supporters array<int>"
_SIGNALS = ", ".join([_JUDGED, *(f"{name} float" for name in MEASURES)])
BY_WHOLE_NAME = 8  # sound-alikes of each source
_BY_LAST_PART = 4
LEAST_SOUND = -4.0
_TYPICAL_WEIGHT = FULL_WEIGHT / 10


@stage(_SOUNDS)
def sound_alikes(profiles: DataFrame, source: Inventory, target: Inventory, model: TransliterationModel) -> DataFrame:
    """Look up each source that has a profile, and its last part, in an index of the targets by sound."""
    shared = profiles.sparkSession.sparkContext.broadcast((source, target, model))

    def with_family(batch: pa.RecordBatch) -> Iterator[Columns]:
        yield {"row": batch["row"], "family": shared.value[0].aliases.family[batch["row"].to_numpy()]}

    def look_up(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        source, target, model = shared.value
        native = np.flatnonzero(target.native)
        index = model.index([target.cores[i] for i in native])
        ids = np.concatenate([np.empty(0, np.int32), *(batch["row"].to_numpy() for batch in batches)])
        long = ids[source.part_counts[ids] > 1]
        asked, whole = np.r_[ids, long], np.arange(len(ids) + len(long)) < len(ids)
        texts = pa.array([*(source.cores[i] for i in ids), *(source.last_parts[i] for i in long)], pa.string())
        queries = texts.dictionary_encode()
        rows, columns, scores = index.nearest(queries.dictionary.to_pylist(), BY_WHOLE_NAME)
        found = {"query": rows, "rank": ranks_within(rows), "target": native[columns], "score": scores}
        pairs = pa.table({"query": queries.indices.cast(pa.int64()), "source": asked, "whole": whole})
        pairs = pairs.join(pa.table(found), "query", join_type="inner", use_threads=False)
        yield pairs.filter((pc.field("score") > LEAST_SOUND) & (pc.field("whole") | (pc.field("rank") < _BY_LAST_PART)))

    # Names that end alike go to one task, which looks their last part up once.
    families = map_batches(profiles.select("row"), with_family, _KIN)
    return map_partitions(spread(families, "family"), look_up, _SOUNDS)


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
    sounds: DataFrame,
    articles: DataFrame,
    shared: Broadcast[Proposer],
    ranker: Ranker,
    keep: int,
) -> DataFrame:
    """Join each source's profile, sound-alikes and shared articles, and keep its likeliest few candidates."""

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
        features = pair_features(Measured(found.source, found.target, source, target, measures))
        odds = log_odds(ranker.alone, features)
        order = np.lexsort((target, -odds.round(4), places))
        kept = order[ranks_within(places[order]) < keep]
        yield {
            "source": source[kept],
            "target": target[kept],
            "supporters": scorer.supporters(batch, places[kept], target[kept]).to_arrow(),
            **judged_alone(ranker, {name: values[kept] for name, values in features.items()}),
            **{name: measures[name][kept] for name in MEASURES},
        }

    alike = sounds.groupBy(F.col("source").alias("row")).agg(F.collect_list("target").alias("alike"))
    rows = profiles.join(alike, "row", "left").join(
        articles.toDF("row", "article_columns", "article_counts"), "row", "left"
    )
    return map_batches(spread(rows, "row"), measure, _SIGNALS)
