"""Marking the settled names in every document, and turning its words into integers."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import DOCUMENT, marked_text, pieces, tokenised, tokens_of
from crossnym.engine.frames import Columns, map_partitions
from crossnym.engine.sparse_rows import summed_vector
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.strings import Strings
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Verdict
from crossnym.models.names.linker import Linked, Linker, NameIndex
from crossnym.models.names.tokens import Tokens

LINKED = ", ".join([DOCUMENT, *(f"{column} binary" for column in Linked._fields)])
_KEPT = ("doc", "id", "date", "pair_id", "text")
NAMES = (
    "name_id int, name string, type string, count long, documents long, "
    "per double, loc double, org double, confidence double"
)
_TALLY = "string string, is_name boolean, count long"


class Kept(NamedTuple):
    """The names and context words that a side's documents are written in."""

    verdicts: list[Verdict]
    words: list[str]


@stage("string string, is_name boolean")
def tally_mentions(annotated: DataFrame, recipe: Recipe, verdicts: list[Verdict], min_count: int) -> DataFrame:
    """List the names and context words that are still common enough once longer names have taken their share."""
    shared = annotated.sparkSession.sparkContext.broadcast(NameIndex.of(verdicts))

    def count(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        linker = Linker(finder(recipe), shared.value)
        mentions, words = linker.tally(tokenised(batches, linker.finder))
        found = np.flatnonzero(mentions)
        yield {"string": linker.names.take(found), "is_name": [True] * len(found), "count": mentions[found]}
        yield {"string": list(words), "is_name": [False] * len(words), "count": list(words.values())}

    counts = map_partitions(marked_text(annotated), count, _TALLY).groupBy("string", "is_name")
    least = F.when(F.col("is_name"), min_count).otherwise(max(min_count - 1, 1))
    return counts.agg(F.sum("count").alias("count")).where(F.col("count") >= least)


def kept_of(tally: pa.Table, verdicts: list[Verdict]) -> Kept:
    kept = tally.to_pydict()
    rows = list(zip(kept["string"], kept["is_name"], strict=True))
    names = {string for string, is_name in rows if is_name}
    words = sorted(string for string, is_name in rows if not is_name)
    return Kept([verdict for verdict in verdicts if verdict.name in names], words)


@stage("name string, step string")
def lost_strings(proposed: pa.Table, verdicts: list[Verdict], kept: Kept) -> Columns:
    """A string was `refused` by the judge, or `absorbed` by the longer names that it stands in."""
    settled = {verdict.spelling or verdict.name for verdict in verdicts}
    lost = sorted(set(proposed["name"].to_pylist()).difference(own.spelling or own.name for own in kept.verdicts))
    return {"name": lost, "step": ["absorbed" if name in settled else "refused" for name in lost]}


@stage(LINKED)
def link_documents(annotated: DataFrame, recipe: Recipe, kept: Kept) -> DataFrame:
    """Give `Corpus.documents`."""
    return linked_documents(annotated, recipe, kept, lambda _, linked: linked)


def linked_documents(
    annotated: DataFrame, recipe: Recipe, kept: Kept, amend: Callable[[Tokens, Linked], Linked]
) -> DataFrame:
    """Give `LINKED` rows, after `amend` has seen them together with their tokens."""
    shared = annotated.sparkSession.sparkContext.broadcast((NameIndex.of(kept.verdicts), Strings(kept.words)))

    def link(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        linker = Linker(finder(recipe), *shared.value)
        for rows in pieces(batches):
            tokens = tokens_of(rows, linker.finder.vocabulary())
            linked = amend(tokens, linker.link(tokens))._asdict()
            yield {name: rows.column(name) for name in _KEPT} | {name: own.to_binary() for name, own in linked.items()}

    return map_partitions(annotated.select(*_KEPT, "marks", "given"), link, LINKED)


def count_ids(documents: DataFrame, kept: Kept) -> tuple[Columns, ...]:
    """Count the names and the words in one pass."""
    return counts_of(documents, mention_name=len({verdict.name for verdict in kept.verdicts}), words=len(kept.words))


@stage(NAMES)
def count_names(counted: tuple[Columns, ...], kept: Kept) -> Columns:
    """Give `Corpus.names`."""
    by_name = {verdict.name: verdict for verdict in kept.verdicts}
    verdicts = [by_name[name] for name in sorted(by_name)]
    return {"name_id": np.arange(len(verdicts)), **described(verdicts), **counted[0]}


def described(verdicts: list[Verdict]) -> Columns:
    """Give the columns of `Corpus.names` that need no counting."""
    votes = np.array([verdict.votes for verdict in verdicts], np.float64).reshape(-1, 3)
    shares = votes / np.maximum(votes.sum(axis=1, keepdims=True), 1e-12)
    return {
        **{field: [getattr(verdict, field) for verdict in verdicts] for field in ("name", "type", "confidence")},
        **dict(zip(("per", "loc", "org"), shares.T, strict=True)),
    }


@stage("word_id int, word string, count long, documents long")
def count_words(counted: tuple[Columns, ...], kept: Kept) -> Columns:
    """Give `Corpus.vocabulary`."""
    return {"word_id": np.arange(len(kept.words)), "word": kept.words, **counted[1]}


def counts_of(documents: DataFrame, **sizes: int) -> tuple[Columns, ...]:
    """For each of some columns of lists, return how often each id occurs, and in how many of the lists."""

    def count(batch: pa.RecordBatch) -> np.ndarray:
        counts = (Ragged.of(batch[column]).counts(size) for column, size in sizes.items())
        return np.hstack(
            [[own.sum(axis=0), np.bincount(own.indices, minlength=own.shape[1])] for own in counts]
        ).ravel()

    sums = summed_vector(documents.select(*sizes), count, 2 * sum(sizes.values())).reshape(2, -1)
    return tuple({"count": own[0], "documents": own[1]} for own in np.hsplit(sums, np.cumsum([*sizes.values()])[:-1]))
