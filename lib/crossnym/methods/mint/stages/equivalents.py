"""Stage 2 of MINT: for each word of a name, the word of a similar article that sounds most like it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import filterfalse

import pyarrow as pa
import regex
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy.special import expit

from crossnym.corpus.stages.annotate import pieces, tokens_of
from crossnym.engine.frames import Columns, map_batches, map_partitions, spread
from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import ranks_within, top_of_dense
from crossnym.languages import Language
from crossnym.methods.mint.model.name_words import name_words
from crossnym.methods.mint.model.spelling import Similarity, letters, spelling, words_of
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tokens import TYPES

_BAGS = "doc long, date date, words array<string>, counts array<int>, types array<string>"
_FOUND = "source string, target string, score double, votes double"
_KEPT_IN_AN_ARTICLE = 10
_PAIRS_AT_ONCE = 2_000_000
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


def best_sounding(model: Similarity, names: Sequence[str], words: Sequence[str], k: int) -> Iterator[Columns]:
    """Compare spellings, and yield the `row`, `column` and similarity (`score`) of each name's best k words."""
    targets, step = letters(words), max(_PAIRS_AT_ONCE // max(len(words), 1), 1)
    for start in range(0, len(names) if words else 0, step):
        rows, columns, odds = top_of_dense(model.log_odds(letters(names[start : start + step]), targets), k)
        yield {"row": start + rows, "column": columns, "score": expit(odds)}


@stage(_FOUND)
def equivalents(
    pairs: DataFrame, names: DataFrame, words: DataFrame, model: Similarity, languages: tuple[Language, Language]
) -> DataFrame:
    """Keep each name's best few words, and all that won: its best in the k-th most similar article gets 1/k votes."""
    shared = pairs.sparkSession.sparkContext.broadcast(model)

    def compare(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        spelled = lru_cache(maxsize=500_000)(spelling)
        for batch in batches:
            for rank, *articles in zip(batch["rank"].to_pylist(), batch["sources"], batch["targets"], strict=True):
                sources, targets = (article.values for article in articles)
                left = [spelled(word, languages[0]) for word in sources.to_pylist()]
                right = [spelled(word, languages[1]) for word in targets.to_pylist()]
                for best in best_sounding(shared.value, left, right, _KEPT_IN_AN_ARTICLE):
                    found = {"source": sources.take(best["row"]), "target": targets.take(best["column"])}
                    yield {**found, "score": best["score"], "votes": (ranks_within(best["row"]) == 0) / rank}

    both = pairs.select("source_doc", "target_doc", "rank")
    for role, bags in (("source", names), ("target", words)):
        own = bags.select(F.col("doc").alias(f"{role}_doc"), F.col("words").alias(f"{role}s"))
        both = both.join(own, f"{role}_doc", "inner")
    found = map_partitions(spread(both, "source_doc").select("rank", "sources", "targets"), compare, _FOUND)
    sums = found.groupBy("source", "target").agg(
        F.max("score").alias("score"), F.round(F.sum("votes"), 6).alias("votes")
    )
    return sums.where("votes > 0").union(best_of_each(sums.where("votes = 0"), _KEPT_IN_AN_ARTICLE).drop("rank"))
