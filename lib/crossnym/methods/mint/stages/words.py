"""The single words that MINT compares: those of each source article's names, and all of each target article."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import filterfalse

import pyarrow as pa
import regex
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import pieces, tokens_of
from crossnym.engine.frames import Columns, map_batches, map_partitions, spread
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.languages import Language
from crossnym.methods.mint.model.name_words import name_words
from crossnym.methods.mint.model.spelling import words_of
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tokens import TYPES

_BAGS = "doc long, date date, words array<string>, counts array<int>, types array<string>"
_ANY = "ANY"


def _bags(batch: pa.RecordBatch, bags: Sequence[Mapping[str, int]]) -> Columns:
    words = [sorted(bag) for bag in bags]
    counts = [list(map(bag.get, own)) for bag, own in zip(bags, words, strict=True)]
    return {"doc": batch["doc"], "date": batch["date"], "words": words, "counts": counts}


@stage(_BAGS)
def source_words(annotated: DataFrame, recipe: Recipe) -> DataFrame:
    """List the single words of each article's names, with the type that each is first tagged with there."""

    def bags(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        for rows in pieces(batches):
            tokens, found = tokens_of(rows), [Counter[str]() for _ in range(len(rows))]
            places, kinds = name_words(tokens, finder(recipe))
            tagged: dict[tuple[int, str], str] = {}
            for document, word, kind in zip(tokens.document[places], tokens.ids[places], kinds, strict=True):
                found[document][tokens.words[word]] += 1
                if TYPES[kind] != _ANY:
                    tagged.setdefault((document, tokens.words[word]), TYPES[kind])
            types = [[tagged.get((at, word), _ANY) for word in sorted(bag)] for at, bag in enumerate(found)]
            yield {**_bags(rows, found), "types": types}

    return map_partitions(annotated.select("doc", "date", "text", "marks", "given"), bags, _BAGS)


@stage(_BAGS)
def candidate_words(documents: DataFrame, language: Language) -> DataFrame:
    """List each article's tokens that are in its language's script. Mentions, if it has any, are cut only at dots."""

    def bag(text: str, starts: Sequence[int] = (), ends: Sequence[int] = ()) -> Counter[str]:
        between = "\n".join(text[start:end] for start, end in zip([0, *ends], [*starts, len(text)], strict=True))
        mentions = " ".join(text[start:end] for start, end in zip(starts, ends, strict=True))
        return Counter([*language.tokenise(between), *words_of(mentions)])

    def bags(batch: pa.RecordBatch) -> Iterator[Columns]:
        spans = (Ragged.of(column).to_arrow().to_pylist() for column in batch.columns[3:])
        found = list(map(bag, batch["text"].to_pylist(), *spans))
        foreign = set(filterfalse(regex.compile(language.script).search, set().union(*found)))
        for own in found:
            for token in foreign.intersection(own):
                del own[token]
        yield {**_bags(batch, found), "types": [[_ANY] * len(own) for own in found]}

    marked = [name for name in ("mention_start", "mention_end") if name in documents.columns]
    return map_batches(spread(documents.select("doc", "date", "text", *marked), "doc"), bags, _BAGS)


@stage("name string, count long, type string")
def word_totals(bags: DataFrame) -> DataFrame:
    """Count each word, and give it the type that most of its tagged mentions have."""
    cells = bags.select(F.inline(F.arrays_zip("words", "counts", "types")))
    votes = cells.groupBy(F.col("words").alias("name"), "types").agg(F.sum("counts").alias("count"))
    winner = F.max(F.struct(F.col("types") != _ANY, "count", "types"))["types"]
    return votes.groupBy("name").agg(F.sum("count").alias("count"), winner.alias("type"))
