"""Marking the settled names in every document, and turning its words into integers."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.corpus.stages.annotate import pieces, tokens_of
from crossnym.engine.frames import Columns, map_partitions
from crossnym.engine.sparse_rows import summed_vector
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.strings import Strings
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Verdict
from crossnym.models.names.linker import Linked, Linker, NameIndex
from crossnym.models.names.tokens import Tokens

LINKED = ", ".join(
    ["doc long, id string, date date, pair_id string", *(f"{column} binary" for column in Linked._fields)]
)
_KEPT = ("doc", "id", "date", "pair_id")
NAMES = (
    "name_id int, name string, type string, count long, documents long, "
    "per double, loc double, org double, confidence double"
)
_VOCABULARY = "word_id int, word string, count long, documents long"


class Kept(NamedTuple):
    """The names and context words that a side's documents are written in."""

    verdicts: list[Verdict]
    words: list[str]


@stage_of_tables(documents=LINKED, names=NAMES, vocabulary=_VOCABULARY)
def link_names(tables: Tables, texts: DataFrame, recipe: Recipe, kept: Kept) -> None:
    """Give the tables of a `Corpus`."""
    tables.write("documents", linked_documents(texts, recipe, kept, lambda _, linked: linked))
    by_name = {verdict.name: verdict for verdict in kept.verdicts}
    verdicts = [by_name[name] for name in sorted(by_name)]
    names, words = counts_of(tables.read("documents"), mention_name=len(verdicts), words=len(kept.words))
    tables.write("names", {"name_id": np.arange(len(verdicts)), **described(verdicts), **names})
    tables.write("vocabulary", {"word_id": np.arange(len(kept.words)), "word": kept.words, **words})


def linked_documents(
    texts: DataFrame, recipe: Recipe, kept: Kept, amend: Callable[[Tokens, Linked], Linked]
) -> DataFrame:
    """Give `LINKED` rows, after `amend` has seen them together with their tokens."""
    shared = texts.sparkSession.sparkContext.broadcast((NameIndex.of(kept.verdicts), Strings(kept.words)))

    def link(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        linker = Linker(finder(recipe), *shared.value)
        for rows in pieces(batches):
            tokens = tokens_of(rows, linker.finder.vocabulary())
            linked = amend(tokens, linker.link(tokens))._asdict()
            yield {name: rows.column(name) for name in _KEPT} | {name: own.to_binary() for name, own in linked.items()}

    return map_partitions(texts.select(*_KEPT, "text", "marks", "given"), link, LINKED)


def described(verdicts: list[Verdict]) -> Columns:
    """Give the columns of `Corpus.names` that need no counting."""
    votes = np.array([verdict.votes for verdict in verdicts], np.float64).reshape(-1, 3)
    shares = votes / np.maximum(votes.sum(axis=1, keepdims=True), 1e-12)
    return {
        **{field: [getattr(verdict, field) for verdict in verdicts] for field in ("name", "type", "confidence")},
        **dict(zip(("per", "loc", "org"), shares.T, strict=True)),
    }


def counts_of(documents: DataFrame, **sizes: int) -> tuple[Columns, ...]:
    """For each of some columns of lists, return how often each id occurs, and in how many of the lists."""

    def count(batch: pa.RecordBatch) -> np.ndarray:
        counts = (Ragged.of(batch[column]).counts(size) for column, size in sizes.items())
        return np.hstack(
            [[own.sum(axis=0), np.bincount(own.indices, minlength=own.shape[1])] for own in counts]
        ).ravel()

    sums = summed_vector(documents.select(*sizes), count, 2 * sum(sizes.values())).reshape(2, -1)
    return tuple({"count": own[0], "documents": own[1]} for own in np.hsplit(sums, np.cumsum([*sizes.values()])[:-1]))
