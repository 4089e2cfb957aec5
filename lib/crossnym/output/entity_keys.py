"""Keys that follow an entity from one run to the next, which its id does not."""

import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.output.layout import ENTITY_KEY

_KEY_BYTES = 8
_COLUMNS = ["source", "target", ENTITY_KEY]
_Row = dict[str, Any]


def entity_keys(lexicon: pa.Table, earlier: Sequence[pa.Table] = ()) -> list[str]:
    """Return the key of each row. No two entities share one.

    An entity takes over the key that its pairs had in the `earlier` tables, of which the first counts most. Any other
    key is a digest of the entity's commonest source name, so that runs which know nothing of each other mostly agree.
    """
    rows = lexicon.select(["source", "target", "source_count", "target_count", "entity_id"]).to_pylist()
    old = [table.select(_COLUMNS).to_pylist() for table in earlier]
    keys = _handed_on(rows, old)
    # A key that was given up must not come to mean another entity.
    taken = {row[ENTITY_KEY] for table in old for row in table}
    for row in sorted(rows, key=_commonest_first):
        if row["entity_id"] not in keys:
            keys[row["entity_id"]] = key = next(key for key in _digests(row) if key not in taken)
            taken.add(key)
    return [keys[row["entity_id"]] for row in rows]


def retired_keys(lexicon: pa.Table, earlier: Sequence[pa.Table]) -> pa.Table | None:
    """Return the earlier pairs whose keys are out of use, so that an entity that comes back gets its own again."""
    if not earlier or ENTITY_KEY not in lexicon.column_names:
        return None
    old = pa.concat_tables(table.select(_COLUMNS) for table in earlier)
    return old.filter(pc.invert(pc.is_in(old[ENTITY_KEY], lexicon[ENTITY_KEY].combine_chunks())))


def _handed_on(rows: list[_Row], earlier: list[list[_Row]]) -> dict[int, str]:
    """Match entities to earlier keys by the mentions of the pairs that they share, and then of the source names.

    So the larger part of a split entity keeps the key, and merged entities keep that of the larger.
    """
    keys: dict[int, str] = {}
    taken: set[str] = set()
    ordered = sorted(rows, key=_commonest_first)  # ties must not depend on ids or scores
    for columns, old in itertools.product((("source", "target"), ("source",)), earlier):
        held = defaultdict(set)
        for row in old:
            held[tuple(row[column] for column in columns)].add(row[ENTITY_KEY])
        shared = Counter[tuple[int, str]]()
        for row in ordered:
            for key in sorted(held.get(tuple(row[column] for column in columns), ())):
                shared[row["entity_id"], key] += 1 + (row["source_count"] or 0)
        for (entity, key), _ in shared.most_common():
            if entity not in keys and key not in taken:
                keys[entity] = key
                taken.add(key)
    return keys


def _commonest_first(row: _Row) -> tuple[int, str, int, str]:
    return -(row["source_count"] or 0), row["source"], -(row["target_count"] or 0), row["target"]


def _digests(row: _Row) -> Iterator[str]:
    """Yield keys in order of preference. The target tells the further senses of one source name apart."""
    numbered = (f"{row['source']}\t{row['target']}\t{number}" for number in itertools.count())
    for text in itertools.chain([row["source"]], numbered):
        yield hashlib.blake2b(text.encode(), digest_size=_KEY_BYTES).hexdigest()
