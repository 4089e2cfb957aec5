"""The search by sound: among the target's names, and among the strings that only might be names."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import regex
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import pieces, tokens_of
from crossnym.engine.frames import Columns, map_batches, map_groups, map_partitions, spread
from crossnym.engine.shards import shard_slices
from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.strings import Strings
from crossnym.kernels.topk import Cells, top_cells
from crossnym.languages import Language
from crossnym.languages.components import HomeReadings
from crossnym.models.anatomy import core
from crossnym.models.names import Recipe, finder
from crossnym.models.names.forms import Forms
from crossnym.models.names.tokens import decoded
from crossnym.models.transliteration import TransliterationModel

BY_SOUND = 12  # strings kept for each query
LEAST_SOUND = -2.0
_WEIGHT_OF_STRANGENESS = 0.7
_MOST_INDEXED = 400_000  # strings at a time. It is no setting, since the beam depends on it.
_BYTES_A_READING = 500  # for a query
_BY_READING = 4
_LEAST_READING = 3.0
_NEARBY = 2  # strings that a source takes from the articles aligned with its own
_LEAST_NEARBY = -2.0
_LEAST_SIMILARITY = 0.15
_PIECES = "doc long, pieces array<string>"
_DEALT = "letter int, lines string"
_HEARD = "query string, string string, score double"
_FOUND = "source int, string string, score double"


@stage_of_tables(pieces=_PIECES, heard=_HEARD)
def search_by_sound(
    tables: Tables,
    texts: DataFrame,
    names: DataFrame,
    recipe: Recipe,
    queries: tuple[list[str], list[str]],
    model: TransliterationModel,
) -> None:
    """Find the strings that sound like each of the first `queries`, and those that are read as each of the second."""
    tables.write("pieces", document_pieces(texts, recipe))
    strings = tables.keep(distinct_pieces(tables.read("pieces"), names, model.target), "string string")
    heard = sound_alikes(strings, queries[0], model)
    if readings := model.target.home_readings:
        heard = heard.union(read_alikes(strings, queries[1], readings).select(heard.columns))
    tables.write("heard", heard)


def document_pieces(texts: DataFrame, recipe: Recipe) -> DataFrame:
    """List the distinct strings of each document that could spell a rare name, in their dictionary forms."""

    def find(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        reader = finder(recipe)
        for rows in pieces(batches):
            tokens = tokens_of(rows, reader.vocabulary())
            spans = reader.pieces(tokens)
            strings = tokens.strings(spans).dictionary_encode()
            held = Ragged(
                offsets_of(np.bincount(tokens.document[spans.first], minlength=len(rows))), strings.indices.to_numpy()
            )
            distinct = held.counts(len(strings.dictionary))
            spellings = decoded(strings.dictionary)
            if inflection := recipe.language.inflection:
                forms = Forms.of({own: inflection.dictionary_forms(own) for own in spellings})
                distinct, spellings = (distinct @ forms.owners.T).tocsr(), forms.spellings
            values = pa.array(spellings, pa.string()).take(distinct.indices)
            yield {
                "doc": rows["doc"],
                "pieces": pa.ListArray.from_arrays(pa.array(distinct.indptr, pa.int32()), values),
            }

    return map_partitions(texts.select("doc", "text", "marks", "given"), find, _PIECES)


def distinct_pieces(found: DataFrame, names: DataFrame, language: Language) -> DataFrame:
    """Return every piece, and the core of every name in the target's own script, once. They stay on the executors."""

    def distinct(batch: pa.RecordBatch) -> Iterator[Columns]:
        letter, listed = regex.compile(language.script), batch["name"].drop_null().to_pylist()
        yield {"string": [core(name, language) for name in listed if letter.search(name)]}
        yield {"string": batch["pieces"].flatten().unique()}

    both = found.select("pieces").unionByName(names.select("name"), allowMissingColumns=True)
    return map_batches(both, distinct, "string string").distinct()


