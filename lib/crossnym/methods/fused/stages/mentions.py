"""Resolving the mentions of one side, article by article."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_batches
from crossnym.engine.sparse_rows import FLOAT_ROWS, packed, placed, selector, summed_rows, unpacked
from crossnym.kernels.cooccurrence import presence
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged, single
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.entities.resolution import STRANGER, WEEKS, Backgrounds, Resolver, weeks_of
from crossnym.methods.fused.sides.contexts import postings_each
from crossnym.models.names.linker import Linked

RESOLVED = "doc long, id string, date date, name_id int, entity int, count int"
_TERMS = 200  # of an entity's topic, if the entities are few enough


def backgrounds(
    documents: DataFrame,
    topics: tuple[DataFrame, DataFrame],
    anchors: tuple[np.ndarray, np.ndarray],
    leaders: np.ndarray,
    shape: tuple[int, int],
) -> Backgrounds:
    """Describe each entity. `anchors` give each side's leaders the entity that they describe, or -1.

    `shape` is the number of entities and of terms. The weeks are those of the source's `documents` and `leaders`.
    """
    most = postings_each(sum(int((own >= 0).sum()) for own in anchors), _TERMS)
    shared = documents.sparkSession.sparkContext.broadcast((*anchors, anchors[0][leaders]))

    def of_side(side: int) -> DataFrame:
        def cut(batch: pa.RecordBatch) -> Iterator[Columns]:
            entities = shared.value[side][batch["row"].to_numpy()]
            yield packed(entities[entities >= 0], single(pruned(unpacked(batch, shape[1])[entities >= 0], most)))

        return map_batches(topics[side], cut, FLOAT_ROWS)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        names, always = Ragged.of(batch["mention_name"]), sparse.csr_array(np.ones((len(batch), 1), np.int32))
        held = presence(names.mapped(shared.value[2]), shape[0])
        return sparse.hstack([held, always], format="csr").T.tocsr() @ selector(weeks_of(batch["date"]), WEEKS)

    dated = documents.where(F.col("date").isNotNull()).select("date", "mention_name")
    weekly = placed(collect(summed_rows(dated, count, WEEKS)), (shape[0] + 1, WEEKS))
    nearby = weekly @ sparse.diags_array([1.0, 1.0, 1.0], offsets=[-1, 0, 1], shape=(WEEKS, WEEKS), format="csr")
    totals = weekly.sum(axis=1)
    volume = nearby[[-1]].toarray().ravel() / max(totals[-1], 1)
    return Backgrounds(
        placed(collect(of_side(0).union(of_side(1))), shape), single(pruned(nearby[:-1], most)), totals[:-1], volume
    )


def resolved_mentions(documents: DataFrame, resolver: Resolver) -> DataFrame:
    """Give a row for each document, each name in it, and each entity that the name means there."""
    shared = documents.sparkSession.sparkContext.broadcast(resolver)

    def resolve(batch: pa.RecordBatch) -> Iterator[Columns]:
        linked = Linked(*(Ragged.of(batch[column]) for column in Linked._fields))
        mentions = shared.value.resolved(linked, batch["date"])
        cases, case = np.unique(pair_keys(mentions.article, mentions.name), return_inverse=True)
        found, counts = np.unique(pair_keys(case, mentions.entity - STRANGER), return_counts=True)
        rows, name_ids = pairs_of(cases[pairs_of(found)[0]])
        columns = {"name_id": name_ids, "entity": pairs_of(found)[1] + STRANGER, "count": counts}
        yield {**{name: batch[name].take(rows) for name in ("doc", "id", "date")}, **columns}

    return map_batches(documents.select("doc", "id", "date", *Linked._fields), resolve, RESOLVED)
