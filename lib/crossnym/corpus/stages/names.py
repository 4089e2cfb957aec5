"""From tagged documents to a settled list of names. Every count is combined inside its partition first."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import marked_text, tokenised
from crossnym.engine.frames import Columns, collect, map_groups, map_partitions
from crossnym.engine.stage import driver_stage, stage
from crossnym.errors import SetupError
from crossnym.models.names import Recipe, corpus_wide, finder
from crossnym.models.names.base import Occurrences, Verdict

_VERDICTS = "name string, confidence double, per double, loc double, org double, ambiguous boolean, spelling string"
_SUMS = "block int, sums binary"
_CANDIDATES_IN_A_BLOCK = 1 << 15


@stage("name string, count long")
def propose_names(annotated: DataFrame, recipe: Recipe, min_count: int, room: int | None) -> DataFrame:
    """List the strings that looked like a name at least `min_count` times, and at most `room` + 1 of them."""

    def count(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        for names, counts in corpus_wide.proposals(finder(recipe), tokenised(batches, finder(recipe))):
            yield {"name": names, "count": counts}

    counts = map_partitions(marked_text(annotated), count, "name string, count long")
    found = counts.groupBy("name").agg(F.sum("count").alias("count")).where(F.col("count") >= min_count)
    return found if room is None else found.orderBy(F.desc("count"), "name").limit(room + 1)


def fitting_count(proposed: pa.Table, min_count: int, room: int | None) -> int:
    """Raise the least count just so far that the strings which reach it have room."""
    return min_count if room is None or len(proposed) <= room else int(proposed["count"].to_numpy().min()) + 1


@driver_stage(_VERDICTS)
def settle_names(annotated: DataFrame, proposed: pa.Table, recipe: Recipe) -> Columns:
    """Survey every occurrence of the proposed strings on the executors, and judge the sums on the driver."""
    candidates = sorted(proposed["name"].to_pylist())
    verdicts = corpus_wide.settle(finder(recipe), candidates, _surveyed(annotated, candidates, recipe))
    plain = {field: [getattr(verdict, field) for verdict in verdicts] for field in Verdict._fields}
    return plain | {kind: [float(own[at]) for own in plain["votes"]] for at, kind in enumerate(("per", "loc", "org"))}


@driver_stage(", ".join(["name string", *(f"{field} int" for field in Occurrences._fields)]))
def survey_strings(annotated: DataFrame, strings: list[str], recipe: Recipe) -> Columns:
    """Count the `Occurrences` of some distinct strings, whether or not they lie inside a longer name."""
    return {"name": strings, **corpus_wide.columns(_surveyed(annotated, strings, recipe))}


def _surveyed(annotated: DataFrame, candidates: list[str], recipe: Recipe) -> np.ndarray:
    width, size = corpus_wide.SURVEY_WIDTH, _CANDIDATES_IN_A_BLOCK

    def survey(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        sums = corpus_wide.survey(finder(recipe), candidates, tokenised(batches, finder(recipe)))
        for start in range(0, len(candidates), size):
            yield {"block": [start // size], "sums": [sums[:, start : start + size].tobytes()]}

    def add(group: pa.Table) -> Iterator[Columns]:
        total = sum((np.frombuffer(part.as_buffer(), np.int32) for part in group["sums"]), np.zeros(1, np.int32))
        yield {"block": group["block"][:1], "sums": [total.tobytes()]}

    blocks = collect(map_groups(map_partitions(marked_text(annotated), survey, _SUMS), "block", add, _SUMS))
    parts = [np.frombuffer(block, np.int32).reshape(width, -1) for block in blocks.sort_by("block")["sums"].to_pylist()]
    return np.hstack(parts) if parts else np.zeros((width, len(candidates)), np.int32)


def within_limit(proposed: pa.Table, limit: int, min_count: int) -> pa.Table:
    """Refuse more candidates than every executor is meant to hold."""
    if (count := len(proposed)) > limit:
        raise SetupError(
            f"{count:,} strings may be names, and names.max_candidates is {limit:,}. "
            f"Raise names.min_count above {min_count}, or raise the limit together with the memory."
        )
    return proposed


def verdicts_of(settled: pa.Table) -> list[Verdict]:
    """Return the settled names as every executor gets them, in the order of their spellings."""
    rows = zip(*(column.to_pylist() for column in settled.columns), strict=True)
    return [Verdict(name, confidence, (per, loc, org), *rest) for name, confidence, per, loc, org, *rest in rows]
