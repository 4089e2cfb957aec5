"""What the resolved mentions say of the rows: which partial ones hold, which sense leads, and which are ambiguous."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.entities.resolution import STRANGER, UNSURE
from crossnym.methods.fused.entities.rows import Rows
from crossnym.methods.fused.sides.inventory import Inventory

_MOSTLY = 0.6  # of the documents that have the target
_SURE = 0.93  # the score from which a rendering is a row whatever its place
_SOMETIMES = 0.15  # of the documents that have a name
_OFTEN_IN_LOWER_CASE = 0.1  # times as often as with a capital in mid-sentence
_LEAST_IN_LOWER_CASE = 3


class Tally:
    """How many documents use each of one side's names for each entity."""

    def __init__(self, counted: pa.Table, size: int) -> None:
        names, entities, documents = (counted[column].to_numpy() for column in ("name_id", "entity", "documents"))
        order = np.argsort(keys := pair_keys(names, entities - STRANGER))
        self._keys, self._documents = np.append(keys[order], np.iinfo(np.int64).max), np.append(documents[order], 0)
        self.all, self.resolved = (np.bincount(names, documents * own, size) for own in (1, entities != UNSURE))

    def of(self, names: np.ndarray, entities: np.ndarray) -> np.ndarray:
        places = np.searchsorted(self._keys, keys := pair_keys(names, entities - STRANGER))
        return self._documents[places] * (self._keys[places] == keys)

    def means_others(self, names: np.ndarray, entities: np.ndarray) -> np.ndarray:
        return self.resolved[names] - self.of(names, entities) > _SOMETIMES * self.all[names]


def with_proven_partials(rows: Rows, target: Tally) -> Rows:
    """Allow a partial row only if most mentions of its target are of its entity."""
    meant = target.of(rows.target, rows.entity)
    return rows._replace(
        allowed=rows.allowed & (rows.full | ((meant > 0) & (meant >= _MOSTLY * target.all[rows.target])))
    )


def usual_sense_first(rows: Rows, source: Tally) -> Rows:
    """Hand each source's high scores out again, so that the sense that its own corpus mostly means comes first."""
    sure = np.flatnonzero(rows.allowed & rows.full & (rows.score >= _SURE) & (rows.judged >= 0))
    names, scores, meant = rows.source[sure], rows.score[sure], source.of(rows.source[sure], rows.entity[sure])
    moved = rows.score.copy()
    moved[sure[np.lexsort((-scores, -meant, names))]] = scores[np.lexsort((-scores, names))]
    return rows._replace(score=moved)


def ambiguous(rows: Rows, source: Tally, target: Tally) -> np.ndarray:
    return source.means_others(rows.source, rows.entity) | target.means_others(rows.target, rows.entity)


def meanings(role: str, counted: pa.Table, side: Inventory) -> pa.Table:
    """List the documents in which each name means each entity, or none that is known, for those who export."""
    rows = counted.filter(pc.field("entity") != UNSURE).sort_by([("name_id", "ascending"), ("entity", "ascending")])
    names, entities = rows["name_id"].to_numpy(), rows["entity"].to_numpy().astype(np.int64)
    is_ordinary = side.column("lower") >= np.maximum(_OFTEN_IN_LOWER_CASE * side.column("plain"), _LEAST_IN_LOWER_CASE)
    return pa.table(
        {
            "side": pa.repeat(role, len(rows)),
            "name": side.table["name"].take(names),
            "entity_id": pa.array(entities, mask=entities == STRANGER),
            "documents": rows["documents"],
            "is_ordinary": (is_ordinary & ~side.acronyms)[names],
        }
    )
