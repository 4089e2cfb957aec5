"""From the evidence on each candidate to its probability, on the driver."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.special import expit, log_expit

from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.candidates.feedback import Confident
from crossnym.methods.fused.entities import matching
from crossnym.methods.fused.entities.types import NAME_OR_NOT, TypeWeights, log_chances, name_features
from crossnym.methods.fused.ranker.rankers import Ranker
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals import LATE_MEASURES, SIGNALS, pair_features
from crossnym.methods.fused.signals.base import Features, Measured, Measures
from crossnym.methods.fused.signals.rivals import Alone, rival_features, standing

RELATED = 0.2
"""The least share of the commonest sources that have a likely target, in corpora that cover the same events."""
HOPELESS = -5.0
"""The log-odds on its own under which a pair is looked at no further."""
_COMMONEST = 100  # source names that show whether the corpora are related
_LIKELY = 1.0  # log-odds
_MOST_DOUBT = 6.0  # log-odds taken off every pair of unrelated corpora
_DECIDED = 12.0  # the log-odds of a pair that a reviewer accepted
_WORTH_ASKING = -3.0  # log-odds, under which it does not matter whether the source is a name
_CONFIDENT = 0.7


@dataclass(frozen=True)
class Reviewed:
    """A reviewer's pairs, as `pair_keys`, where both are names of the corpora."""

    accepted: np.ndarray
    rejected: np.ndarray

    @classmethod
    def of(cls, decisions: Sequence[tuple[str, str, bool]], source: Inventory, target: Inventory) -> "Reviewed":
        """The lexicon shows a hyphen that stands for the name dot as that dot, so a decision holds for both."""
        sources, targets = ({name: i for i, name in enumerate(side.names)} for side in (source, target))
        verdicts = {
            (sources[name], targets[spelling]): verdict
            for name, rendering, verdict in decisions
            for spelling in (rendering.replace("·", "-"), rendering)
            if name in sources and spelling in targets
        }
        keys = pair_keys(*np.array(list(verdicts), np.int64).reshape(-1, 2).T)
        accepted = np.array(list(verdicts.values()), bool)
        return cls(keys[accepted], keys[~accepted])

    def decided(self, keys: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return np.where(np.isin(keys, self.accepted), _DECIDED, np.where(np.isin(keys, self.rejected), -_DECIDED, odds))

    def applied(self, pairs: Confident) -> Confident:
        keys = np.union1d(np.setdiff1d(pair_keys(*pairs), self.rejected), self.accepted)
        return Confident(*pairs_of(keys))


@dataclass(frozen=True)
class Judged:
    pairs: matching.Scored
    allowed: np.ndarray
    shares: np.ndarray
    """Pairs × `SIGNALS`, summing to the log-odds that both names stand for one entity."""
    topics: np.ndarray
    """The cosine of each pair's topics, where that was measured."""
    relatedness: float
    """The share of the commonest sources that have a likely target."""

    def confident(self) -> Confident:
        kept = self.allowed & self.pairs.full & (self.pairs.scores >= _CONFIDENT)
        return Confident(self.pairs.sources[kept], self.pairs.targets[kept])


def judged_alone(ranker: Ranker, features: Features) -> dict[str, np.ndarray | pa.Array]:
    """Do all that needs no rival, on the executors, so that only a few numbers a pair reach the driver."""
    table = ranker.alone.shares(features, list(SIGNALS)).round(4)
    by_signal = Ragged(np.arange(len(table) + 1) * len(SIGNALS), table.ravel()).to_binary(np.float32)
    return {"whole": ranker.whole_alone.log_odds(features).round(4), "shares": by_signal}


def first_chances(candidates: pa.Table, reviewed: Reviewed, sides: BothSides) -> pa.Table:
    """Give each pair of entities the best chance that its names have by their own evidence, if they have any."""
    pairs = _alone(candidates, reviewed)
    hopeful = pairs.where(pairs.odds > HOPELESS)
    keys, places = np.unique(_entity_keys(hopeful, sides.source, sides.target), return_inverse=True)
    chances = np.zeros(len(keys))
    np.maximum.at(chances, places, expit(hopeful.odds).round(4))
    return pa.table([*(ids.astype(np.int32) for ids in pairs_of(keys)), chances], ["source", "target", "score"])


def _entity_keys(pairs: Alone, source: Inventory, target: Inventory) -> np.ndarray:
    return pair_keys(source.aliases.leader[pairs.sources], target.aliases.leader[pairs.targets])


def _alone(candidates: pa.Table, reviewed: Reviewed) -> Alone:
    sources, targets = candidates["source"].to_numpy(), candidates["target"].to_numpy()
    parts = Ragged.of(candidates["shares"], np.float32).values.reshape(-1, len(SIGNALS)).copy()
    odds = reviewed.decided(pair_keys(sources, targets), parts.sum(axis=1, dtype=np.float64))
    return Alone(sources, targets, odds, candidates["whole"].to_numpy().astype(np.float64), parts)


def late_measures(source: Inventory, target: Inventory, pairs: Alone, support: pa.Table) -> Measures:
    """Give each pair the measures of its entities. One that `support` lacks has none."""
    keys = pair_keys(support["source"].to_numpy(), support["target"].to_numpy())
    places = pc.index_in(pa.array(_entity_keys(pairs, source, target)), pa.array(keys))
    return {name: support[name].take(places).fill_null(0).to_numpy() for name in LATE_MEASURES}


def support_features(source: Inventory, target: Inventory, pairs: Alone, measures: Measures) -> Features:
    late = pair_features(Measured(source, target, pairs.sources, pairs.targets, measures), late=True)
    return late | {f"prior.{name}": values for name, values in standing(source, target, pairs).items()}


def judge(
    candidates: pa.Table,
    support: pa.Table | None,
    source: Inventory,
    target: Inventory,
    ranker: Ranker,
    names: TypeWeights,
    reviewed: Reviewed,
) -> Judged:
    """Add the `support` that each pair has, if that was measured, and then weigh it against its rivals."""
    sources, targets, odds, whole, parts = alone = _alone(candidates, reviewed)
    keys, live = pair_keys(sources, targets), odds > HOPELESS
    accepted, rejected = np.isin(keys, reviewed.accepted), np.isin(keys, reviewed.rejected)
    topics = np.zeros(len(keys))
    if support is not None:
        late = late_measures(source, target, alone, support)
        topics, late = late["topic"], {name: values[live] for name, values in late.items()}
        parts[live] += ranker.supported.shares(support_features(source, target, alone.where(live), late), list(SIGNALS))
        odds[:] = reviewed.decided(keys, parts.sum(axis=1, dtype=np.float64))
    rivals = rival_features(source, target, alone.where(live))
    parts[live, list(SIGNALS).index("rivals")] += ranker.among_rivals.log_odds(rivals)
    whole[live] += ranker.whole.log_odds(rivals)
    del rivals
    relatedness = _relatedness(sources[parts.sum(axis=1) > _LIKELY], source)
    # Unrelated corpora hold as many chance sound-alikes as related ones, but no true pairs to outnumber them.
    parts[:, list(SIGNALS).index("prior")] -= _MOST_DOUBT * np.sqrt(max(0, 1 - relatedness / RELATED))
    doubt = _doubt_of_names(parts.sum(axis=1, dtype=np.float64), sources, source, names)
    # An entry is a name, unless the corpus has its source mostly in lower case: a dictionary capitalises "Hello".
    leaders = source.aliases.leader
    is_listed = np.bincount(leaders[sources], candidates["dictionary"].to_numpy(), len(source))[leaders] > 0
    is_entry = (is_listed & (source.column("lower") <= source.column("plain")))[sources]
    parts[:, list(SIGNALS).index("edges")] += doubt * (1 - is_entry)
    same, full = expit(parts.sum(axis=1, dtype=np.float64)), whole >= 0
    scores = np.where(full, same * expit(whole), same).round(4)
    pairs = matching.with_whole_strings(matching.Scored(sources, targets, scores, full), target)
    pairs.scores[accepted], pairs.scores[rejected] = 1, 0
    is_allowed = matching.allowed(pairs, source, target) & matching.without_twins(pairs, target) & ~rejected
    is_allowed &= matching.of_one_generation(pairs, source, target) & ~source.bare_heads[sources]
    is_allowed &= matching.without_look_alikes(pairs, source, target)
    is_allowed &= matching.without_places_for_people(pairs, source)
    is_allowed &= matching.without_places_for_bodies(pairs, candidates["dictionary"].to_numpy() > 0, source, target)
    is_allowed = matching.of_one_place(pairs, is_allowed, source, target)
    pairs, is_allowed = matching.with_their_numbers(pairs, is_allowed & ~accepted, source, target)
    pairs, is_allowed = matching.in_one_form(pairs, is_allowed, source, target)
    is_allowed = matching.without_misprints(pairs, is_allowed | accepted, target)
    pairs, is_allowed = matching.in_one_case(pairs, is_allowed & ~accepted, target)
    return Judged(pairs, is_allowed | accepted, parts, topics, relatedness)


def _doubt_of_names(odds: np.ndarray, sources: np.ndarray, source: Inventory, weights: TypeWeights) -> np.ndarray:
    """Return what the log-odds lose once the chance is multiplied by that of the source being a name at all."""
    is_known = ~source.untagged & ~source.from_brackets
    asked, log_chance = np.unique(sources[(odds > _WORTH_ASKING) & is_known[sources]]), np.zeros(len(source))
    log_chance[asked] = log_chances(weights, name_features(source, asked), NAME_OR_NOT)[:, 0]
    both = np.minimum(log_expit(odds) + log_chance[sources], -1e-9)
    return np.where(log_chance[sources] < 0, both - np.log(-np.expm1(both)) - odds, 0)


def _relatedness(with_likely_target: np.ndarray, source: Inventory) -> float:
    commonest = np.argsort(-source.column("documents"), kind="stable")[:_COMMONEST]
    return float(np.isin(commonest, with_likely_target).mean()) if len(commonest) else 0.0
