"""The search by sound: among the target's names, and among the strings that only might be names."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import pieces, tokens_of
from crossnym.engine.frames import Columns, distribute, map_groups, map_partitions, spread
from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.topk import top_cells
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tokens import decoded
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.han_readings import LONGEST_NAME, HanReader

BY_SOUND = 12  # strings kept for each query
LEAST_SOUND = -2.0
_WEIGHT_OF_STRANGENESS = 0.7
_BY_READING = 4
_LEAST_READING = 3.0
_NEARBY = 2  # strings that a source takes from the articles aligned with its own
_LEAST_NEARBY = -2.0
_LEAST_SIMILARITY = 0.15
_PIECES = "doc long, pieces array<string>"
_DEALT = "letter int, string string, is_query boolean"
_HEARD = "query string, string string, score double"
_OFFERS = "source int, string string, score double"


@stage(_PIECES)
def document_pieces(annotated: DataFrame, recipe: Recipe) -> DataFrame:
    """List the distinct strings of each document that could spell a rare name."""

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
            values = pa.array(decoded(strings.dictionary), pa.string()).take(distinct.indices)
            yield {
                "doc": rows["doc"],
                "pieces": pa.ListArray.from_arrays(pa.array(distinct.indptr, pa.int32()), values),
            }

    return map_partitions(annotated.select("doc", "text", "marks", "given"), find, _PIECES)


@stage("string string")
def distinct_pieces(found: DataFrame, target: Inventory) -> DataFrame:
    """Return every piece and every name of the target, once. They stay on the executors."""

    def distinct(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        yield {"string": pa.chunked_array([b["pieces"].flatten().unique() for b in batches], pa.string()).unique()}

    names = {"string": [target.cores[i] for i in np.flatnonzero(target.native)]}
    listed = distribute(found.sparkSession, names, "string string")
    return map_partitions(found.select("pieces"), distinct, "string string").union(listed).distinct()


@stage(_HEARD)
def sound_alikes(strings: DataFrame, queries: list[str], model: TransliterationModel) -> DataFrame:
    """Look each query up in an index of the strings that can begin with its first letter."""
    shared = strings.sparkSession.sparkContext.broadcast(model)

    def deal(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        letters = cache(shared.value.first_letters)
        for batch in batches:
            dealt = [(ord(letter), text) for text in batch["string"].to_pylist() for letter in letters(text[0])]
            yield {"letter": [a for a, _ in dealt], "string": [b for _, b in dealt], "is_query": [False] * len(dealt)}

    def look_up(block: pa.Table) -> Iterator[Columns]:
        asked, held = (block.filter(pc.field("is_query") == side)["string"].sort() for side in (True, False))
        if len(asked) and len(held):
            model, strings = shared.value, held.to_pylist()
            rows, columns, scores = model.index(strings).nearest(asked.to_pylist(), 3 * BY_SOUND, both_orders=False)
            scores -= _WEIGHT_OF_STRANGENESS * model.strangeness(strings)[columns]
            rows, columns, scores = top_cells(rows, columns, scores, BY_SOUND)
            kept = scores > LEAST_SOUND
            yield {"query": asked.take(rows[kept]), "string": held.take(columns[kept]), "score": scores[kept]}

    initials = [ord(model.source.romanise(query)[:1] or " ") for query in queries]
    asked = {"letter": initials, "string": queries, "is_query": [True] * len(queries)}
    rows = map_partitions(strings, deal, _DEALT).union(distribute(strings.sparkSession, asked, _DEALT))
    return map_groups(rows, "letter", look_up, _HEARD)


@stage(_HEARD)
def read_alikes(strings: DataFrame, queries: list[str]) -> DataFrame:
    """Find the strings of Han characters that the queries romanise, in any language that is written in them."""
    shared = strings.sparkSession.sparkContext.broadcast(queries)

    def read(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        reader = HanReader(shared.value)
        for batch in batches:
            found = [match for match in reader.matches(batch["string"].to_pylist()) if match[2] > _LEAST_READING]
            yield {
                "query": [shared.value[place] for place, _, _ in found],
                "string": [string for _, string, _ in found],
                "score": [score for _, _, score in found],
            }

    short = strings.where(F.length("string").between(2, LONGEST_NAME))
    return best_of_each(map_partitions(spread(short, "string"), read, _HEARD), _BY_READING, "query", "string")


@stage(_OFFERS)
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
        for batch in batches:
            mentions, pairs = Ragged.of(batch["mention_name"]), set[tuple[int, str]]()
            for row, held in enumerate(batch["pieces"].to_pylist()):
                own = mentions.values[mentions.offsets[row] : mentions.offsets[row + 1]].tolist()
                for source in names.keys() & own:
                    pairs.update((source, piece) for piece in held if initial(source) in letters(piece[0]))
            if pairs:
                ids, rows = np.unique([source for source, _ in pairs], return_inverse=True)
                strings, columns = np.unique([piece for _, piece in pairs], return_inverse=True)
                scores = model.log_ratio([names[i] for i in ids], strings.tolist(), rows, columns)
                scores -= _WEIGHT_OF_STRANGENESS * model.strangeness(strings.tolist())[columns]
                kept = scores > _LEAST_NEARBY
                rows, columns, scores = top_cells(rows[kept], columns[kept], scores[kept], _NEARBY)
                yield {"source": ids[rows], "string": strings[columns].tolist(), "score": scores}

    best = best_of_each(aligned.where(F.col("score") >= _LEAST_SIMILARITY), 1, "source_doc", "target_doc")
    rows = best.join(documents.select(F.col("doc").alias("source_doc"), "mention_name"), "source_doc", "inner")
    rows = rows.join(found.toDF("target_doc", "pieces"), "target_doc", "inner").select("mention_name", "pieces")
    scored = (
        map_partitions(spread(rows), compare, _OFFERS).groupBy("source", "string").agg(F.max("score").alias("score"))
    )
    return best_of_each(scored, _NEARBY, "source", "string")
