"""Keys that follow an entity from one run to the next, which its id does not."""

import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from crossnym.output.layout import ENTITY_KEY

_KEY_BYTES = 8
_Row = dict[str, Any]


def entity_keys(lexicon: pa.Table, earlier: pa.Table | None = None) -> list[str]:
    """Return the key of each row. No two entities share one.

    An entity takes over the key that its pairs had in the `earlier` lexicon. Any other key is a digest of the entity's
    commonest source name, so that runs which know nothing of each other mostly agree too.
    """
    rows = lexicon.select(["source", "target", "source_count", "target_count", "entity_id"]).to_pylist()
    old = earlier.select(["source", "target", ENTITY_KEY]).to_pylist() if earlier else []
    keys = _handed_on(rows, old)
    taken = {row[ENTITY_KEY] for row in old}  # a key that was given up must not come to mean another entity
    for row in sorted(rows, key=_commonest_first):
        if row["entity_id"] not in keys:
            keys[row["entity_id"]] = key = next(key for key in _digests(row) if key not in taken)
            taken.add(key)
    return [keys[row["entity_id"]] for row in rows]


def _handed_on(rows: list[_Row], old: list[_Row]) -> dict[int, str]:
    """Match entities to earlier keys by the mentions of the pairs that they share, and then of the source names.

    So the larger part of a split entity keeps the key, and merged entities keep that of the larger.
    """
    keys: dict[int, str] = {}
    taken: set[str] = set()
    ordered = sorted(rows, key=_commonest_first)  # ties must not depend on ids or scores
    for columns in (("source", "target"), ("source",)):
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
