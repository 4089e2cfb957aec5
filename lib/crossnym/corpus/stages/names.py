"""From tagged documents to a settled list of names. Every count is combined inside its partition first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.stages.annotate import marked_text, tokenised
from crossnym.engine.frames import Columns, collect, map_groups, map_partitions
from crossnym.engine.shards import shard_slices
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.errors import SetupError
from crossnym.kernels.strings import Strings
from crossnym.models.names import Recipe, corpus_wide, finder
from crossnym.models.names.base import Occurrences, Verdict
from crossnym.models.names.forms import Forms
from crossnym.models.names.linker import Linker, NameIndex

_VERDICTS = "name string, confidence double, per double, loc double, org double, ambiguous boolean, spelling string"
SURVEY = ", ".join(["name string", *(f"{field} int" for field in Occurrences._fields)])
SET_ASIDE = "name string, step string"
_TALLY = "string string, is_name boolean, count long"
_SUMS = "block int, sums binary"
_CANDIDATES_IN_A_BLOCK = 1 << 13
_BYTES_A_STRING = 650  # its counts, its share of the trie, and its spellings


class Limits(NamedTuple):
    min_count: int
    room: int | None
    """If more strings than this reach `min_count`, it is raised. None keeps it as it is."""
    max_candidates: int


@stage_of_tables(verdicts=_VERDICTS, words="word string", survey=SURVEY, set_aside=SET_ASIDE, least="min_count int")
def find_names(tables: Tables, texts: DataFrame, recipe: Recipe, limits: Limits, vouched: list[str]) -> None:
    """Propose strings, survey them, judge them, and keep those that longer names leave enough mentions.

    The `vouched` strings are known to be names, and are kept however rare they are. A string is set aside as `refused`
    by the judge, or as `absorbed` by the longer names that it stands in.
    """
    proposed, min_count = _proposed(texts, recipe, limits)
    inflection, forms = recipe.language.inflection, None
    if inflection:  # A dictionary form is looked for too, since it may be rarer than the forms that suggest it.
        proposed = sorted({*proposed, *(name for own in proposed for name in inflection.dictionary_forms(own))})
    seen = survey(texts, [*proposed, *sorted(set(vouched).difference(proposed))], recipe)
    if inflection:
        forms = Forms.chosen(seen[: len(proposed)], inflection)
        seen, proposed = pa.concat_tables([forms.summed(seen), seen[len(proposed) :]]), forms.names
    counted = {field: seen[field].to_numpy()[: len(proposed)] for field in Occurrences._fields}
    settled = corpus_wide.settle(finder(recipe), proposed, counted)
    judged = {verdict.spelling or verdict.name for verdict in settled}
    if inflection and forms:
        settled = forms.in_every_form(settled, inflection)
    settled += corpus_wide.vouched_for(finder(recipe), seen[len(proposed) :].to_pylist(), settled)
    common, words = _tally(texts, recipe, settled, min_count)
    common.update(vouched)
    kept = sorted((own for own in settled if own.name in common), key=lambda own: own.spelling or own.name)

    columns = {field: [getattr(verdict, field) for verdict in kept] for field in Verdict._fields}
    votes = {kind: [float(own[at]) for own in columns["votes"]] for at, kind in enumerate(("per", "loc", "org"))}
    tables.write("verdicts", columns | votes)
    tables.write("words", {"word": words})
    # A name that the text only has with a nickname inside it goes by the survey of that spelling.
    own, spelled = (pc.index_in(pa.array(columns[key], pa.string()), seen["name"]) for key in ("name", "spelling"))
    named = seen.take(pc.coalesce(own, spelled)).set_column(0, "name", pa.array(columns["name"], pa.string()))
    tables.write(
        "survey", named.take(np.array(sorted({name: at for at, name in enumerate(columns["name"])}.values()), int))
    )
    lost = sorted(set(proposed).difference(*zip(*((own.name, own.spelling) for own in kept), strict=True)))
    tables.write("set_aside", {"name": lost, "step": ["absorbed" if name in judged else "refused" for name in lost]})
    tables.write("least", {"min_count": [min_count]})


def _proposed(texts: DataFrame, recipe: Recipe, limits: Limits) -> tuple[list[str], int]:
    """Return the strings that looked like a name often enough, and how often that is."""

    def count(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        for names, counts in corpus_wide.proposals(finder(recipe), tokenised(batches, finder(recipe))):
            yield {"name": names, "count": counts}

    min_count, room, most = limits
    counts = map_partitions(marked_text(texts), count, "name string, count long")
    often = counts.groupBy("name").agg(F.sum("count").alias("count")).where(F.col("count") >= min_count)
    found = collect(often.orderBy(F.desc("count"), "name").limit((most if room is None else room) + 1))
    if room is not None and len(found) > room:
        min_count = int(found["count"].to_numpy().min()) + 1
        found = found.filter(pc.field("count") >= min_count)
    if len(found) > most:
        raise SetupError(
            f"More strings may be names than names.max_candidates allows, which is {most:,}. "
            f"Raise names.min_count above {min_count}, or raise the limit together with the memory."
        )
    return sorted(found["name"].to_pylist()), min_count


def survey(texts: DataFrame, strings: Sequence[str], recipe: Recipe) -> pa.Table:
    """Count the `Occurrences` of some distinct strings, whether or not they lie inside a longer name.

    The text is read once for each shard of them.
    """
    shards = shard_slices(texts.sparkSession, len(strings), _BYTES_A_STRING)
    parts = [_surveyed(texts, Strings(strings[own]), recipe) for own in shards]
    columns = dict(zip(Occurrences._fields, np.hstack(parts), strict=True))
    return pa.table({"name": pa.array(strings, pa.string()), **columns})


def _surveyed(texts: DataFrame, candidates: Strings, recipe: Recipe) -> np.ndarray:
    """Return a row for each field of `Occurrences`."""
    shared, size = texts.sparkSession.sparkContext.broadcast(candidates), _CANDIDATES_IN_A_BLOCK

    def survey(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        sums = corpus_wide.survey(finder(recipe), list(shared.value), tokenised(batches, finder(recipe)))
        for start in range(0, sums.shape[1], size):
            yield {"block": [start // size], "sums": [sums[:, start : start + size].tobytes()]}

    def add(group: pa.Table) -> Iterator[Columns]:
        total = sum((np.frombuffer(part.as_buffer(), np.int32) for part in group["sums"]), np.zeros(1, np.int32))
        fields = corpus_wide.columns(total.reshape(corpus_wide.SURVEY_WIDTH, -1))
        yield {"block": group["block"][:1], "sums": [np.stack(list(fields.values())).tobytes()]}

    blocks = collect(map_groups(map_partitions(marked_text(texts), survey, _SUMS), "block", add, _SUMS))
    found = np.zeros((len(Occurrences._fields), len(candidates)), np.int32)
    for block, sums in zip(blocks["block"].to_pylist(), blocks["sums"], strict=True):
        found[:, block * size : (block + 1) * size] = np.frombuffer(sums.as_buffer(), np.int32).reshape(len(found), -1)
    return found


def _tally(texts: DataFrame, recipe: Recipe, verdicts: list[Verdict], min_count: int) -> tuple[set[str], list[str]]:
    """Return the names and the context words that are still common enough once longer names have had their share."""
    shared = texts.sparkSession.sparkContext.broadcast(NameIndex.of(verdicts))

    def count(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        linker = Linker(finder(recipe), shared.value)
        mentions, words = linker.tally(tokenised(batches, linker.finder))
        found = np.flatnonzero(mentions)
        yield {"string": linker.names.take(found), "is_name": [True] * len(found), "count": mentions[found]}
        yield {"string": list(words), "is_name": [False] * len(words), "count": list(words.values())}

    counts = map_partitions(marked_text(texts), count, _TALLY).groupBy("string", "is_name")
    least = F.when(F.col("is_name"), min_count).otherwise(max(min_count - 1, 1))
    kept = collect(counts.agg(F.sum("count").alias("count")).where(F.col("count") >= least))
    names, words = (kept["string"].filter(own).to_pylist() for own in (kept["is_name"], pc.invert(kept["is_name"])))
    return set(names), sorted(words)


def verdicts_of(settled: pa.Table) -> list[Verdict]:
    """Return the settled names as every executor gets them, in the order of their spellings."""
    rows = zip(*(column.to_pylist() for column in settled.columns), strict=True)
    return [Verdict(name, confidence, (per, loc, org), *rest) for name, confidence, per, loc, org, *rest in rows]
