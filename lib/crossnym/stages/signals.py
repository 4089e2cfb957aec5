"""The candidates of `fused` and their evidence, measured on the executors."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.kernels.ragged import Ragged, matrix_of
from crossnym.kernels.topk import ranks_within
from crossnym.models.fusion.features import pair_features
from crossnym.models.fusion.inventory import Inventory
from crossnym.models.fusion.judgement import judged_alone
from crossnym.models.fusion.ranker import Ranker, log_odds
from crossnym.models.fusion.signals import MEASURES, Batch, Evidence, Feedback, Signals
from crossnym.models.transliteration import TransliterationModel
from crossnym.stages.shared_articles import FULL_WEIGHT
from crossnym.stages.sparse_rows import placed, unpacked
from crossnym.storage.frames import Columns, collect, map_batches, map_partitions, spread
from crossnym.storage.workspace import stage

_SOUNDS = "source int, target int, score double, whole boolean"
_JUDGED = "source int, target int, alone float, whole float, shares array<float>, lenders array<int>"
_SIGNALS = ", ".join([_JUDGED, *(f"{name} float" for name in MEASURES)])
_BY_WHOLE_NAME, _BY_LAST_PART = 8, 4
_LEAST_SOUND = -4.0
_TYPICAL_WEIGHT = FULL_WEIGHT / 10


@stage(_SOUNDS)
def sound_alikes(profiles: DataFrame, source: Inventory, target: Inventory, model: TransliterationModel) -> DataFrame:
    """Look up each source that has a profile, and its last part, in an index of the targets by sound."""
    shared = profiles.sparkSession.sparkContext.broadcast((source, target, model))

    def look_up(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        source, target, model = shared.value
        native = np.flatnonzero(target.native)
        spellings = [target.cores[i] for i in native]
        index = model.index(spellings)
        ids = np.concatenate([np.empty(0, np.int32), *(batch["row"].to_numpy() for batch in batches)])
        long = ids[source.part_counts[ids] > 1]
        for asked, texts, k in ((ids, source.cores, _BY_WHOLE_NAME), (long, source.last_parts, _BY_LAST_PART)):
            queries = [texts[i] for i in asked]
            rows, columns = index.nearest(queries, k)
            scores = model.log_ratio(queries, spellings, rows, columns)
            kept = scores > _LEAST_SOUND
            whole = np.full(kept.sum(), asked is ids)
            yield {"source": asked[rows[kept]], "target": native[columns[kept]], "score": scores[kept], "whole": whole}

    return map_partitions(spread(profiles.select("row"), "row"), look_up, _SOUNDS)


@stage(_SIGNALS)
def signals(
    profiles: DataFrame,
    sounds: DataFrame,
    articles: DataFrame,
    evidence: Evidence,
    feedback: Feedback,
    ranker: Ranker,
    keep: int,
) -> DataFrame:
    """Join each source's profile, sound-alikes and shared articles, and keep its likeliest few candidates."""
    sources, targets = len(evidence.source), len(evidence.target)
    margins = placed(collect(articles.where(F.col("row") == sources).withColumn("row", F.lit(0))), (1, targets + 1))
    scorer = Signals(evidence, feedback, margins.toarray().ravel() / _TYPICAL_WEIGHT)
    shared = profiles.sparkSession.sparkContext.broadcast(scorer)

    def measure(rows: pa.RecordBatch) -> Iterator[Columns]:
        scorer = shared.value
        batch = Batch(
            rows["row"].to_numpy(),
            unpacked(rows, scorer.evidence.source_layout.width),
            matrix_of(rows["with"], rows["shared"], targets + 1) / _TYPICAL_WEIGHT,
            Ragged.of(rows["alike"]).counts(targets),
        )
        places, target, measures = scorer.measure(batch)
        source, measures = batch.ids[places], {name: values.astype(np.float32) for name, values in measures.items()}
        features = pair_features(scorer.evidence.source, scorer.evidence.target, source, target, measures)
        odds = log_odds(ranker.alone, features)
        order = np.lexsort((target, -odds.round(4), places))
        kept = order[ranks_within(places[order]) < keep]
        yield {
            "source": source[kept],
            "target": target[kept],
            "lenders": scorer.lenders(batch, places[kept], target[kept]).to_arrow(),
            **judged_alone(ranker, {name: values[kept] for name, values in features.items()}),
            **{name: measures[name][kept] for name in MEASURES},
        }

    alike = sounds.groupBy(F.col("source").alias("row")).agg(F.collect_list("target").alias("alike"))
    rows = profiles.join(alike, "row", "left").join(articles.toDF("row", "with", "shared"), "row", "left")
    return map_batches(spread(rows, "row"), measure, _SIGNALS)
