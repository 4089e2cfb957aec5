"""What ties a lexicon to the user's documents: the mentions of its entities."""

from collections.abc import Iterator
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.run import Corpus, Mined, Run
from crossnym.corpus.stages.mentions import count_mentions
from crossnym.engine.frames import Columns, distribute, map_batches
from crossnym.engine.schemas import arrow_schema
from crossnym.output.entities import MENTIONS, Entities
from crossnym.readers.decisions import Review


def mentions(run: Run, mined: Mined, lexicon: pa.Table, review: Review) -> DataFrame:
    """Return a row for each document, each name in it, and each entity that the name means there."""
    sides, rows = [], lexicon.select([name for name in Entities.COLUMNS if name in lexicon.column_names]).to_pylist()
    for at, (side, corpus) in enumerate(zip(run.sides, mined.corpora, strict=True)):
        if corpus is None:
            run.warn(f"This method finds no names in the {side.role} corpus, so the mentions lack that side.")
            continue
        found = mined.mentions[at].value if mined.mentions else _unresolved(run, corpus, side.role)
        placed = found.join(corpus.texts.value.select("doc", "file"), "doc", "inner")
        sides.append(_labelled(placed, side.role, Entities(rows, side.role, review.verdicts, bool(mined.mentions))))
    return reduce(DataFrame.union, sides or [distribute(run.spark, arrow_schema(MENTIONS).empty_table(), MENTIONS)])


def _unresolved(run: Run, corpus: Corpus, role: str) -> DataFrame:
    counted = run.stage(count_mentions, corpus.documents, label=role).value
    named = counted.join(F.broadcast(corpus.names.value.select("name_id", "name")), "name_id", "inner")
    return named.withColumn("entity_id", F.lit(None).cast("long"))


def _labelled(found: DataFrame, role: str, entities: Entities) -> DataFrame:
    shared = found.sparkSession.sparkContext.broadcast(entities)

    def label(batch: pa.RecordBatch) -> Iterator[Columns]:
        rows = list(shared.value.labelled(zip(batch["name"].to_pylist(), batch["entity_id"].to_pylist(), strict=True)))
        kept = batch.take(pa.array([place for place, _, _ in rows], pa.int64()))
        yield {
            **{name: kept[name] for name in ("date", "name", "count", "file", "document_digest")},
            "side": [role] * len(rows),
            "document_id": kept["id"],
            "entity_id": [entity for _, entity, _ in rows],
            "entity_key": [shared.value.keys.get(entity) for _, entity, _ in rows],
            "extent": [extent for _, _, extent in rows],
        }

    return map_batches(found.withColumn("document_digest", F.lower(F.lpad(F.hex("doc"), 16, "0"))), label, MENTIONS)
