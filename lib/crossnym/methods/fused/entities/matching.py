"""From scored pairs of names to the rows of a lexicon: entities are matched, then their written forms are paired."""

import re
from itertools import product
from typing import NamedTuple

import numpy as np
from anyascii import anyascii
from rapidfuzz import fuzz
from rapidfuzz.distance import Indel, Levenshtein

from crossnym.kernels.matching import match_greedily
from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.anatomy import without_generation

SURE = 0.8
_SURE_BESIDE_ANOTHER = 0.95
_SAME_SURNAME = 0.7  # a share of the letters
_SAME_LETTERS = 0.8  # another such share
_LIKE_IN_LETTERS = 0.5  # the share from which a rendering is taken to spell its source
_NUMBER = re.compile("[0-9]+")
_ROMAN_NUMBER = re.compile(r"\b[IVX]+\b")
_MOSTLY_A_BODY = 0.5  # a share of the votes
_SELDOM_A_PLACE = 0.02  # of a name's occurrences, those after a word such as "in"
_LIKELY_FORM = 0.5
_POSSIBLE_FORM = 0.2
_LEAST_FURTHER_USES = 3
_WORTH_MENDING = 0.02
_OFTEN_SEEN = 10  # occurrences, among which a name would have different neighbours
FURTHER_POWER = 0.15
"""A rendering after a source's first must reach the threshold to this power."""
PARTIAL_POWER = 0.5
"""So must a partial one to this."""


class Scored(NamedTuple):
    sources: np.ndarray
    targets: np.ndarray
    scores: np.ndarray
    full: np.ndarray


Ruled = tuple[Scored, np.ndarray]
"""The pairs as a rule has changed them, and which of them stay."""


