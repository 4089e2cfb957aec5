"""What a reader needs to judge a name: a few sentences that hold it, when it was news, and the names beside it."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.spellings import commonest, inflected_forms, outlets, spellings, usual_spelling
from crossnym.engine.frames import Columns, map_groups, map_partitions, partition_count
from crossnym.engine.schemas import arrow_schema
from crossnym.engine.sparse_rows import COUNT_ROWS, packed, unpacked
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.topk import ranks_within, top_cells
from crossnym.languages import Language

EXAMPLES = 2
NEIGHBOURS = 8
TIMELINE_BINS = 64

_EXAMPLE_LIST = "examples array<struct<id: string, date: date, before: string, mention: string, after: string>>"
SCHEMA = (
    f"name string, type string, count long, {_EXAMPLE_LIST}, days_per_bin int, "
    "timeline array<struct<start: date, documents: int>>, neighbours array<struct<name: string, count: int>>, "
    "first_seen date, last_seen date, written string, forms array<string>, other_script string, "
    "outlets array<struct<outlet: string, count: long>>"
)
_TALLY = f"{COUNT_ROWS}, draws array<double>, {_EXAMPLE_LIST}"
_PARTS = f"{_TALLY}, written string, form string, outlet string, times long"
"""A row holds a part of a name's tally, or else how often it is written in one way or by one outlet."""

# A name draws sentences from about this many of its documents, however common it is. One in 160,000 draws none.
_DRAWN_DOCUMENTS = 12
_BATCHES_HELD = 32
_OUTLETS = 200  # of a name
_EPOCH = date(1970, 1, 1).toordinal()
_DAYS = date.max.toordinal() + 1
# A full stop after a short capitalised word is more often an abbreviation's than a sentence's.
_END = r"""(?:[。！？।]”?|\n|[.!?](?<!\b[A-Z].)(?<!\b[A-Z][a-z].)(?<!\b[A-Z][a-z]{2}.)["”]?(?=\s))"""
_FIRST_END = re.compile(_END)
_LAST_END = re.compile(f".*{_END}", re.DOTALL)


class _Tally(NamedTuple):
    """Evidence from some of the documents."""

    counts: sparse.csr_array
    """A row per name. Its columns are the names mentioned beside it, and then the days of the calendar."""
    owners: np.ndarray
    draws: np.ndarray
    examples: pa.StructArray
    """Each belongs to the name in `owners`, which keeps those with the lowest `draws`."""


@stage(SCHEMA)
def evidence(documents: DataFrame, texts: DataFrame, names: pa.Table, language: Language) -> DataFrame:
    """One pass over the documents, with a result of bounded size for each of the `names`, which are in id order.

    `written` is the name's commonest spelling in the input, if that is in another script than the name, and
    `other_script` the commonest in that script. `forms` are its inflected forms, the commonest first.
    """
    known = names.select(["name", "type", "count", "documents"])
    shared, size = documents.sparkSession.sparkContext.broadcast(known), len(known)

    def within(batches: Iterator[pa.RecordBatch]) -> Iterator[Columns]:
        held: list[_Tally] = []
        listed = shared.value["name"].to_pylist() if language.inflection else []
        for batch in batches:
            yield _padded(spellings(batch))
            yield _padded(outlets(batch))
            if listed:
                yield _padded(inflected_forms(batch, listed))
            held.append(_tally(batch, shared.value["documents"].to_numpy(), language))
            if len(held) == _BATCHES_HELD:
                yield _padded(_as_rows(_merged(held)))
                held = []
        if held:
            yield _padded(_as_rows(_merged(held)))

    def across(rows: pa.Table) -> Iterator[Columns]:
        tally = _merged([_from_rows(rows.filter(pc.field("times").is_null()), size)])
        converted, forms, by_outlet = (commonest(rows, kind) for kind in ("written", "form", "outlet"))
        ids, counts = _present(tally).tolist(), shared.value["count"].to_numpy()
        yield {
            **_summarised(tally, shared.value),
            "written": [usual_spelling(converted.get(i, []), counts[i]) for i in ids],
            "forms": [[form for form, _ in forms.get(i, ())] for i in ids],
            "other_script": [converted[i][0][0] if i in converted else None for i in ids],
            "outlets": [by_outlet.get(i, [])[:_OUTLETS] for i in ids],
        }

    mentions = documents.select("doc", "id", "date", "mention_name", "mention_start", "mention_end")
    needed = texts.select("doc", "text", "written", "outlet").join(mentions.hint("shuffle_hash"), "doc", "inner")
    tallies = map_partitions(needed, within, _PARTS).withColumn("group", F.col("row") % (4 * partition_count(needed)))
    return map_groups(tallies, "group", across, SCHEMA)


