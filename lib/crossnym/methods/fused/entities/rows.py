"""From the probabilities of pairs to all that a row of the lexicon says."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.pairs import pair_keys
from crossnym.languages import Language
from crossnym.methods.fused.entities.grouping import Likeness, entities
from crossnym.methods.fused.entities.matching import Scored
from crossnym.methods.fused.entities.rendering_order import commonest_first
from crossnym.methods.fused.entities.types import KINDS, TypeWeights, log_chances, type_features
from crossnym.methods.fused.ranker.judge import Judged
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.anatomy import joined
from crossnym.models.names.base import PRESUMED

LIKELY = 0.2
"""The score from which a pair has a say in types and entities, and its target is shown with its sentences."""


def usual_first(judged: Judged, source: Inventory, target: Inventory) -> Judged:
    scores = commonest_first(judged.pairs, judged.allowed, judged.topics, source, target)
    return replace(judged, pairs=judged.pairs._replace(scores=scores))


def likely(judged: Judged) -> Scored:
    return Scored(*(column[_is_likely(judged)] for column in judged.pairs))


def _is_likely(judged: Judged) -> np.ndarray:
    return judged.allowed & (judged.pairs.scores >= LIKELY)


class Rows(NamedTuple):
    """Every pair that could become a row of the lexicon."""

    source: np.ndarray
    target: np.ndarray
    score: np.ndarray
    full: np.ndarray
    allowed: np.ndarray
    entity: np.ndarray
    type: np.ndarray
    judged: np.ndarray
    """The judged pair whose evidence this row rests on, or -1."""

    def where(self, kept: np.ndarray) -> "Rows":
        return Rows(*(column[kept] for column in self))

    def overruled_by(self, later: "Rows") -> "Rows":
        """Add the `later` rows in place of any for the same pairs, and order all by source and then by target."""
        both = Rows(*map(np.concatenate, zip(later, self, strict=True)))
        return both.where(np.unique(pair_keys(both.source, both.target), return_index=True)[1])


def concluded(
    judged: Judged, source: Inventory, target: Inventory, types: TypeWeights, alike: tuple[Likeness, Likeness]
) -> tuple[Rows, np.ndarray]:
    """Return the rows with their entities and types, and the entity of each source's main sense."""
    pairs, rows, own = judged.pairs, np.flatnonzero(_is_likely(judged)), likely(judged)
    chances = log_chances(types, type_features(source, target, own.sources, own.targets), KINDS)
    found = entities(own, chances, source, target, alike)
    entity, kind = found.of_source[pairs.sources], source.column("type")[pairs.sources]
    entity[rows] = found.ids
    # The weights were fitted on two tagged sides. With one, its own votes are all there is.
    tagged = ~source.untagged[own.sources] & ~target.untagged[own.targets]
    theirs = target.column("type")[pairs.targets]
    kind = np.where(source.untagged[pairs.sources] & (~target.untagged[pairs.targets] | (kind == "ANY")), theirs, kind)
    kind[rows[tagged]] = np.array(KINDS, object)[found.types[tagged]]
    return Rows(*pairs, judged.allowed, entity, kind, np.arange(len(kind))), found.of_source


def with_dots(sources: pa.Table, targets: pa.Table, pairs: pa.Table, language: Language) -> pa.Table:
    """Return the target's names, with the name dot where a hyphen only stands for it.

    Some newsrooms write 南希-佩洛西. That shows only here, once the source is known to be a person without a hyphen.
    """
    names, own = targets["name"].to_pylist(), sources["name"].to_pylist()
    marks = language.spacing.separator_stand_ins
    is_hyphened = np.array([any(mark in name for mark in marks) for name in names], bool)[pairs["target"].to_numpy()]
    rows = pairs.filter(is_hyphened).filter(pc.field("allowed") & (pc.field("score") >= LIKELY)).to_pylist()
    barred = {row["target"] for row in rows if row["type"] != "PER" or "-" in own[row["source"]]}
    taken = set(names)
    for i in sorted({row["target"] for row in rows} - barred):
        if (dotted := joined(names[i].split("-"), language)) not in taken:
            names[i] = dotted
            taken.add(dotted)
    return targets.set_column(targets.schema.get_field_index("name"), "name", pa.array(names, pa.string()))


def of_use(targets: pa.Table, pairs: pa.Table, least: float) -> np.ndarray:
    """Mark the settled names, and the found strings that some source scores at `least` so high."""
    used = pairs.filter(pc.field("allowed") & (pc.field("score") >= least))["target"].to_numpy()
    return (targets["confidence"].to_numpy() != PRESUMED) | np.isin(np.arange(len(targets)), used)
