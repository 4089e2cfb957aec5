"""Rows that follow from an entity and not from one pair: its usual rendering, and a name that is left as it is."""

from collections import defaultdict

import numpy as np

from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.entities.matching import SURE, best_in_group
from crossnym.methods.fused.entities.rows import Rows
from crossnym.methods.fused.entities.types import KINDS, PREFERENCE, TypeWeights, log_chances, type_features
from crossnym.methods.fused.sides.inventory import Inventory

_LIKELY = 0.6
_WORTH_SECONDING = 0.05
_WORTH_VOUCHING_FOR = 0.02
_SAME_TOPIC = 0.08  # a cosine, under which the same letters stand for something else
_FREQUENT = 30  # mentions
_FAR_COMMONER = 10  # times
_LEAST_UNTRANSLATED = 5  # mentions
_SURELY_A_NAME = 0.7  # the name finder's confidence
_LIKELY_A_NAME = 0.5
_LONGEST_CODE = 5  # characters
_SHORTEST_UNTRANSLATED = 3  # letters; shorter strings mean too many things


def with_usual_renderings(rows: Rows, source: Inventory, target: Inventory) -> Rows:
    """Give each synonym the rendering that its group uses most, where it has none or only a far rarer one."""
    uses, synonym = target.column("count"), source.aliases.synonym
    likely = rows.where(rows.allowed & rows.full & (rows.score >= _LIKELY))
    firsts = likely.where(np.unique(best_in_group(likely.source, likely.score)))
    own_uses, own_score = (np.bincount(firsts.source, own, len(source)) for own in (uses[firsts.target], firsts.score))
    sure = firsts.where(firsts.score >= SURE)
    usual = np.full(len(source), -1)
    usual[synonym[sure.source]] = best_in_group(synonym[sure.source], uses[sure.target])
    names = np.flatnonzero(usual[synonym] >= 0)
    names = names[uses[sure.target[usual[synonym[names]]]] > _FAR_COMMONER * own_uses[names]]
    taken = sure.where(usual[synonym[names]])
    rows = rows.overruled_by(taken._replace(source=names, score=np.maximum(taken.score, own_score[names])))
    return _with_surnames(_with_seconded(rows, sure, source), source, target)


def _with_seconded(rows: Rows, sure: Rows, source: Inventory) -> Rows:
    """Accept a source's doubtful best rendering where that surely renders its acronym or its long form."""
    best = rows.where(np.unique(best_in_group(rows.source, rows.score * rows.full)))
    best = best.where(best.full & (best.score >= _WORTH_SECONDING) & (best.score < _LIKELY))
    # A long form that was only guessed is of another entity, and so does not count.
    entity, long_form = source.aliases.entity, source.aliases.long_form
    meaning = np.where(entity[long_form] == entity, long_form, np.arange(len(source)))
    keys, known = pair_keys(meaning[best.source], best.target), pair_keys(meaning[sure.source], sure.target)
    best = best.where(np.isin(keys, known))
    return rows.overruled_by(
        best._replace(score=np.full(len(best.score), SURE), allowed=np.ones(len(best.score), bool))
    )


def _with_surnames(rows: Rows, source: Inventory, target: Inventory) -> Rows:
    """Let a person's full name vouch for a doubtful rendering of the surname, if that renders no other name.

    It does for a short form of its own that is used often, and for the opening of its rendering if the surname has
    no other: a name that keeps its own characters puts the family first.
    """
    is_surname = (source.part_counts == 1) & (source.column("type") == "PER")
    is_free = ~np.isin(rows.target, rows.target[rows.full & (rows.score >= _LIKELY)])
    doubtful = np.flatnonzero(is_surname[rows.source] & rows.full & (rows.score >= _WORTH_VOUCHING_FOR) & is_free)
    candidates = defaultdict(list)
    for row in doubtful.tolist():
        candidates[source.names[rows.source[row]]].append(row)
    sure = rows.where((rows.score >= _LIKELY) & (rows.type == "PER") & (source.part_counts[rows.source] > 1))
    sure, uses = sure.where(target.part_counts[sure.target] == 1), target.column("count")
    scores, is_answered = rows.score.copy(), np.isin(rows.source, rows.source[rows.full & (rows.score >= _LIKELY)])
    for name, rendering, score, is_full in zip(*(column.tolist() for column in sure[:4]), strict=True):
        for row in candidates.get(source.last_parts[name], ()):
            own = rows.target[row]
            is_short_form = own == rendering and not is_full and uses[own] >= _FREQUENT
            opens = is_full and own != rendering and target.names[rendering].startswith(target.names[own])
            if is_short_form or (opens and not is_answered[row] and uses[own] > uses[rendering]):
                scores[row] = max(scores[row], min(score, SURE))
    return rows._replace(score=scores, allowed=rows.allowed | (scores > rows.score))


