"""Making a lexicon say what its reviewer decided, whichever method mined it."""

from itertools import count
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.output.layout import AMBIGUOUS, DATES, ROLES, WRITTEN
from crossnym.output.lexicon import BEST_FIRST
from crossnym.readers.decisions import Review

_FIRST_SPARE_ID = 10**9
"""Far above the ids of the entities that a method knows of but gives no row."""
_Row = dict[str, Any]


def obeyed(lexicon: pa.Table, review: Review, evidence: pa.Table) -> pa.Table:
    """Drop the rejected rows, make the accepted ones certain, add those that are missing, and correct the types."""
    if not review:
        return lexicon
    rows = {(row["source"], row["target"]): row for row in lexicon.to_pylist()}
    accepted = [pair for pair, verdict in review.verdicts.items() if verdict]
    names = _evidence_on({name for pair in accepted if pair not in rows for name in pair}, evidence)
    best = {row["source"]: row for row in reversed(rows.values())}
    spare_ids = count(max([_FIRST_SPARE_ID, *(row["entity_id"] + 1 for row in rows.values())]))
    for source, target in accepted:
        if (source, target) not in rows:
            rows[source, target] = row = _new_row(source, target, names)
            if source in best:
                row |= {column: best[source][column] for column in ("type", "entity_id", "source_count")}
            else:
                best[source] = row
                row["entity_id"] = next(spare_ids)
        rows[source, target]["score"] = 1.0
    kept = [row for pair, row in rows.items() if review.verdicts.get(pair, True)]
    for row in kept:
        row["type"] = review.types.get(row["source"], row["type"])
    return pa.Table.from_pylist(kept, lexicon.schema).sort_by(BEST_FIRST)


def _evidence_on(names: set[str], evidence: pa.Table) -> dict[tuple[str, str], _Row]:
    rows = evidence.filter(pc.is_in(evidence["name"], pa.array(names, pa.string()))).to_pylist()
    return {(row["side"], row["name"]): row for row in rows}


def _new_row(source: str, target: str, names: dict[tuple[str, str], _Row]) -> _Row:
    first, second = (names.get(key, {}) for key in zip(ROLES, (source, target), strict=True))
    days = [own[column] for own in (first, second) for column in DATES if own.get(column)]
    return {
        "source": source,
        "target": target,
        "type": first.get("type", "ANY"),
        "extent": "full",
        "source_count": first.get("count", 0),
        "target_count": second.get("count", 0),
        WRITTEN: target,
        AMBIGUOUS: False,
        DATES[0]: min(days, default=None),
        DATES[1]: max(days, default=None),
    }