def sound_alikes(strings: DataFrame, queries: list[str], model: TransliterationModel) -> DataFrame:
    """Look each query up in an index of the strings that can begin with its first letter."""
    by_initial = defaultdict(list)
    for query in sorted(queries):
        by_initial[ord(model.source.romanise(query)[:1] or " ")].append(query)
    context = strings.sparkSession.sparkContext
    shared, asking = context.broadcast(model), context.broadcast({k: Strings(own) for k, own in by_initial.items()})

    def deal(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        letters, spoken = cache(shared.value.first_letters), shared.value.target.as_spoken
        for batch in batches:
            dealt = defaultdict(list)
            for text in batch["string"].to_pylist():
                for letter in letters(spoken(text)[0]):
                    dealt[letter].append(text)
            yield {"letter": list(map(ord, dealt)), "lines": list(map("\n".join, dealt.values()))}

    def look_up(block: pa.Table) -> Iterator[Columns]:
        if asked := list(asking.value.get(block["letter"][0].as_py(), ())):
            held = pc.list_flatten(pc.split_pattern(block["lines"], "\n")).sort()
            rows, columns, scores = _nearest(asked, held, shared.value)
            yield {"query": pa.array(asked).take(rows), "string": held.take(columns), "score": scores}

    return map_groups(
        map_partitions(strings.where(~F.col("string").contains("\n")), deal, _DEALT), "letter", look_up, _HEARD
    )


def _nearest(queries: list[str], held: pa.ChunkedArray, model: TransliterationModel) -> Cells:
    found, size = [], math.ceil(len(held) / math.ceil(len(held) / _MOST_INDEXED))
    for start in range(0, len(held), size):
        strings = held[start : start + size].to_pylist()
        rows, columns, scores = model.index(strings).nearest(queries, 3 * BY_SOUND, both_orders=False)
        reached, places = np.unique(columns, return_inverse=True)
        scores -= _WEIGHT_OF_STRANGENESS * model.strangeness([strings[at] for at in reached.tolist()])[places]
        kept = scores > LEAST_SOUND
        found.append(top_cells(rows[kept], columns[kept] + start, scores[kept], BY_SOUND))
    rows, columns, scores = map(np.concatenate, zip(*found, strict=True))
    return top_cells(rows, columns, scores, BY_SOUND)


def read_alikes(strings: DataFrame, queries: list[str], readings: HomeReadings) -> DataFrame:
    """Find the strings that the queries romanise, in any language that is written in the same characters."""
    short = strings.where(F.length("string").between(2, readings.longest))

    def found_by(asked: list[str]) -> DataFrame:
        shared = strings.sparkSession.sparkContext.broadcast((Strings(asked), readings.reader(asked)))

        def read(batch: pa.RecordBatch) -> Iterator[Columns]:
            names, reader = shared.value
            rows, places, scores = reader.matches(batch["string"].to_pylist())
            kept = scores > _LEAST_READING
            yield {"query": names.take(places[kept]), "string": batch["string"].take(rows[kept]), "score": scores[kept]}

        return map_batches(short, read, _HEARD)

    shards = shard_slices(strings.sparkSession, len(queries), _BYTES_A_READING)
    return best_of_each(
        reduce(DataFrame.union, [found_by(queries[own]) for own in shards]), _BY_READING, "query", "string"
    )


def nearby_strings(
    aligned: DataFrame, documents: DataFrame, found: DataFrame, wanted: dict[int, str], model: TransliterationModel
) -> DataFrame:
    """Compare each `wanted` source with the pieces of the article that is most like each of its own, as MINT does.

    Among so few strings a faint likeness counts, which the index of all pieces would pass over.
    """
    shared = documents.sparkSession.sparkContext.broadcast((wanted, model))

    def compare(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        names, model = shared.value
        letters, initial = cache(model.first_letters), cache(lambda i: model.source.romanise(names[i])[:1])
        spoken = model.target.as_spoken
        for batch in batches:
            mentions, pairs = Ragged.of(batch["mention_name"]), set[tuple[int, str]]()
            for row, held in enumerate(batch["pieces"].to_pylist()):
                own = mentions.values[mentions.offsets[row] : mentions.offsets[row + 1]].tolist()
                for source in names.keys() & own:
                    pairs.update((source, piece) for piece in held if initial(source) in letters(spoken(piece)[0]))
            if pairs:
                ids, rows = np.unique([source for source, _ in pairs], return_inverse=True)
                strings, columns = np.unique([piece for _, piece in pairs], return_inverse=True)
                scores = model.log_ratio([names[i] for i in ids], strings.tolist(), rows, columns)
                scores -= _WEIGHT_OF_STRANGENESS * model.strangeness(strings.tolist())[columns]
                kept = scores > _LEAST_NEARBY
                rows, columns, scores = top_cells(rows[kept], columns[kept], scores[kept], _NEARBY)
                yield {"source": ids[rows], "string": strings[columns].tolist(), "score": scores}

    best = best_of_each(aligned.where(F.col("score") >= _LEAST_SIMILARITY), 1, "source_doc", "target_doc")
    rows = spread(best.join(found.toDF("target_doc", "pieces"), "target_doc", "inner"), "source_doc")
    rows = rows.join(documents.select(F.col("doc").alias("source_doc"), "mention_name"), "source_doc", "inner")
    offered = map_partitions(rows.select("mention_name", "pieces"), compare, _FOUND)
    scored = offered.groupBy("source", "string").agg(F.max("score").alias("score"))
    return best_of_each(scored, _NEARBY, "source", "string")
