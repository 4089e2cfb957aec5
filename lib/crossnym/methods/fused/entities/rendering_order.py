"""Which of a source's renderings comes first: the one that the corpus uses most, unless that is much less sure."""

import numpy as np
from scipy.special import logit

from crossnym.methods.fused.entities.matching import Scored, best_in_group
from crossnym.methods.fused.sides.inventory import Inventory

_LIKELY = 0.6  # the score from which a rendering may come first
_RANKED = 0.92  # about the score that a further rendering needs at the default threshold
_CERTAIN = 0.98  # higher scores tell renderings apart no further
_WORTH_OF_USE = 0.7  # log-odds for each e-fold of uses
_WELL_KNOWN = 20  # documents, from which a name's topic is known
_SAME_TOPIC = 0.15  # a difference of cosines
_COST_OF_ANOTHER_TOPIC = 18.0  # log-odds for each unit beyond that


def commonest_first(
    pairs: Scored, is_allowed: np.ndarray, topics: np.ndarray, source: Inventory, target: Inventory
) -> np.ndarray:
    """Return the scores, with those of each source's likely full renderings handed out again, the usual one first."""
    rows = np.flatnonzero(is_allowed & pairs.full & (pairs.scores >= _LIKELY))
    sources, targets, merits = pairs.sources[rows], pairs.targets[rows], pairs.scores[rows]
    # A common word that only sometimes stands for the source shows itself by the topics of its other articles.
    known = np.minimum(source.column("documents")[sources], target.column("documents")[targets]) >= _WELL_KNOWN
    own = topics[rows] * known
    astray = (own[best_in_group(sources, own * (merits >= _RANKED))] - own - _SAME_TOPIC).clip(0) * known
    worths = logit(merits.clip(max=_CERTAIN)) - _COST_OF_ANOTHER_TOPIC * astray
    worths += _WORTH_OF_USE * np.log(_uses(sources, targets, source, target))
    places = np.arange(len(rows))
    moved = (
        (merits >= _RANKED) | (best_in_group(sources, worths) == places) | (best_in_group(sources, merits) == places)
    )
    by_worth, by_merit = (rows[moved][np.lexsort((-key[moved], sources[moved]))] for key in (worths, merits))
    scores = pairs.scores.copy()
    scores[by_worth] = pairs.scores[by_merit]
    return scores


def _uses(sources: np.ndarray, targets: np.ndarray, source: Inventory, target: Inventory) -> np.ndarray:
    """Count each rendering, minding the other renderings of its source that hold it."""
    counts = target.column("count")[targets]
    uses, order = counts + 0.0, np.argsort(sources, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(sources[order])) + 1):
        for row in own.tolist() if len(own) > 1 else ():
            name = target.names[targets[row]]
            longer = [other for other in own.tolist() if other != row and name in target.names[targets[other]]]
            if targets[row] >= target.listed:  # a string that was only found is counted inside longer ones too
                uses[row] -= counts[longer].max(initial=0)
            if source.inner_places[sources[row]] < 0:  # 挪威渔业部 is a use of 渔业部, if the source names no place
                uses[row] += sum(counts[other] for other in longer if _adds_a_place(targets[other], name, target))
    return uses.clip(0.5)


def _adds_a_place(longer: int, name: str, side: Inventory) -> bool:
    place = side.opening_places[longer]
    return place >= 0 and side.names[longer].removeprefix(side.names[place]).strip() == name
