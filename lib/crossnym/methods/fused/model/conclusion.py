"""From the last round's judgement to all that a row of the lexicon says."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.languages import Language
from crossnym.methods.fused.model.entities import Likeness, entities
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged
from crossnym.methods.fused.model.kinds import KINDS, TypeWeights, log_chances, type_features
from crossnym.methods.fused.model.pairing import Scored
from crossnym.methods.fused.model.usual import commonest_first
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


def concluded(
    judged: Judged, source: Inventory, target: Inventory, types: TypeWeights, alike: tuple[Likeness, Likeness]
) -> dict[str, np.ndarray]:
    pairs, rows, own = judged.pairs, np.flatnonzero(_is_likely(judged)), likely(judged)
    chances = log_chances(types, type_features(source, target, own.sources, own.targets), KINDS)
    found = entities(own, chances, source, target, alike)
    entity, kind = source.aliases.entity[pairs.sources], source.column("type")[pairs.sources]
    entity[rows] = found.ids
    # The weights were fitted on two tagged sides. With one, its own votes are all there is.
    tagged = ~source.untagged[own.sources] & ~target.untagged[own.targets]
    kind[rows[tagged]] = np.array(KINDS, object)[found.types[tagged]]
    columns = {"source": pairs.sources, "target": pairs.targets, "score": pairs.scores, "full": pairs.full}
    return columns | {"allowed": judged.allowed, "entity": entity, "type": kind}


def with_dots(sources: pa.Table, targets: pa.Table, pairs: pa.Table, language: Language) -> pa.Table:
    """Return the target's names, with the name dot where a hyphen only stands for it.

    Some newsrooms write 南希-佩洛西. That shows only here, once the source is known to be a person without a hyphen.
    """
    names, own = targets["name"].to_pylist(), sources["name"].to_pylist()
    is_hyphened = pc.match_substring(targets["name"], "-").take(pairs["target"]).to_numpy() & (not language.spaced)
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
