"""Documents from the user's files and tables."""

import datetime
import hashlib
from collections.abc import Iterator

import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.languages import Language
from crossnym.storage.frames import Columns, map_batches
from crossnym.storage.workspace import stage

RECORDS = (
    "part string, record long, doc long, id string, date date, pair_id string, text string, "
    "spans array<struct<start:int,end:int,type:string>>"
)


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "big", signed=True)


@stage(RECORDS, version=0)
def read_documents(rows: DataFrame, language: Language) -> DataFrame:
    def prepare(batch: pa.RecordBatch) -> Iterator[Columns]:
        raw = batch.to_pydict()
        pairs = zip(raw["title"], raw["text"], strict=True)
        texts = [language.normalise("\n".join(filter(None, pair))) for pair in pairs]
        yield raw | {
            "doc": [_hash(text) for text in texts],
            "id": [given or str(_hash(text)) for given, text in zip(raw["id"], texts, strict=True)],
            "date": [datetime.date.fromisoformat(day[:10]) if day else None for day in raw["date"]],
            "text": texts,
            "spans": [None] * len(texts),
        }

    return map_batches(rows, prepare, RECORDS)
