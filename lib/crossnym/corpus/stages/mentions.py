"""Which documents mention each name. That does not depend on the lexicon, so another threshold reuses it."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged

_MENTIONS = "doc long, id string, date date, name_id int, count int"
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
            "id": batch["id"].take(rows),
            "date": batch["date"].take(rows),
            "name_id": names,
            "count": counts,
        }

    return map_batches(documents.select("doc", "id", "date", "mention_name"), count, _MENTIONS)
