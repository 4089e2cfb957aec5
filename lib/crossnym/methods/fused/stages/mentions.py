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
from crossnym.methods.fused.entities.resolution import STRANGER, Backgrounds, Mentions, Resolver, outermost
from crossnym.methods.fused.sides.contexts import postings_each

RESOLVED = "doc long, id string, date date, name_id int, entity int, count int"
_MENTIONS = ("mention_name", "mention_start", "mention_end", "mention_inside")
_TERMS = 200  # of an entity's topic, if the entities are few enough
_WEEKS = 1 << 13
"""Weeks are counted from 1970 in a circle of this many, which is over 150 years. The last stands for no date."""


def backgrounds(
    documents: DataFrame,
    topics: tuple[DataFrame, DataFrame],
    anchors: tuple[np.ndarray, np.ndarray],
    shape: tuple[int, int],
) -> Backgrounds:
    """Describe each entity by one of its names. `anchors` give each side's names the entity that they describe, or -1.

    `shape` is the number of entities and of terms. The weeks are those of the source's `documents`.
    """
    most = postings_each(sum(int((own >= 0).sum()) for own in anchors), _TERMS)
    shared = documents.sparkSession.sparkContext.broadcast(anchors)

    def of_side(side: int) -> DataFrame:
        def cut(batch: pa.RecordBatch) -> Iterator[Columns]:
            entities = shared.value[side][batch["row"].to_numpy()]
            yield packed(entities[entities >= 0], single(pruned(unpacked(batch, shape[1])[entities >= 0], most)))

        return map_batches(topics[side], cut, FLOAT_ROWS)

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        names, always = Ragged.of(batch["mention_name"]), sparse.csr_array(np.ones((len(batch), 1), np.int32))
        held = presence(names._replace(values=shared.value[0][names.values]), shape[0])
        return sparse.hstack([held, always], format="csr").T.tocsr() @ selector(weeks_of(batch), _WEEKS)

    dated = documents.where(F.col("date").isNotNull()).select("date", "mention_name")
    weekly = placed(collect(summed_rows(dated, count, _WEEKS)), (shape[0] + 1, _WEEKS))
    nearby = weekly @ sparse.diags_array([1.0, 1.0, 1.0], offsets=[-1, 0, 1], shape=(_WEEKS, _WEEKS), format="csr")
    totals = weekly.sum(axis=1)
    volume = nearby[[-1]].toarray().ravel() / max(totals[-1], 1)
    return Backgrounds(
        placed(collect(of_side(0).union(of_side(1))), shape), single(pruned(nearby[:-1], most)), totals[:-1], volume
    )


def weeks_of(batch: pa.RecordBatch) -> np.ndarray:
    days = batch["date"].cast(pa.int32())
    return np.where(days.is_valid().to_numpy(False), days.fill_null(0).to_numpy() // 7 % (_WEEKS - 2), _WEEKS - 1)


def resolved_mentions(documents: DataFrame, resolver: Resolver) -> DataFrame:
    """Give a row for each document, each name in it, and each entity that the name means there."""
    shared = documents.sparkSession.sparkContext.broadcast(resolver)

    def resolve(batch: pa.RecordBatch) -> Iterator[Columns]:
        own: Resolver = shared.value
        names, starts, ends, inside = (Ragged.of(batch[column]) for column in _MENTIONS)
        articles, known = names.rows(), np.flatnonzero(own.senses.known[names.values])
        kept = known[outermost(articles[known], starts.values[known], ends.values[known])]
        mentions = Mentions(articles[kept], names.values[kept].astype(np.int64), inside.values[kept])
        entities = own.entities(mentions, own.projection.vectors(Ragged.of(batch["words"]), names), weeks_of(batch))
        cases, case = np.unique(pair_keys(mentions.article, mentions.name), return_inverse=True)
        found, counts = np.unique(pair_keys(case, entities - STRANGER), return_counts=True)
        rows, name_ids = pairs_of(cases[pairs_of(found)[0]])
        columns = {"name_id": name_ids, "entity": pairs_of(found)[1] + STRANGER, "count": counts}
        yield {**{name: batch[name].take(rows) for name in ("doc", "id", "date")}, **columns}

    return map_batches(documents.select("doc", "id", "date", "words", *_MENTIONS), resolve, RESOLVED)
