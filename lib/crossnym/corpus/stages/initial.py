"""The first scores of the holistic method: E and EC, block by block, keeping each source's best."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, distribute, map_groups
from crossnym.engine.sparse_rows import best_of_each, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.similarity import block_similarity, spelling_similarity
from crossnym.kernels.topk import top_of_dense
from crossnym.models.senses import Senses
from crossnym.settings.holistic import Similarity

Evidence = Literal["E", "EC", "E×EC"]
PAIRS = "source int, target int, score double"
_RANGES = "e_low double, e_high double, ec_low double, ec_high double"


@dataclass(frozen=True)
class Nodes:
    """One side of the comparison."""

    ids: np.ndarray
    types: np.ndarray
    spellings: list[str]
    vectors: DataFrame


class Block(NamedTuple):
    sources: np.ndarray
    targets: np.ndarray
    e: np.ndarray
    ec: np.ndarray


@dataclass(frozen=True)
class Comparison:
    """Every pair of a source and a target node of one type."""

    source: Nodes
    target: Nodes
    senses: Senses
    similarity: Similarity
    block_size: int

    def map_blocks(self, function: Callable[[Block], Columns], schema: str) -> DataFrame:
        senses = self.source.vectors.sparkSession.sparkContext.broadcast(self.senses)
        measure = self.similarity

        def compare(rows: pa.Table) -> Iterator[Columns]:
            source, target = (rows.filter(pc.field("is_source") == side).sort_by("row") for side in (True, False))
            spaces = (senses.value.source, senses.value.target)
            left, right = (
                unpacked(s, space.shape[0]) @ space for s, space in zip((source, target), spaces, strict=True)
            )
            e = spelling_similarity(source["spelling"].to_pylist(), target["spelling"].to_pylist())
            ids = source["row"].to_numpy(), target["row"].to_numpy()
            yield function(Block(*ids, e, block_similarity(measure, left, right)))

        source_rows, target_rows = self._dealt()
        rows = _with_vectors(self.source, source_rows, True).union(_with_vectors(self.target, target_rows, False))
        return map_groups(rows, "block", compare, schema)

    def _dealt(self) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """Deal each side's nodes into hands, and return (node's place, block) for every meeting of two hands."""
        dealt: tuple[list[tuple[int, int]], list[tuple[int, int]]] = ([], [])
        typed = "ANY" not in self.source.types and "ANY" not in self.target.types
        block = 0
        for kind in sorted(set(self.source.types) & set(self.target.types)) if typed else [None]:
            sources, targets = (self._hands(side.types, kind) for side in (self.source, self.target))
            for source_hand in sources:
                for target_hand in targets:
                    for rows, hand in zip(dealt, (source_hand, target_hand), strict=True):
                        rows.extend((place, block) for place in hand.tolist())
                    block += 1
        return dealt

    def _hands(self, types: np.ndarray, kind: str | None) -> list[np.ndarray]:
        places = np.arange(len(types)) if kind is None else np.flatnonzero(types == kind)
        return np.array_split(places, ceil(len(places) / self.block_size)) if len(places) else []


def _with_vectors(nodes: Nodes, dealt: list[tuple[int, int]], is_source: bool) -> DataFrame:
    places, blocks = np.array(dealt, dtype=np.int64).reshape(-1, 2).T
    columns = {"row": nodes.ids[places], "block": blocks, "spelling": [nodes.spellings[place] for place in places]}
    rows = distribute(nodes.vectors.sparkSession, columns, "row int, block long, spelling string")
    return rows.join(nodes.vectors, "row", "left").withColumn("is_source", F.lit(is_source))


@stage(_RANGES)
def similarity_ranges(comparison: Comparison) -> DataFrame:
    """Find the least and greatest E and EC over all pairs, not only over those that will be kept."""

    def extremes(block: Block) -> Columns:
        return {
            "e_low": [block.e.min()],
            "e_high": [block.e.max()],
            "ec_low": [block.ec.min()],
            "ec_high": [block.ec.max()],
        }

    found = comparison.map_blocks(extremes, _RANGES)
    return found.agg(*((F.min if name.endswith("low") else F.max)(name).alias(name) for name in found.columns))


@stage(f"{PAIRS}, rank int, e double, ec double")
def initial_similarity(comparison: Comparison, ranges: DataFrame, evidence: Evidence, top_k: int) -> DataFrame:
    """Min-max normalise E and EC, and keep each source's best k by one of them or by their product (R⁰)."""
    e_low, e_high, ec_low, ec_high = ranges.collect()[0]

    def best(block: Block) -> Columns:
        e, ec = _min_max(block.e, e_low, e_high), _min_max(block.ec, ec_low, ec_high)
        rows, columns, scores = top_of_dense(e if evidence == "E" else ec if evidence == "EC" else e * ec, top_k)
        pairs = {"source": block.sources[rows], "target": block.targets[columns], "score": scores}
        return {**pairs, "e": e[rows, columns], "ec": ec[rows, columns]}

    return best_of_each(comparison.map_blocks(best, f"{PAIRS}, e double, ec double"), top_k)


def _min_max(values: np.ndarray, low: float, high: float) -> np.ndarray:
    """Where all values are equal they tell no pair from another, and become 1 so as to leave the product alone."""
    return (values - low) / (high - low) if high > low else np.ones_like(values)


@stage(f"{PAIRS}, depth int, e double, ec double")
def average_ranks(by_name: DataFrame, by_context: DataFrame) -> DataFrame:
    """Score the targets that stand in both rankings by 1 / their average rank. `depth` is the least M that has one."""
    context_ranks = by_context.select("source", "target", F.col("rank").alias("context_rank"))
    both = by_name.join(context_ranks, ["source", "target"], "inner")
    score, depth = 2 / (F.col("rank") + F.col("context_rank")), F.greatest("rank", "context_rank")
    return both.withColumns({"score": score, "depth": depth})
