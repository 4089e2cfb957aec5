"""The rows of report.html, in the order in which they deserve a reviewer's time."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.output.layout import AMBIGUOUS, DATES, LEXICON_COLUMNS, ROLES, WRITTEN

UNACCEPTED_SHOWN = 10_000
SURE = 0.9
"""The probability from which a row needs no review."""
_DOUBTFUL_SHARE = 1 / 3  # of the rows, where scores are not probabilities
_LEAST_DOUBT = 0.01  # so that the surest rows still go by their counts
_FIRST_SEEN = DATES[0]


def page_rows(lexicon: pa.Table, others: pa.Table, sides: dict[str, pa.Table], probabilities: bool) -> pa.Table:
    """Return the lexicon and the best candidates of sources that it lacks, with the rows of an entity together.

    Entities with a doubtful row come first, then the rest of the lexicon, then those left out. Within each, an entity
    goes by its weightiest row: the chance that the run is wrong about it, times the logarithm of its counts.
    """
    rows = pa.concat_tables([_accepted(lexicon, sides), _near(others, sides)], promote_options="permissive")
    accepted, scores = np.arange(len(rows)) < len(lexicon), np.nan_to_num(rows["score"].to_numpy())
    belief = scores if probabilities else _shares_not_above(scores, scores[accepted])
    doubtful = accepted & (belief < SURE if probabilities else belief <= _DOUBTFUL_SHARE)
    doubt = np.maximum(np.where(accepted, 1 - belief, belief), _LEAST_DOUBT)
    counts = [2.0 + rows[f"{role}_count"].fill_null(0).to_numpy() for role in ROLES]
    mentions = np.log(counts[0] * np.minimum(*counts))  # a common target does not make a rare source matter
    source = pc.index_in(rows["source"], pc.unique(rows["source"])).to_numpy()
    # A source stands with the other names of its first row's entity. One that is not in the lexicon stands alone.
    ids = np.where(accepted, rows["entity_id"].cast(pa.int64()).fill_null(0).to_numpy(), -1 - source)
    entity = np.unique(ids[np.unique(source, return_index=True)[1]][source], return_inverse=True)[1]
    tier, weight = (_most_of_group(values, entity) for values in (1.0 * accepted + doubtful, doubt * mentions))
    rows = rows.append_column("accepted", pa.array(accepted)).append_column("doubtful", pa.array(doubtful))
    return rows.take(np.lexsort((-scores, source, entity, -weight, -tier))).combine_chunks()


def whole_sources(rows: pa.Table, most: int) -> pa.Table:
    """Return at most so many of the first rows, without parting a source's."""
    if most >= len(rows):
        return rows
    return rows.slice(0, pc.index(rows["source"], rows["source"][most]).as_py())


def _accepted(lexicon: pa.Table, sides: dict[str, pa.Table]) -> pa.Table:
    rows = lexicon.select([*LEXICON_COLUMNS, "entity_id", *{AMBIGUOUS}.intersection(lexicon.column_names)])
    if WRITTEN in lexicon.column_names:
        differs = pc.not_equal(lexicon[WRITTEN], lexicon["target"])
        rows = rows.append_column("written", pc.if_else(differs, lexicon[WRITTEN], None))
    dated = _FIRST_SEEN in lexicon.column_names
    return rows.append_column(_FIRST_SEEN, lexicon[_FIRST_SEEN] if dated else _first_seen(rows, sides["source"]))


def _near(others: pa.Table, sides: dict[str, pa.Table]) -> pa.Table:
    near = others.sort_by([("score", "descending"), ("source", "ascending")]).slice(0, UNACCEPTED_SHOWN)
    for role, column, name in [("source", "type", "type"), *((role, "count", f"{role}_count") for role in ROLES)]:
        rows = pc.index_in(near[role], sides[role]["name"].combine_chunks())
        near = near.append_column(name, sides[role][column].take(rows))
    return near.append_column(_FIRST_SEEN, _first_seen(near, sides["source"]))


def _first_seen(rows: pa.Table, sources: pa.Table) -> pa.Array:
    """Return the day on which each source's timeline begins, which may be up to a bin before its first mention."""
    timelines = sources["timeline"].combine_chunks()
    bins = pa.table({"name": pc.list_parent_indices(timelines), "day": pc.struct_field(timelines.flatten(), "start")})
    first = bins.group_by("name").aggregate([("day", "min")])
    names = sources["name"].take(first["name"]).combine_chunks()
    return first["day_min"].take(pc.index_in(rows["source"], names)).combine_chunks()


def _shares_not_above(scores: np.ndarray, among: np.ndarray) -> np.ndarray:
    return np.searchsorted(np.sort(among), scores, side="right") / max(len(among), 1)


def _most_of_group(values: np.ndarray, groups: np.ndarray) -> np.ndarray:
    most = np.zeros(len(values))
    np.maximum.at(most, groups, values)
    return most[groups]
