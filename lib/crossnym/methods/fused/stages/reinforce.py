"""What speaks for a pair from outside it: the pairs that its names' neighbours form, and the topics of its articles."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.reinforce import SUPPORTS, Rounds, Variant, settled_gains
from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.shards import compared_in_shards, dots_of_pairs, stacked, stored_shards, with_partners
from crossnym.engine.sparse_rows import FLOAT_ROWS, packed, summed_rows, unpacked
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.kernels.cooccurrence import presence
from crossnym.kernels.pairs import cells
from crossnym.kernels.ragged import Ragged, reweighed, single
from crossnym.kernels.similarity import scaled_rows, unit_rows
from crossnym.kernels.topk import DIGITS, pruned
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.sides.profiles import Layout

TOLERANCE = 0.02
"""A lender that just passes θ moves a score by λθ/2, and some lender always does."""
VARIANT = Variant(threshold=0.2, relation_weight=0.5)
_WEIGHT = 0.15
"""λ, as Kim et al. have it."""
_INITIAL = "source int, target int, score double"
_NEIGHBOURS = 30  # of each name, the strongest
_TOPIC_TERMS = 200
_STEPS = 1000  # weights are summed as whole numbers, so that the order does not matter
_SUPPORT = (
    "source int, target int, support float, topic float, source_supporters array<int>, target_supporters array<int>"
)


@stage_of_tables(pairs=_SUPPORT, moves="moves array<double>")
def reinforce_pairs(
    tables: Tables,
    hopeful: pa.Table,
    profiles: tuple[DataFrame, DataFrame],
    layouts: tuple[Layout, Layout],
    topics: tuple[DataFrame, DataFrame],
    most_rounds: int,
) -> None:
    """Let the pairs of entities that have a chance lend support to each other, in the rounds of `holistic`.

    `hopeful` is R⁰: the best chance that two of their names have by their own evidence.
    `moves` is how far any score moved in each round.
    """
    initial, gains, moves = tables.keep(hopeful, _INITIAL), None, []
    if most_rounds:
        sources, targets, scores = (hopeful[name].to_numpy() for name in ("source", "target", "score"))
        able = _WEIGHT + (1 - _WEIGHT) * scores >= VARIANT.threshold - 10**-DIGITS
        lenders = sparse.csr_array(
            (able[able], (sources[able], targets[able])), shape=(layouts[0].names, layouts[1].names)
        )
        lending = tables.keep(neighbour_pairs(initial, lenders, profiles, layouts), SUPPORTS)
        gains, (progress,) = settled_gains(tables, initial, lending, Rounds(_WEIGHT, most_rounds, TOLERANCE), [VARIANT])
        moves = progress.moves
    tables.write("pairs", support(initial, gains, topics, layouts[1].width))
    tables.write("moves", {"moves": [moves]})


def neighbour_pairs(
    initial: DataFrame, lenders: sparse.csr_array, profiles: tuple[DataFrame, DataFrame], layouts: tuple[Layout, Layout]
) -> DataFrame:
    """List which of the `lenders` may lend to which pair. `relation` is 1 if both are their names' first neighbours."""
    shared, shards = initial.sparkSession.sparkContext.broadcast(lenders), stored_shards(profiles[1])
    source_links, target_links = map(_strongest_neighbours, profiles, layouts)

    def hold(blocks: Iterator[sparse.csr_array]) -> sparse.csr_array:
        return stacked(map(_by_the_strongest, blocks))

    def lent(batch: pa.RecordBatch, theirs: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> Columns:
        own, lenders = _by_the_strongest(unpacked(batch, layouts[0].names)), shared.value
        links = Ragged(own.indptr, own.indices).places(rows)
        reached = Ragged(lenders.indptr, lenders.indices).places(own.indices[links.values])
        pairs, places, targets = (
            links.rows()[reached.rows()],
            links.values[reached.rows()],
            lenders.indices[reached.values],
        )
        relation = own.data[places] * cells(theirs, columns[pairs], targets)
        kept = relation > 0
        return {
            "source": batch["row"].take(rows[pairs[kept]]),
            "target": batch["partners"].flatten().take(pairs[kept]),
            "source_neighbour": own.indices[places[kept]],
            "target_neighbour": targets[kept],
            "relation": relation[kept],
        }

    asking = with_partners(initial.select("source", "target"), source_links, shards)
    return compared_in_shards(asking, target_links, (shards, layouts[1].names), hold, lent, SUPPORTS)


def _strongest_neighbours(profiles: DataFrame, layout: Layout) -> DataFrame:
    def strongest(batch: pa.RecordBatch) -> Iterator[Columns]:
        yield packed(batch["row"].to_numpy(), pruned(layout.split(unpacked(batch, layout.width))[1], _NEIGHBOURS))

    return map_batches(profiles, strongest, FLOAT_ROWS)


def _by_the_strongest(names: sparse.csr_array) -> sparse.csr_array:
    return scaled_rows(names, names.max(axis=1).toarray().ravel())


@stage(FLOAT_ROWS)
def find_topics(documents: DataFrame, projection: Projection, leaders: np.ndarray) -> DataFrame:
    """Give each entity the weightiest terms of all its articles. Names whose leader is -1 are passed over."""
    shared, width = documents.sparkSession.sparkContext.broadcast((projection, leaders)), projection.words.shape[1]

    def count(batch: pa.RecordBatch) -> sparse.csr_array:
        projection, leaders = shared.value
        names = Ragged.of(batch["mention_name"])
        held = presence(names.mapped(leaders), len(leaders))
        vectors = projection.vectors(Ragged.of(batch["words"]), names)
        return held.T.tocsr() @ reweighed(vectors, np.ceil(_STEPS * vectors.data.round(6)).astype(np.int32))

    def weigh(sums: sparse.csr_array) -> sparse.csr_array:
        return single(unit_rows(pruned(sums, _TOPIC_TERMS).sorted_indices()))

    return summed_rows(documents.select("words", "mention_name"), count, width, weigh)


def support(initial: DataFrame, gains: DataFrame | None, topics: tuple[DataFrame, DataFrame], width: int) -> DataFrame:
    """Give each hopeful pair what its neighbours lent it, and the cosine of its names' topics."""
    found = dots_of_pairs(initial.select("source", "target"), *topics, width).toDF("source", "target", "topic")
    if gains is None:
        nobody = F.array().cast("array<int>")
        return found.withColumns({"support": F.lit(0), "source_supporters": nobody, "target_supporters": nobody})
    return found.join(gains, ["source", "target"], "left").withColumn("support", F.coalesce("gain", F.lit(0.0)))
