"""What each source asks the target corpus for, and the strings that it is offered: tables of `source` and `string`."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.kernels.strings import Strings
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.model.feedback import Confident
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.reference import Entries
from crossnym.models.names.base import LONGEST_NAME
from crossnym.models.phrases import atoms

_MOST_PARTS = 4  # of a name that is sought by sound as a whole
_BY_LAST_PART = 3  # settled names that a source takes for its last part alone
_UNSETTLED_BY_SOUND = 4  # strings that it takes which are no settled names
_LEAST_UNSETTLED = 3.0  # nats
_NEAR_THE_BEST = 7.0  # nats
_NEAR_ENTRIES = 4  # of a longer or shorter name, for each source
_ORDINARY_WORDS = 3  # translations of a source that is an ordinary word too
_MOST_DOCUMENTS = 20  # of a source that looks into aligned articles
_SCHEMA = pa.schema({"source": pa.int32(), "string": pa.string()})


def sound_queries(source: Inventory) -> list[str]:
    """Ask for whole names, for their last parts, and for every word of those that may be translated word by word."""
    whole = (name for name, count in zip(source.cores, source.part_counts, strict=True) if count <= _MOST_PARTS)
    words = (word for name in _composed(source) for word in atoms(name, source.language).written if len(word) > 2)
    return sorted({*whole, *source.last_parts, *words})


def reading_queries(source: Inventory) -> list[str]:
    return sorted({name for name, acronym in zip(source.cores, source.acronyms, strict=True) if not acronym})


def _composed(source: Inventory) -> Iterable[str]:
    return (name for name, kind in zip(source.spelled_out, source.column("type"), strict=True) if kind != "PER")


def ranked(heard: pa.Table) -> pa.Table:
    """Give each query's strings once, the best first, with their `rank` from 0."""
    best = heard.group_by(["query", "string"], use_threads=False).aggregate([("score", "max")])
    rows = pa.table({"query": best["query"], "string": best["string"], "score": best["score_max"]})
    rows = rows.sort_by([("query", "ascending"), ("score", "descending"), ("string", "ascending")])
    queries = pc.index_in(rows["query"], pc.unique(rows["query"])).to_numpy()
    return rows.append_column("rank", pa.array(ranks_within(queries)))


def by_sound(heard: pa.Table, source: Inventory, target: Inventory) -> pa.Table:
    """Give each source the settled names that sound like it or its last part, and the best few other strings."""
    rows, forms = ranked(heard), pa.table({"string": _column(target.cores), "name": target.table["name"]})
    scores, firsts = rows["score"].to_numpy(), np.arange(len(rows)) - rows["rank"].to_numpy()
    is_settled = pc.is_in(rows["string"], forms["string"].combine_chunks()).to_numpy()
    is_good = ~is_settled & (scores >= np.maximum(_LEAST_UNSETTLED, scores[firsts] - _NEAR_THE_BEST))

    def offered(asked: Iterable[str], wanted: np.ndarray, most: int) -> pa.Table:
        places = np.flatnonzero(wanted)
        kept = rows.select(["query", "string"]).take(places[ranks_within(firsts[places]) < most])
        asking = pa.table({"source": np.arange(len(source)), "query": _column(asked)})
        return kept.join(asking, "query", join_type="inner", use_threads=False)

    settled = stacked(
        offered(source.cores, is_settled, len(rows)), offered(source.last_parts, is_settled, _BY_LAST_PART)
    )
    named = settled.join(forms, "string", join_type="inner", use_threads=False).select(["source", "name"])
    return united(named.rename_columns(_SCHEMA.names), offered(source.cores, is_good, _UNSETTLED_BY_SOUND))


def _column(strings: Iterable[str]) -> pa.Array:
    return pa.array(list(strings), pa.string())


def in_dictionary(entries: Entries, vocabulary: pa.Table) -> pa.Table:
    """An ordinary word counts too, since no tagger would find 海军 for Navy."""
    used = dict(zip(vocabulary["word"].to_pylist(), vocabulary["count"].to_pylist(), strict=True))
    pairs, near, ordinary = [], defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
    for i, rendering, is_exact in entries.listed:
        if is_exact:
            pairs.append((i, rendering))
        else:
            near[i].add(rendering)
    for i, word in entries.ordinary:
        if word in used:
            ordinary[i].add(word)
    for found, most in ((near, _NEAR_ENTRIES), (ordinary, _ORDINARY_WORDS)):
        for i, strings in found.items():
            pairs += [(i, string) for string in sorted(strings, key=lambda own: (-used.get(own, 0), own))[:most]]
    return _table(pairs)


def in_brackets(shown: pa.Table, source: Inventory) -> pa.Table:
    rows = zip(shown["key"].to_pylist(), shown["string"].to_pylist(), strict=True)
    return _table([(i, string) for key, string in rows for i in source.spelled(key)])


def unanswered(source: Inventory, confident: Confident) -> dict[int, str]:
    """Return the rare sources that have no confident pair yet, and could be transliterated."""
    wanted = (source.column("documents") <= _MOST_DOCUMENTS) & (source.part_counts <= 2) & ~source.acronyms
    wanted[confident.sources] = False
    return {i: source.cores[i] for i in np.flatnonzero(wanted).tolist()}


def _table(pairs: list[tuple[int, str]]) -> pa.Table:
    return pa.table([[source for source, _ in pairs], [string for _, string in pairs]], _SCHEMA.names).cast(_SCHEMA)


def stacked(*tables: pa.Table) -> pa.Table:
    return pa.concat_tables(tables)


def united(*tables: pa.Table) -> pa.Table:
    return stacked(*(table.select(_SCHEMA.names).cast(_SCHEMA) for table in tables))


def new_strings(offers: pa.Table, target: Inventory) -> Strings:
    distinct = pc.unique(offers["string"])
    strings = distinct.filter(pc.invert(pc.is_in(distinct, target.table["name"].combine_chunks()))).sort().to_pylist()
    return Strings(own for own in strings if 1 < len(own) <= LONGEST_NAME and own == own.strip() and "\n" not in own)


def attested(survey: pa.Table) -> pa.Table:
    """Keep the strings that the text holds, as whole words and outside a longer transliteration."""
    return survey.filter(pc.field("alone") > 0)


def as_matrix(offers: pa.Table, sources: int, target: Inventory) -> sparse.csr_array:
    """Mark sources × targets, leaving out the strings that are none."""
    ids = pc.index_in(offers["string"], target.table["name"].combine_chunks())
    ends = offers["source"].filter(ids.is_valid()).to_numpy(), ids.drop_null().to_numpy()
    return sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(sources, len(target)))
