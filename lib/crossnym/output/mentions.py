"""What ties a lexicon to the user's documents: the mentions of its entities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.run import Corpus, Mined, Run
from crossnym.corpus.stages.mentions import count_mentions
from crossnym.engine.frames import Columns, distribute, map_batches
from crossnym.engine.schemas import arrow_schema
from crossnym.output.layout import ENTITY_KEY
from crossnym.readers.decisions import Review

_MENTIONS = (
    "side string, document_id string, date date, entity_id long, name string, count int, entity_key string, "
    "extent string, file string, document_digest string"
)


class _Entities:
    """What a lexicon says of one side's names."""

    def __init__(self, lexicon: pa.Table, role: str, review: Review, is_resolved: bool) -> None:
        rows = lexicon.select(["source", "target", "entity_id", ENTITY_KEY, "extent"]).to_pylist()
        self.keys = {row["entity_id"]: row[ENTITY_KEY] for row in rows}
        bearers, trusted = defaultdict(set), set()
        for row in rows:
            bearers[row[role]].add(row["entity_id"])
            if not is_resolved or review.verdicts.get((row["source"], row["target"])):
                trusted.add(row[role])
        self.by_name = {name: min(own) if len(own) == 1 and name in trusted else None for name, own in bearers.items()}
        """The entity of a mention that the method has not resolved. A name of several entities has none."""
        self.whole = {(row[role], row["entity_id"]) for row in rows if role == "source" or row["extent"] == "full"}

    def labelled(self, mentions: Iterable[tuple[str, int | None]]) -> Iterator[tuple[int, int | None, str | None]]:
        """Yield the place, the entity and the extent of each mention of the lexicon's entities or names."""
        for place, (name, resolved) in enumerate(mentions):
            entity = resolved if resolved in self.keys else self.by_name.get(name)
            if entity is not None:
                yield place, entity, "full" if (name, entity) in self.whole else "partial"
            elif name in self.by_name:
                yield place, None, None


def mentions(run: Run, mined: Mined, lexicon: pa.Table, review: Review) -> DataFrame:
    """Return a row for each document, each name in it, and each entity that the name means there."""
    sides = []
    for at, (side, corpus) in enumerate(zip(run.sides, mined.corpora, strict=True)):
        if corpus is None:
            run.warn(f"This method finds no names in the {side.role} corpus, so the mentions lack that side.")
            continue
        found = mined.mentions[at].value if mined.mentions else _unresolved(run, corpus, side.role)
        placed = found.join(corpus.texts.value.select("doc", "file"), "doc", "inner")
        sides.append(_labelled(placed, side.role, _Entities(lexicon, side.role, review, bool(mined.mentions))))
    return reduce(DataFrame.union, sides or [distribute(run.spark, arrow_schema(_MENTIONS).empty_table(), _MENTIONS)])


def _unresolved(run: Run, corpus: Corpus, role: str) -> DataFrame:
    counted = run.stage(count_mentions, corpus.documents, label=role).value
    named = counted.join(F.broadcast(corpus.names.value.select("name_id", "name")), "name_id", "inner")
    return named.withColumn("entity_id", F.lit(None).cast("long"))


def _labelled(found: DataFrame, role: str, entities: _Entities) -> DataFrame:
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

    return map_batches(found.withColumn("document_digest", F.lower(F.lpad(F.hex("doc"), 16, "0"))), label, _MENTIONS)