def _tally(batch: pa.RecordBatch, document_counts: np.ndarray, language: Language) -> _Tally:
    mentions, size = Ragged.of(batch["mention_name"]), len(document_counts)
    rows, names = mentions.rows(), mentions.values
    firsts = np.unique(rows * size + names, return_index=True)[1]  # of each name in each document

    days = batch["date"].cast(pa.int32()).fill_null(-_EPOCH).to_numpy() + _EPOCH
    dated = firsts[days[rows[firsts]] > 0]
    cells = [(names[dated], size + days[rows[dated]])]
    for gap in (1, 2):
        close = (rows[gap:] == rows[:-gap]) & (names[gap:] != names[:-gap])
        earlier, later = names[:-gap][close], names[gap:][close]
        cells += [(earlier, later), (later, earlier)]
    places = tuple(map(np.concatenate, zip(*cells, strict=True)))
    counts = sparse.csr_array((np.ones(len(places[0]), np.int32), places), shape=(size, size + _DAYS))

    draws = _uniform(batch["doc"].to_numpy()[rows[firsts]], names[firsts])
    lucky = draws * document_counts[names[firsts]] < _DRAWN_DOCUMENTS
    chosen = firsts[lucky]
    return _Tally(counts, names[chosen], draws[lucky], _examples(batch, rows[chosen], chosen, language))


