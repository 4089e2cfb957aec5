"""Candidates by sound: what each source asks the index of sounds for, and the strings that it takes."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.topk import ranks_within
from crossnym.languages import Language
from crossnym.methods.fused.candidates.feedback import Confident
from crossnym.methods.fused.candidates.found_strings import SCHEMA, stacked, united
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.phrases import atoms

_MOST_PARTS = 4  # of a name that is sought by sound as a whole
_MOST_PARTS_OF_AN_ORGANISATION = 2
_BY_LAST_PART = 3  # settled names that a source takes for its last part alone
_UNSETTLED_BY_SOUND = 4  # strings that it takes which are no settled names
_LEAST_UNSETTLED = 3.0  # nats
_NEAR_THE_BEST = 7.0  # nats
_MOST_DOCUMENTS = 20  # of a source that looks into aligned articles


def sound_queries(source: Inventory, target: Language) -> list[str]:
    """Ask for whole names, for their last parts, and for every word of those that may be rendered word by word."""
    asking = ~source.from_brackets
    most_parts = np.where(source.column("type") == "ORG", _MOST_PARTS_OF_AN_ORGANISATION, _MOST_PARTS)
    whole = source.cores.take(np.flatnonzero(asking & (source.part_counts <= most_parts)))
    composed = source.spelled_out.take(
        np.flatnonzero(asking & np.isin(source.column("type"), target.spacing.composed_types))
    )
    words = (word for name in composed for word in atoms(name, source.language).written if len(word) > 2)
    return sorted({*whole, *source.last_parts.take(np.flatnonzero(asking)), *words})


def reading_queries(source: Inventory) -> list[str]:
    return sorted(set(source.cores.take(np.flatnonzero(~source.acronyms))))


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
    return united(named.rename_columns(SCHEMA.names), offered(source.cores, is_good, _UNSETTLED_BY_SOUND))


def _column(strings: Iterable[str]) -> pa.Array:
    return pa.array(list(strings), pa.string())


def unanswered(source: Inventory, confident: Confident) -> dict[int, str]:
    """Return the rare sources that have no confident pair yet, and could be transliterated."""
    wanted = (source.column("documents") <= _MOST_DOCUMENTS) & (source.part_counts <= 2) & ~source.acronyms
    wanted &= ~source.from_brackets
    wanted[confident.sources] = False
    return {i: source.cores[i] for i in np.flatnonzero(wanted).tolist()}
