"""Strings that sources found for themselves: the search by words, and their mentions beside the settled names'."""

from collections.abc import Iterator
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import marked_text, tokenised
from crossnym.corpus.stages.link import LINKED, NAMES, Kept, counts_of, described, linked_documents
from crossnym.corpus.stages.names import SURVEY, survey
from crossnym.engine.frames import Columns, collect, map_batches, map_partitions
from crossnym.engine.shards import shard_slices
from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import Tables, stage, stage_of_tables
from crossnym.engine.threads import together
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.methods.fused.candidates.by_words import WordSearch
from crossnym.methods.fused.candidates.found_strings import as_found, attested, in_dictionary_forms, united
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.stages.brackets import bracketed_strings
from crossnym.methods.fused.stages.sounds import nearby_strings
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Occurrences
from crossnym.models.names.forms import Forms
from crossnym.models.names.linker import Overlay
from crossnym.models.names.tokens import decoded
from crossnym.models.transliteration import TransliterationModel

_BY_WORDS = 5  # strings kept for each source
_WORTH_OF_USE = 0.02  # what each e-fold of occurrences adds to a string's rank
_BYTES_A_SOURCE = 5_000
_TILED = "source int, string string, worth double, count long"
_MENTIONS = ("mention_name", "mention_position", "mention_start", "mention_end", "mention_inside")


class Search(NamedTuple):
    """What the sources look for, besides what the dictionary and the index of sounds have given them."""

    source: Inventory
    unanswered: dict[int, str]
    by_words: WordSearch
    model: TransliterationModel


@stage("source int, string string")
def search_strings(
    source: DataFrame,
    texts: DataFrame,
    pieces: DataFrame,
    aligned: DataFrame,
    brackets: DataFrame | None,
    recipe: Recipe,
    search: Search,
) -> pa.Table:
    """Look in the aligned articles, for translated words, and before brackets."""
    jobs = [
        nearby_strings(aligned, source, pieces, search.unanswered, search.model),
        tiled_strings(texts, recipe, search.by_words),
    ]
    if brackets is not None:
        jobs.append(bracketed_strings(brackets, search.source.table, search.model))
    found = together([partial(collect, job) for job in jobs])
    if brackets is not None:
        shown = zip(*found.pop().to_pydict().values(), strict=True)
        found.append(as_found([(i, string) for key, string in shown for i in search.source.spelled(key)]))
    return united(found[0], in_dictionary_forms(united(*found[1:]), recipe.language))


def tiled_strings(texts: DataFrame, recipe: Recipe, search: WordSearch) -> DataFrame:
    """List the stretches of the target's text that are most nearly each source's words, translated.

    The text is read once for each shard of the sources.
    """

    def found_by(ids: np.ndarray) -> DataFrame:
        shared = texts.sparkSession.sparkContext.broadcast((ids, search.tiler(ids)))

        def scan(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
            reader, (ids, tiler) = finder(recipe), shared.value
            for tokens in tokenised(batches, reader):
                sources, spans, worths = tiler.tiled(tokens, reader)
                found = pa.table({"source": ids[sources], "string": tokens.strings(spans), "worth": worths})
                sums = found.group_by(["source", "string", "worth"], use_threads=False).aggregate([([], "count_all")])
                yield {
                    "source": sums["source"],
                    "string": decoded(sums["string"]),
                    "worth": sums["worth"],
                    "count": sums["count_all"],
                }

        return map_partitions(marked_text(texts), scan, _TILED)

    shards = shard_slices(texts.sparkSession, len(search.ids), _BYTES_A_SOURCE)
    found = reduce(DataFrame.union, [found_by(search.ids[own]) for own in shards]).groupBy("source", "string")
    ranked = found.agg((F.max("worth") + _WORTH_OF_USE * F.log(F.sum("count"))).alias("score"))
    return best_of_each(ranked, _BY_WORDS, "source", "string")


@stage_of_tables(documents=LINKED, names=NAMES, survey=SURVEY)
def link_found(
    tables: Tables, texts: DataFrame, recipe: Recipe, kept: Kept, names: pa.Table, strings: dict[str, int], scale: float
) -> None:
    """Number those `strings` that the text holds after the settled `names`, and add their mentions."""
    forms = Forms.generated(list(strings), recipe.language.inflection)
    seen = survey(texts, forms.spellings, recipe)
    summed = forms.summed(seen)
    is_attested = attested(summed, np.array(list(strings.values())), scale)
    found, used = summed.filter(is_attested), forms.among(is_attested, seen["seen"].to_numpy() > 0)
    tables.write("survey", found)
    tables.write("documents", _with_found(texts, recipe, kept, used, len(names)))
    tables.write("names", _counted(tables.read("documents"), names, found, recipe))


def _with_found(texts: DataFrame, recipe: Recipe, kept: Kept, found: Forms, listed: int) -> DataFrame:
    """The settled names are linked anew, which spares a join."""
    shared = texts.sparkSession.sparkContext.broadcast(Overlay.of(found, listed + np.arange(len(found.names))))

    return linked_documents(
        texts, recipe, kept, lambda tokens, settled: shared.value.added(finder(recipe), tokens, settled)
    )


def _counted(documents: DataFrame, names: pa.Table, found: pa.Table, recipe: Recipe) -> Columns:
    """Give `Corpus.names` for the settled `names` and then the `found` strings, which come with their survey."""
    rows = np.column_stack([found[field].to_numpy() for field in Occurrences._fields])
    seen = (Occurrences._make(row.tolist()) for row in rows)
    added = described(list(map(finder(recipe).presume, found["name"].to_pylist(), seen)))
    size = len(names) + len(found)
    columns = {name: [*names[name].to_pylist(), *values] for name, values in added.items()}
    return columns | {"name_id": np.arange(size), **counts_of(documents, mention_name=size)[0]}


def kept_mentions(documents: DataFrame, kept: np.ndarray) -> DataFrame:
    """Leave out the names that are not `kept`, and number the others anew."""
    ids = np.cumsum(kept) - 1

    def narrow(batch: pa.RecordBatch) -> Iterator[Columns]:
        names = Ragged.of(batch["mention_name"])
        stays = kept[names.values]
        offsets = offsets_of(stays)[names.offsets]
        columns = [ids[names.values], *(Ragged.of(batch[column]).values for column in _MENTIONS[1:])]
        mentions = (Ragged(offsets, column[stays]).to_binary() for column in columns)
        yield {name: batch[name] for name in batch.schema.names} | dict(zip(_MENTIONS, mentions, strict=True))

    return map_batches(documents, narrow, LINKED)
