"""RC: how alike the documents are that hold a source edge and those that hold a target edge."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_batches, map_groups, partition_count
from crossnym.engine.sparse_rows import cells_of, summed_vector, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.association import associated
from crossnym.kernels.cooccurrence import edge_keys, edges_present, presence
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.similarity import paired_dots, scaled_rows, squared
from crossnym.models.senses import Senses
from crossnym.settings.holistic import Association

_BAGS = "group int, role string, edges array<long>, columns binary, counts binary, length int"
_COSINES = "source_edge long, target_edge long, cosine double"
_EDGES_AT_ONCE = 512
_TARGET_EDGES_IN_A_GROUP = 10_000


class Relations(NamedTuple):
    """One side's documents and edges."""

    documents: DataFrame
    edges: DataFrame
    name_count: int


@dataclass(frozen=True)
class _Space:
    """What a task needs to weigh one side's edge vectors."""

    senses: sparse.csr_array
    word_totals: np.ndarray
    measure: Association

    def unit_vectors(
        self, edge_documents: sparse.csr_array, bags: sparse.csr_array, lengths: np.ndarray
    ) -> Iterator[sparse.csr_array]:
        """Weigh (edge × document)·(document × word), some edges at a time, to length 1 once split into senses."""
        split = self.senses.power(2).sum(axis=1)
        for first in range(0, edge_documents.shape[0], _EDGES_AT_ONCE):
            some = edge_documents[first : first + _EDGES_AT_ONCE]
            vectors = associated(self.measure, some @ bags, self.word_totals, some @ lengths)
            yield scaled_rows(vectors, np.sqrt(squared(vectors) @ split))


@stage(_COSINES)
def relation_cosines(
    edge_pairs: DataFrame, source: Relations, target: Relations, senses: Senses, measure: Association
) -> DataFrame:
    """Compare the context vectors of each `source_edge` and its `target_edge`.

    An edge's vector has thousands of words, so none is stored or shuffled: the edge pairs are dealt into groups,
    each group is sent the bags of the documents that hold its edges, and it builds the vectors where it uses them.
    """
    pairs = edge_pairs.select("source_edge", "target_edge")
    groups = max(partition_count(pairs), pairs.select("target_edge").distinct().count() // _TARGET_EDGES_IN_A_GROUP)
    pairs = pairs.withColumns({"group": F.pmod(F.hash("target_edge"), F.lit(groups)), "role": F.lit("pair")})
    sides = {"source": (source, senses.source), "target": (target, senses.target)}
    rows, spaces = pairs, {}
    for role, (side, space) in sides.items():
        wanted = collect(pairs.select(F.col(f"{role}_edge").alias("edge"), "group").distinct())
        rows = rows.unionByName(_bags(side, role, wanted, groups, space), allowMissingColumns=True)
        spaces[role] = _Space(space, _word_totals(side, space.shape[0]), measure)
    shared = pairs.sparkSession.sparkContext.broadcast(spaces)
    return map_groups(rows, "group", lambda group: _cosines(group, **shared.value), _COSINES)


def _word_totals(side: Relations, width: int) -> np.ndarray:
    """Sum all edges' counts without building them: a document's words count once for each edge that it holds."""
    ends = collect(side.edges, bounded=True)
    keys = np.sort(edge_keys(ends["first"].to_numpy(), ends["second"].to_numpy()))
    shared, names = side.edges.sparkSession.sparkContext.broadcast(keys), side.name_count

    def count(batch: pa.RecordBatch) -> np.ndarray:
        held = edges_present(presence(Ragged.of(batch["mention_name"]), names), shared.value)
        return np.diff(held.indptr).astype(np.int64) @ Ragged.of(batch["words"]).counts(width)

    return summed_vector(side.documents.select("words", "mention_name"), count, width)


def _bags(side: Relations, role: str, wanted: pa.Table, groups: int, senses: sparse.csr_array) -> DataFrame:
    """Address each document's dictionary words to the groups that want one of its edges."""
    keys, places = np.unique(wanted["edge"].to_numpy(), return_inverse=True)
    edges_of_group = [np.sort(places[wanted["group"].to_numpy() == group]) for group in range(groups)]
    translated = np.diff(senses.indptr) > 0
    shared, names = side.edges.sparkSession.sparkContext.broadcast((keys, edges_of_group, translated)), side.name_count

    def address(batch: pa.RecordBatch) -> Iterator[Columns]:
        keys, edges_of_group, translated = shared.value
        held = edges_present(presence(Ragged.of(batch["mention_name"]), names), keys)
        bags = Ragged.of(batch["words"]).counts(len(translated))
        lengths = bags.sum(axis=1)
        bags.data *= translated[bags.indices]
        bags.eliminate_zeros()
        for group, edges in enumerate(edges_of_group):
            own = held[:, edges]
            sent = np.flatnonzero(np.diff(own.indptr))
            own = own[sent]
            address = {"group": np.full(len(sent), group), "role": [role] * len(sent)}
            own_keys = Ragged(own.indptr, keys[edges][own.indices]).to_arrow()
            yield {**address, "edges": own_keys, **cells_of(bags[sent]), "length": lengths[sent]}

    return map_batches(side.documents.select("words", "mention_name"), address, _BAGS)


def _cosines(group: pa.Table, source: _Space, target: _Space) -> Iterator[Columns]:
    pairs = group.filter(pc.field("role") == "pair").sort_by("source_edge")
    source_keys, rows = np.unique(pairs["source_edge"].to_numpy(), return_inverse=True)
    target_keys, columns = np.unique(pairs["target_edge"].to_numpy(), return_inverse=True)
    chunks = target.unit_vectors(*_received(group, "target", target_keys, target))
    targets = sparse.vstack(list(chunks), format="csr")
    translation = (source.senses @ target.senses.T).tocsr()
    cosines = np.zeros(len(pairs))
    for chunk, vectors in enumerate(source.unit_vectors(*_received(group, "source", source_keys, source))):
        first = chunk * _EDGES_AT_ONCE
        own = slice(*np.searchsorted(rows, [first, first + _EDGES_AT_ONCE]))
        cosines[own] = paired_dots(vectors, targets, rows[own] - first, columns[own], translation)
    yield {"source_edge": pairs["source_edge"], "target_edge": pairs["target_edge"], "cosine": cosines}


def _received(
    group: pa.Table, role: str, keys: np.ndarray, space: _Space
) -> tuple[sparse.csr_array, sparse.csr_array, np.ndarray]:
    documents = group.filter(pc.field("role") == role)
    offsets, held = Ragged.of(documents["edges"])
    edge_documents = Ragged(offsets, np.searchsorted(keys, held)).counts(len(keys)).T.tocsr()
    return edge_documents, unpacked(documents, len(space.word_totals)), documents["length"].to_numpy().astype(np.int64)
