"""A method's result as the two tables that users get."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.output.layout import AMBIGUOUS, CANDIDATE_COLUMNS, DATES, ENTITY_KEY, LEXICON_COLUMNS, ROLES, WRITTEN
from crossnym.settings.methods import CANDIDATES_PER_SOURCE

BEST_FIRST = [("score", "descending"), ("source", "ascending"), ("target_count", "descending"), ("target", "ascending")]
_TYPES = {
    **dict.fromkeys(["source", "target", "type", "extent"], pa.string()),
    **dict.fromkeys(["source_count", "target_count"], pa.int64()),
    "score": pa.float64(),
    "rank": pa.int32(),
}


def lexicon_table(accepted: pa.Table, written: Mapping[str, str] | None = None) -> pa.Table:
    """Return the accepted pairs, best first, with every fixed column. `written` respells some targets."""
    if "extent" not in accepted.column_names:
        accepted = accepted.append_column("extent", pa.repeat("full", len(accepted)))
    rows = _arranged(accepted, LEXICON_COLUMNS).sort_by(BEST_FIRST)
    if "entity_id" not in rows.column_names:
        entities = pc.index_in(rows["source"], pc.unique(rows["source"]))
        rows = rows.add_column(len(LEXICON_COLUMNS), "entity_id", entities.cast(pa.int64()))
    spellings = [(written or {}).get(target, target) for target in rows["target"].to_pylist()]
    return rows.append_column(WRITTEN, pa.array(spellings, pa.string()))


def with_later_columns(lexicon: pa.Table, evidence: pa.Table) -> pa.Table:
    """Add room for the keys, the first and last day on which a document mentions either name, and `ambiguous`."""
    days = {}
    for role in ROLES:
        names = evidence.select(["name", *DATES]).filter(pc.equal(evidence["side"], role))
        days[role] = names.take(pc.index_in(lexicon[role], names["name"].combine_chunks()))
    # A partial target, such as a bare surname, may have meant someone else before this name was news.
    is_full = pc.equal(lexicon["extent"], "full")
    lexicon = lexicon.append_column(ENTITY_KEY, pa.nulls(len(lexicon), pa.string()))
    for column, end in zip(DATES, (pc.min_element_wise, pc.max_element_wise), strict=True):
        both = days["source"][column], pc.if_else(is_full, days["target"][column], None)
        lexicon = lexicon.append_column(column, end(*both))
    flags = lexicon[AMBIGUOUS] if AMBIGUOUS in lexicon.column_names else _has_a_shared_name(lexicon)
    return lexicon.select([name for name in lexicon.column_names if name != AMBIGUOUS]).append_column(AMBIGUOUS, flags)


def _has_a_shared_name(lexicon: pa.Table) -> pa.ChunkedArray:
    """Mark the rows with a name that another entity's row has too. Most methods know no more of ambiguity."""

    def is_shared(role: str) -> pa.ChunkedArray:
        entities = lexicon.group_by(role).aggregate([("entity_id", "count_distinct")])
        shared = entities[role].filter(pc.greater(entities["entity_id_count_distinct"], 1))
        return pc.is_in(lexicon[role], shared.combine_chunks())

    return pc.or_(*map(is_shared, ROLES))


def candidate_table(ranked: pa.Table) -> pa.Table:
    """Return the best ten targets of every source, with their rank from 1."""
    keys = _arranged(ranked, ["source", "target", "score"])
    order = pc.sort_indices(keys, [("source", "ascending"), ("score", "descending"), ("target", "ascending")])
    sources = keys["source"].take(order)
    group = pc.index_in(sources, pc.unique(sources)).to_numpy()
    rank = np.arange(len(group)) - np.searchsorted(group, group) + 1
    kept = rank <= CANDIDATES_PER_SOURCE
    best = keys.drop_columns(["rank"] if "rank" in keys.column_names else [])
    if not np.array_equal(rows := order.filter(kept).to_numpy(), np.arange(len(best))):  # or a copy is spared
        best = best.take(rows)
    return _arranged(best.append_column("rank", pa.array(rank[kept])), CANDIDATE_COLUMNS)


def unaccepted(lexicon: pa.Table, candidates: pa.Table) -> pa.Table:
    """Return the best candidate of each source that the lexicon lacks."""
    best = candidates.select(["source", "target", "score"]).filter(pc.equal(candidates["rank"], 1))
    return best.filter(pc.invert(pc.is_in(best["source"], lexicon["source"].combine_chunks())))


def lexicon_counts(lexicon: pa.Table, candidates: pa.Table) -> dict[str, int]:
    return {
        "pairs": len(lexicon),
        "sources": len(lexicon["source"].unique()),
        "sources_with_candidates": len(candidates["source"].unique()),
    }


def _arranged(table: pa.Table, first: list[str]) -> pa.Table:
    """Put the fixed columns first, in types that do not depend on the method."""
    others = [name for name in table.column_names if name not in first]
    return pa.table({name: table[name].cast(_TYPES[name]) for name in first} | {name: table[name] for name in others})
