"""How the corpus itself spells its names, where reading converted it to another script."""

from collections import Counter
from collections.abc import Iterator

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.readers.corpus.documents import as_written

_MENTIONS = ("mention_name", "mention_start", "mention_end")
_COUNTS = "name_id int, written string, mentions long"


@stage("name string, written string")
def written_names(documents: DataFrame, names: DataFrame, texts: DataFrame) -> DataFrame:
    """List the names whose commonest spelling is not the name itself, which wins a tie."""

    def count(batch: pa.RecordBatch) -> Iterator[Columns]:
        ids, starts, ends = (Ragged.of(batch[column]) for column in _MENTIONS)
        texts, written = batch["text"].to_pylist(), batch["written"].to_pylist()
        spans = zip(ids.rows().tolist(), starts.values.tolist(), ends.values.tolist(), strict=True)
        spellings = (as_written(texts[row][start:end], written[row][start:end]) for row, start, end in spans)
        counts = Counter(zip(ids.values.tolist(), spellings, strict=True))
        yield {
            "name_id": [name_id for name_id, _ in counts],
            "written": [spelling for _, spelling in counts],
            "mentions": list(counts.values()),
        }

    converted = texts.where(F.col("written").isNotNull()).select("doc", "text", "written")
    counts = map_batches(documents.select("doc", *_MENTIONS).join(converted, "doc", "inner"), count, _COUNTS)
    others = (
        counts.groupBy("name_id", "written")
        .agg(F.sum("mentions").alias("mentions"))
        .join(names.select("name_id", "name", "count"), "name_id", "inner")
        .where(F.col("written") != F.col("name"))
    )
    best = others.groupBy("name", "count").agg(
        F.min(F.struct((-F.col("mentions")).alias("rank"), "written", "mentions")).alias("best"),
        F.sum("mentions").alias("respelled"),
    )
    return best.where(F.col("best.mentions") > F.col("count") - F.col("respelled")).select("name", "best.written")
