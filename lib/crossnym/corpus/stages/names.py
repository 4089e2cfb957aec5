"""From tagged documents to a settled list of names. Every count is combined inside its partition first."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import marked_text, tokenised
from crossnym.engine.frames import Columns, collect, map_groups, map_partitions
from crossnym.engine.shards import shard_slices
from crossnym.engine.stage import stage
from crossnym.errors import SetupError
from crossnym.kernels.strings import Strings
from crossnym.models.names import Recipe, corpus_wide, finder
from crossnym.models.names.base import Occurrences, Verdict

_VERDICTS = "name string, confidence double, per double, loc double, org double, ambiguous boolean, spelling string"
_SUMS = "block int, sums binary"
_CANDIDATES_IN_A_BLOCK = 1 << 13
_BYTES_A_STRING = 650  # its counts, its share of the trie, and its spellings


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


@stage(_VERDICTS)
def settle_names(survey: pa.Table, recipe: Recipe) -> Columns:
    """Judge each string by its survey and those of its parts."""
    counted = {field: survey[field].to_numpy() for field in Occurrences._fields}
    verdicts = corpus_wide.settle(finder(recipe), survey["name"].to_pylist(), counted)
    plain = {field: [getattr(verdict, field) for verdict in verdicts] for field in Verdict._fields}
    return plain | {kind: [float(own[at]) for own in plain["votes"]] for at, kind in enumerate(("per", "loc", "org"))}


@stage(", ".join(["name string", *(f"{field} int" for field in Occurrences._fields)]))
def survey_strings(annotated: DataFrame, strings: Sequence[str], recipe: Recipe) -> Columns:
    """Count the `Occurrences` of some distinct strings, whether or not they lie inside a longer name.

    The text is read once for each shard of them.
    """
    shards = shard_slices(annotated.sparkSession, len(strings), _BYTES_A_STRING)
    parts = [_surveyed(annotated, Strings(islice(strings, own.start, own.stop)), recipe) for own in shards]
    return {"name": list(strings), **dict(zip(Occurrences._fields, np.hstack(parts), strict=True))}


def _surveyed(annotated: DataFrame, candidates: Strings, recipe: Recipe) -> np.ndarray:
    """Return a row for each field of `Occurrences`."""
    shared, size = annotated.sparkSession.sparkContext.broadcast(candidates), _CANDIDATES_IN_A_BLOCK

    def survey(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        sums = corpus_wide.survey(finder(recipe), list(shared.value), tokenised(batches, finder(recipe)))
        for start in range(0, sums.shape[1], size):
            yield {"block": [start // size], "sums": [sums[:, start : start + size].tobytes()]}

    def add(group: pa.Table) -> Iterator[Columns]:
        total = sum((np.frombuffer(part.as_buffer(), np.int32) for part in group["sums"]), np.zeros(1, np.int32))
        fields = corpus_wide.columns(total.reshape(corpus_wide.SURVEY_WIDTH, -1))
        yield {"block": group["block"][:1], "sums": [np.stack(list(fields.values())).tobytes()]}

    blocks = collect(map_groups(map_partitions(marked_text(annotated), survey, _SUMS), "block", add, _SUMS))
    found = np.zeros((len(Occurrences._fields), len(candidates)), np.int32)
    for block, sums in zip(blocks["block"].to_pylist(), blocks["sums"], strict=True):
        found[:, block * size : (block + 1) * size] = np.frombuffer(sums.as_buffer(), np.int32).reshape(len(found), -1)
    return found


def within_limit(proposed: pa.Table, limit: int, min_count: int) -> pa.Table:
    """Refuse more candidates than the driver is meant to judge."""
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