def _uniform(documents: np.ndarray, names: np.ndarray) -> np.ndarray:
    """Hash each pair to [0, 1) by SplitMix64, so that the choice of sentences does not depend on partitioning."""
    bits = documents.astype(np.uint64) + (names.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return (bits >> np.uint64(11)) / 2.0**53


def _examples(batch: pa.RecordBatch, rows: np.ndarray, mentions: np.ndarray, language: Language) -> pa.StructArray:
    texts = batch["text"].to_pylist()
    starts, ends = (Ragged.of(batch[name]).values[mentions].tolist() for name in ("mention_start", "mention_end"))
    found = [
        sentence(texts[row], start, end, language) for row, start, end in zip(rows.tolist(), starts, ends, strict=True)
    ]
    pieces = [pa.array([three[place] for three in found], pa.string()) for place in range(3)]
    columns = [batch["id"].take(rows), batch["date"].take(rows), *pieces]
    return pa.StructArray.from_arrays(columns, ["id", "date", "before", "mention", "after"])


def sentence(text: str, start: int, end: int, language: Language) -> tuple[str, str, str]:
    """Return a mention with the rest of its sentence on either side, cut short if that is long."""
    spacing, reach = language.spacing, language.spacing.half_a_sentence
    if opening := _LAST_END.match(text, max(start - reach, 0), start):
        before = text[opening.end() : start].lstrip()
    elif start > reach:
        before = "…" + spacing.whole_words(text[start - reach : start], at_start=True)
    else:
        before = text[:start]
    if closing := _FIRST_END.search(text, end, end + reach):
        after = text[end : closing.end()].rstrip()
    elif end + reach < len(text):
        after = spacing.whole_words(text[end : end + reach], at_start=False) + "…"
    else:
        after = text[end:]
    return before, text[start:end], after


def _merged(tallies: list[_Tally]) -> _Tally:
    """Add up the counts, and keep each name's examples in order."""
    counts, owners, draws, examples = zip(*tallies, strict=True)
    all_owners, all_draws = np.concatenate(owners), np.concatenate(draws)
    order = np.lexsort((all_draws, all_owners))
    kept = order[ranks_within(all_owners[order]) < EXAMPLES]
    return _Tally(sum(counts[1:], counts[0]), all_owners[kept], all_draws[kept], pa.concat_arrays(examples).take(kept))


def _present(tally: _Tally) -> np.ndarray:
    return np.union1d(np.flatnonzero(np.diff(tally.counts.indptr)), tally.owners)


def _lists(ids: np.ndarray, sorted_owners: np.ndarray, items: pa.Array) -> pa.ListArray:
    lengths = np.bincount(np.searchsorted(ids, sorted_owners), minlength=len(ids))
    return pa.ListArray.from_arrays(pa.array(offsets_of(lengths), pa.int32()), items)


def _as_rows(tally: _Tally) -> Columns:
    ids = _present(tally)
    draws, examples = (_lists(ids, tally.owners, items) for items in (pa.array(tally.draws), tally.examples))
    return {**packed(ids, tally.counts[ids]), "draws": draws, "examples": examples}


def _padded(columns: Columns) -> Columns:
    """Leave empty the columns of `_PARTS` that a kind of row lacks."""
    return {field.name: pa.nulls(len(columns["row"]), field.type) for field in arrow_schema(_PARTS)} | dict(columns)


def _from_rows(rows: pa.Table, size: int) -> _Tally:
    ids, cells, draws = rows["row"].to_numpy(), unpacked(rows, size + _DAYS).tocoo(), Ragged.of(rows["draws"])
    counts = sparse.csr_array((cells.data, (ids[cells.row], cells.col)), shape=(size, size + _DAYS))
    return _Tally(counts, ids[draws.rows()], draws.values, rows["examples"].combine_chunks().flatten())


def _summarised(tally: _Tally, known: pa.Table) -> Columns:
    ids, cells, size = _present(tally), tally.counts.tocoo(), len(known)
    is_day = cells.col >= size
    owners, others, times = top_cells(cells.row[~is_day], cells.col[~is_day], cells.data[~is_day], NEIGHBOURS)
    beside = pa.StructArray.from_arrays(
        [known["name"].take(others).combine_chunks(), pa.array(times)], ["name", "count"]
    )
    widths, timeline = _timelines(ids, cells.row[is_day], cells.col[is_day] - size - _EPOCH, cells.data[is_day])
    days = pa.table({"owner": cells.row[is_day], "day": (cells.col[is_day] - size - _EPOCH).astype(np.int32)})
    spans = days.group_by("owner").aggregate([("day", "min"), ("day", "max")])
    spans = spans.take(pc.index_in(pa.array(ids, spans["owner"].type), spans["owner"].combine_chunks()))
    return {
        "first_seen": spans["day_min"],
        "last_seen": spans["day_max"],
        **{column: known[column].take(ids) for column in ("name", "type", "count")},
        "examples": _lists(ids, tally.owners, tally.examples),
        "days_per_bin": widths,
        "timeline": timeline,
        "neighbours": _lists(ids, owners, beside),
    }


def _timelines(
    ids: np.ndarray, owners: np.ndarray, days: np.ndarray, documents: np.ndarray
) -> tuple[np.ndarray, pa.ListArray]:
    """Bin each name's days. Widths are powers of two from 1970, so any two timelines can be drawn on one axis."""
    table = pa.table({"place": np.searchsorted(ids, owners), "day": days, "documents": documents})
    spans = table.group_by("place").aggregate([("day", "min"), ("day", "max")])
    needed = pc.subtract(spans["day_max"], spans["day_min"]).to_numpy() / (TIMELINE_BINS - 1)
    widths = np.ones(len(ids), np.int32)
    widths[spans["place"].to_numpy()] = 2 ** np.ceil(np.log2(np.maximum(needed, 1)))
    starts = (days - days % widths[table["place"].to_numpy()]).astype(np.int32)
    bins = table.append_column("start", pa.array(starts)).group_by(["place", "start"]).aggregate([("documents", "sum")])
    bins = bins.sort_by([("place", "ascending"), ("start", "ascending")])
    columns = [bins["start"].combine_chunks().cast(pa.date32()), bins["documents_sum"].combine_chunks()]
    return widths, _lists(
        ids, ids[bins["place"].to_numpy()], pa.StructArray.from_arrays(columns, ["start", "documents"])
    )
