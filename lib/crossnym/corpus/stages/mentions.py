"""Which documents mention each name, and when. Neither depends on the lexicon, so another threshold reuses both."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged

_MENTIONS = "doc long, document_id string, date date, name_id int, count int"
_DATES = "name_id int, first_seen date, last_seen date"
_ID_BITS = 32


@stage(_MENTIONS)
def count_mentions(documents: DataFrame) -> DataFrame:
    """Give a row for each name in each document."""

    def count(batch: pa.RecordBatch) -> Iterator[Columns]:
        mentions = Ragged.of(batch["mention_name"])
        cells, counts = np.unique((mentions.rows() << _ID_BITS) | mentions.values, return_counts=True)
        rows, names = np.divmod(cells, 1 << _ID_BITS)
        yield {
            "doc": batch["doc"].take(rows),
            "document_id": batch["id"].take(rows),
            "date": batch["date"].take(rows),
            "name_id": names,
            "count": counts,
        }

    return map_batches(documents.select("doc", "id", "date", "mention_name"), count, _MENTIONS)


@stage(_DATES)
def date_names(documents: DataFrame) -> DataFrame:
    """Give a row for each name that a dated document mentions."""

    def span(batch: pa.RecordBatch) -> Iterator[Columns]:
        mentions = Ragged.of(batch["mention_name"])
        dated = pa.table({"name_id": mentions.values, "date": batch["date"].take(mentions.rows())})
        spans = dated.group_by("name_id", use_threads=False).aggregate([("date", "min"), ("date", "max")])
        yield {"name_id": spans["name_id"], "first_seen": spans["date_min"], "last_seen": spans["date_max"]}

    spans = map_batches(documents.where(F.col("date").isNotNull()).select("date", "mention_name"), span, _DATES)
    return spans.groupBy("name_id").agg(F.min("first_seen").alias("first_seen"), F.max("last_seen").alias("last_seen"))
