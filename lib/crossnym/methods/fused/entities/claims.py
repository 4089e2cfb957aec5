"""What the resolved mentions say of the rows: which partial ones hold, which sense leads, and which are ambiguous."""

import numpy as np
import pyarrow as pa

from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.entities.resolution import STRANGER, UNSURE
from crossnym.methods.fused.entities.rows import Rows

_MOSTLY = 0.6  # of the documents that have the target
_SURE = 0.93  # the score from which a rendering is a row whatever its place
_SOMETIMES = 0.15  # likewise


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