def best_in_group(groups: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Return, for each row, the row with its group's best score. Ties go to the first."""
    size, scores = groups.max(initial=0) + 1, scores.astype(np.float64)
    top, best = np.full(size, -np.inf), np.full(size, len(groups))
    np.maximum.at(top, groups, scores)
    tied = np.flatnonzero(scores == top[groups])
    np.minimum.at(best, groups[tied], tied)
    return best[groups]


def in_matched_entities(sources: np.ndarray, targets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Match entities one to one by their best pair of names, and mark every pair of names inside a match."""
    keys = pair_keys(sources, targets)
    return np.isin(keys, keys[match_greedily(sources, targets, scores, -np.inf)])


def allowed(pairs: Scored, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs of matched entities, and those that give an entity its best partner, as one more alias of it.

    That is how Holland joins the Netherlands, and 普丁 joins 普京, which no one corpus would show. A sure pair needs
    no such leave, since several sources may share a target.
    """
    sources, targets = source.aliases.entity[pairs.sources], target.aliases.entity[pairs.targets]
    for_source = targets[best_in_group(sources, pairs.scores)] == targets
    for_target = sources[best_in_group(targets, pairs.scores)] == sources
    own_best = best_in_group(pairs.sources, pairs.scores) == np.arange(len(sources))
    return (
        in_matched_entities(sources, targets, pairs.scores)
        | for_source
        | for_target
        | own_best
        | (pairs.scores >= SURE)
    )


def with_whole_strings(pairs: Scored, target: Inventory) -> Scored:
    """Hand a found string's score on to the candidate with one more character, if the text only has it inside that."""
    seen, scores = target.column("seen")[pairs.targets], pairs.scores.copy()
    rows = np.flatnonzero((scores >= _WORTH_MENDING) & pairs.full & (seen >= _OFTEN_SEEN)).tolist()
    places = {(pairs.sources[row], target.names[pairs.targets[row]]): row for row in rows}
    for (source, name), row in places.items():
        for part in (places.get((source, name[1:])), places.get((source, name[:-1]))):
            if part is not None and pairs.targets[part] >= target.listed and seen[part] == seen[row]:
                scores[row], scores[part] = min(scores[row] + scores[part], max(scores[part], scores[row], SURE)), 0
    return pairs._replace(scores=scores)


def without_twins(pairs: Scored, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay, once a target with a hyphen has given way to the same with a dot."""
    keys = pair_keys(pairs.sources, pairs.targets)[pairs.full & (pairs.scores >= _LIKELY_FORM)]
    dotted = target.dotted[pairs.targets]
    return (dotted == pairs.targets) | ~np.isin(pair_keys(pairs.sources, dotted), keys)


def in_one_case(pairs: Scored, is_allowed: np.ndarray, target: Inventory) -> Ruled:
    """Of likely renderings that differ only in capitals, allow the commonest that has any, with the best score."""
    rows = np.flatnonzero(is_allowed & pairs.full & (pairs.scores >= _LIKELY_FORM))
    names, ids = [target.names[i] for i in pairs.targets[rows].tolist()], dict[tuple[int, str], int]()
    keys = zip(pairs.sources[rows].tolist(), map(str.lower, names), strict=True)
    groups = np.array([ids.setdefault(key, len(ids)) for key in keys], np.int64)
    counts, is_lower = target.column("count")[pairs.targets[rows]], np.array(list(map(str.islower, names)), bool)
    is_usual = best_in_group(groups, counts - is_lower * counts.max(initial=0)) == np.arange(len(rows))
    scores, kept = pairs.scores.copy(), is_allowed.copy()
    scores[rows[is_usual]] = scores[rows[best_in_group(groups, scores[rows])]][is_usual]
    kept[rows] = is_usual
    return pairs._replace(scores=scores), kept


def in_one_form(pairs: Scored, is_allowed: np.ndarray, source: Inventory, target: Inventory) -> Ruled:
    """Of two renderings of which one is an inflected form of the other, allow one, with the better score.

    That is the likelier one, unless the uninflected one spells the source more closely, or is a sure translation.
    """
    if not (inflection := target.language.inflection):
        return pairs, is_allowed
    scores, kept = pairs.scores.copy(), is_allowed.copy()
    rows = np.flatnonzero(is_allowed & pairs.full & (scores >= _POSSIBLE_FORM)).tolist()
    places = {(pairs.sources[row], target.names[pairs.targets[row]]): row for row in rows}

    def closeness(row: int) -> float:
        """Measure edits against the source's length alone, so that a longer ending gains nothing."""
        own = source.in_letters[pairs.sources[row]]
        share = 1 - Levenshtein.distance(own, target.in_letters[pairs.targets[row]]) / max(len(own), 1)
        return share if share >= _LIKE_IN_LETTERS else 0

    for (name, rendering), plain in places.items():
        # Only endings count. What looks like a clitic in front is as often the name's first sound.
        forms = (form for form in inflection.inflected_forms(rendering) if form[0] == rendering[0])
        for inflected in (places.get((name, form)) for form in forms):
            if inflected is not None and inflected != plain and kept[plain] and kept[inflected]:
                own, other = closeness(plain), closeness(inflected)
                if own > other or (not other and scores[plain] >= SURE):
                    scores[plain] = max(scores[plain], scores[inflected])
                kept[inflected if scores[plain] >= scores[inflected] else plain] = False
    return pairs._replace(scores=scores), kept


def of_one_place(pairs: Scored, is_allowed: np.ndarray, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay, once the renderings that add a place to a source must agree with the surest of them.

    Every country has a weather office, and a source means one.
    """
    places = target.opening_places[pairs.targets]
    adds = is_allowed & pairs.full & (places >= 0) & (source.inner_places[pairs.sources] < 0)
    entities, surest = target.aliases.entity[places], best_in_group(pairs.sources, np.where(adds, pairs.scores, -1))
    return is_allowed & (~adds | (entities == entities[surest]))


def of_one_generation(pairs: Scored, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay. A son who is less in the news than his father needs his mark on both sides.

    Where the source corpus has such a son, a target with the mark is not the father's.
    """
    is_overshadowed, counts = np.zeros(len(source), bool), source.column("count")
    is_marked = np.zeros(len(source), bool)
    for i, name in enumerate(source.names):
        if (father := without_generation(name, source.language)) != name:
            is_marked[i] = True
            is_overshadowed[i] = counts[source.spelled(father)].sum() > counts[i]
    kept, mark = np.ones(len(pairs.sources), bool), target.language.generation
    for row in np.flatnonzero(is_overshadowed[pairs.sources]).tolist():
        kept[row] = bool(mark and mark.search(target.names[pairs.targets[row]]))
    family, entity = source.aliases.family, source.aliases.entity
    is_father = np.isin(family, family[is_marked]) & ~np.isin(entity, entity[is_marked]) & (source.part_counts > 1)
    for row in np.flatnonzero(is_father[pairs.sources]).tolist() if mark else ():
        kept[row] = not (mark and mark.match(target.names[pairs.targets[row]]))
    return kept


def without_look_alikes(pairs: Scored, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay. A full name that surely renders one person does not render another who sounds alike."""
    best = best_in_group(pairs.targets, pairs.scores * pairs.full)
    own, surest = pairs.sources, pairs.sources[best]
    are_people = (source.column("type")[own] == "PER") & (source.column("type")[surest] == "PER")
    in_full = np.minimum(source.part_counts[own], source.part_counts[surest]) > 1
    are_two = source.aliases.synonym[own] != source.aliases.synonym[surest]
    rivals = np.flatnonzero(are_people & in_full & (target.part_counts[pairs.targets] > 1) & are_two)
    rivals = rivals[(pairs.scores[best[rivals]] >= SURE) & (pairs.scores[rivals] < _SURE_BESIDE_ANOTHER)]
    surnames = ([anyascii(name).lower() for name in source.last_parts.take(ids[rivals])] for ids in (own, surest))
    kept = np.ones(len(own), bool)
    kept[rivals] = np.fromiter(map(Indel.normalized_similarity, *surnames), float) >= _SAME_SURNAME
    return kept


def with_their_numbers(pairs: Scored, is_allowed: np.ndarray, source: Inventory, target: Inventory) -> Ruled:
    """A name's number tells it from the rest of its series. A rendering that is the same but for that is partial.

    A number may also be put into words or Roman numerals, or be a year without its century.
    """
    full, kept = pairs.full.copy(), is_allowed.copy()
    for row in np.flatnonzero(is_allowed & (pairs.scores >= _WORTH_MENDING)).tolist():
        name, rendering = pairs.sources[row], pairs.targets[row]
        own, theirs = _NUMBER.findall(source.names[name]), _NUMBER.findall(target.names[rendering])
        if own and theirs:
            kept[row] = any(first.endswith(second) or second.endswith(first) for first, second in product(own, theirs))
        elif own or (theirs and not _ROMAN_NUMBER.search(source.names[name])):
            letters = (_NUMBER.sub("", spelling) for spelling in (source.romanised[name], target.romanised[rendering]))
            if Indel.normalized_similarity(*letters) >= _SAME_LETTERS:
                full[row], kept[row] = False, not theirs
    return pairs._replace(full=full), kept


def without_places_for_people(pairs: Scored, source: Inventory) -> np.ndarray:
    """Mark the pairs that stay. A head of state keeps the same company as the country, but has another name."""
    types = source.column("type")
    best = best_in_group(pairs.targets, pairs.scores * pairs.full * (types[pairs.sources] == "LOC"))
    own, surest = source.aliases.synonym[pairs.sources], pairs.sources[best]
    is_person = (types[own] == "PER") & (source.part_counts[own] > 1) & pairs.full & (pairs.scores >= _LIKELY_FORM)
    rivals = np.flatnonzero(is_person & (types[surest] == "LOC") & (pairs.scores[best] >= _LIKELY_FORM))
    names = (source.romanised.take(ids[rivals]) for ids in (own, surest))
    kept = np.ones(len(own), bool)
    kept[rivals] = np.fromiter(map(fuzz.partial_ratio, *names), float) >= 100 * _SAME_SURNAME
    return kept


def without_places_for_bodies(pairs: Scored, is_entry: np.ndarray, source: Inventory, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay. An organisation that is named after a place does not take that place's rendering.

    A pair that is sure or in the dictionary stays, since the shorter name may as well be short for the longer.
    """
    places = source.inner_places[pairs.sources]
    of_places = pair_keys(pairs.sources, pairs.targets)[pairs.full & (pairs.scores >= SURE)]
    seen = source.column("seen")
    is_nowhere = (seen >= _OFTEN_SEEN) & (source.column("place_cue") < _SELDOM_A_PLACE * seen)
    is_body = (places >= 0) & ((source.column("org") >= _MOSTLY_A_BODY) | is_nowhere)[pairs.sources]
    is_doubtful = pairs.full & (pairs.scores < _SURE_BESIDE_ANOTHER) & ~is_entry
    is_doubtful &= (target.column("type") != "ORG")[pairs.targets]
    return ~(is_body & is_doubtful & np.isin(pair_keys(places.clip(0), pairs.targets), of_places))


def without_misprints(pairs: Scored, is_allowed: np.ndarray, target: Inventory) -> np.ndarray:
    """Mark the pairs that stay, once a rendering other than the best must be used more than a misprint would be."""
    is_best = best_in_group(pairs.sources, np.where(is_allowed, pairs.scores * pairs.full, -1)) == np.arange(
        len(pairs.scores)
    )
    return is_allowed & (is_best | ~pairs.full | (target.column("count")[pairs.targets] >= _LEAST_FURTHER_USES))


def accepted(
    sources: np.ndarray, scores: np.ndarray, full: np.ndarray, threshold: float, alone: np.ndarray | bool = False
) -> np.ndarray:
    """Return each source's best full row that reaches the threshold, or else its best partial one.

    A further or a partial rendering adds less to a glossary than the first full one, so it must be surer. The
    rows marked `alone` need only the threshold.
    """
    is_first = best_in_group(sources, scores + (full & (scores >= threshold))) == np.arange(len(scores))
    least = threshold ** np.where(is_first, np.where(full, 1, PARTIAL_POWER), FURTHER_POWER)
    return np.flatnonzero((is_first | full) & (scores >= np.where(alone, threshold, least)))


def threshold_for(
    precision: float, sources: np.ndarray, scores: np.ndarray, full: np.ndarray, alone: np.ndarray | bool = False
) -> float:
    """Return the lowest threshold at which the accepted rows' mean probability is at least `precision`."""
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        rows = accepted(sources, scores, full, middle, alone)
        low, high = (low, middle) if not len(rows) or scores[rows].mean() >= precision else (middle, high)
    return high