def needs_no_lead(rows: Rows, target: Inventory) -> np.ndarray:
    """Mark the rows that the threshold judges by themselves, and not as a source's further rendering.

    They are a name's own spelling, its best rendering, any spelling of a person's name that is used often, and a sure
    and frequent rendering that is used far more often than the best, or is the best of a further sense.
    """
    is_frequent = (rows.type == "PER") & rows.full & (target.column("count")[rows.target] >= _FREQUENT)
    best = best_in_group(rows.source, np.where(rows.allowed & rows.full & (rows.judged >= 0), rows.score, -1))
    is_first = (best == np.arange(len(best))) & rows.full
    uses = target.column("count")[rows.target]
    senses = np.unique(pair_keys(rows.source, rows.entity), return_inverse=True)[1]
    leads_a_sense = best_in_group(senses, rows.score * (rows.allowed & rows.full)) == np.arange(len(senses))
    is_usual = (uses > _FAR_COMMONER * uses[best]) | leads_a_sense
    is_usual &= rows.full & (rows.score >= SURE) & (uses >= _FREQUENT)
    return (rows.judged < 0) | is_first | is_usual | (is_frequent & (target.column("per")[rows.target] >= _LIKELY))


def may_be_untranslated(source: Inventory, untranslated: np.ndarray) -> np.ndarray:
    """Return the sources that the target's text often has in their own letters."""
    family = source.aliases.family
    is_borne = (source.part_counts == 1) & (source.column("type") == "PER") & (np.bincount(family)[family] > 1)
    is_a_name = (source.column("confidence") >= _SURELY_A_NAME) & ~source.from_brackets
    has_figure = np.array([not name.isalpha() for name in source.names], bool)
    is_a_name &= ((source.lengths >= _SHORTEST_UNTRANSLATED) | has_figure) & ~is_borne
    return np.flatnonzero((is_a_name & (untranslated >= _LEAST_UNTRANSLATED)) | _often_kept(source, untranslated))


def _often_kept(source: Inventory, untranslated: np.ndarray) -> np.ndarray:
    """Mark the names that are too long, and too often left as they are, for their letters to mean something else."""
    is_a_name = (source.column("confidence") >= _LIKELY_A_NAME) & ~source.from_brackets
    return is_a_name & (source.lengths >= _LONGEST_CODE) & (untranslated >= _FREQUENT)


def with_untranslated(
    rows: Rows,
    entity: np.ndarray,
    source: Inventory,
    target: Inventory,
    untranslated: np.ndarray,
    topics: np.ndarray,
    types: TypeWeights,
) -> Rows:
    """Give a source its own spelling as its first row, where the target's text uses that more than any rendering.

    `topics` is the cosine of the articles that have each source with the target's articles that have its spelling.
    """
    likely = rows.where(rows.allowed & rows.full & (rows.score >= _LIKELY))
    uses, best = np.zeros(len(source)), np.zeros(len(source))
    # A person's surname counts too: a text that mostly translates it does not keep the full name in its own letters.
    rendered = rows.where(rows.allowed & (rows.score >= _LIKELY) & (rows.full | (rows.type == "PER")))
    np.maximum.at(uses, rendered.source, target.column("count")[rendered.target])
    np.maximum.at(best, likely.source, likely.score)
    names, spelled = same_spellings(source, target, untranslated)
    kinds = source.column("type").copy()
    if len(names):
        chances = log_chances(types, type_features(source, target, names, spelled), KINDS)
        kinds[names] = np.array(KINDS, object)[(np.exp(chances) * PREFERENCE).argmax(axis=1)]
    firsts = np.unique(best_in_group(likely.source, likely.score))
    kinds[likely.source[firsts]] = likely.type[firsts]
    # Letters and figures together are too rare a spelling to stand for anything else.
    is_unique = np.array(
        [len(own) > _LONGEST_CODE and any(map(str.isdigit, own)) for own in source.names.take(names)], bool
    )
    is_meant = (topics[names] >= _SAME_TOPIC) | is_unique | _often_kept(source, untranslated)[names]
    kept = (untranslated[names] > uses[names]) & is_meant
    names, spelled = names[kept], spelled[kept]
    # Each further mention makes it less likely that the text only quotes the name.
    score = np.maximum((untranslated[names] / (untranslated[names] + 1)).round(4), best[names])
    is_rare = np.isin(rows.source, names) & (
        target.column("count")[rows.target] * _FAR_COMMONER < untranslated[rows.source]
    )
    rows = rows._replace(allowed=rows.allowed & ~(is_rare & (rows.score < SURE)))
    yes = np.ones(len(names), bool)
    return rows.overruled_by(
        Rows(names, spelled, score, yes, yes, entity[names], kinds[names], np.full(len(names), -1))
    )


def same_spellings(source: Inventory, target: Inventory, untranslated: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the sources that may be left untranslated, and the targets that are spelled as they are."""
    ids = {target.names[j]: j for j in np.flatnonzero(~target.native).tolist()}
    pairs = [
        (i, ids[source.names[i]]) for i in may_be_untranslated(source, untranslated).tolist() if source.names[i] in ids
    ]
    first, second = np.array(pairs, np.int64).reshape(-1, 2).T
    return first, second
