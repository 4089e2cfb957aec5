"""Which rows of the lexicon are of one entity. A name with two senses has two, and a type for each."""

from collections import defaultdict
from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from crossnym.kernels.pairs import distinct_pairs
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.methods.fused.entities.aliases import components
from crossnym.methods.fused.entities.matching import SURE, Scored
from crossnym.methods.fused.entities.types import KINDS, PREFERENCE
from crossnym.methods.fused.sides.inventory import Inventory

Likeness = Callable[[int, int], float]
"""The cosine of the words and names around two names of one side."""
_Pairs = tuple[np.ndarray, np.ndarray]

_LEAST_DOCUMENTS = 8  # for unlike surroundings to mean anything
_LEAST_OF_ANOTHER_TYPE = 4  # the same, where the votes on type disagree too
_UNLIKE = 0.04  # a cosine under which two targets are of different things
_ALIKE = 0.1  # one from which two sources are of the same
_OTHER_TYPE = 0.4  # a difference in the share of the votes for a person
_FURTHER_SENSE = 0.5  # the score from which a rendering may show one
_OWN_VOTES = 2.0
_SAME_SPELLING = 0.8
_OTHER_ALIASES = 0.3  # what the type of a row counts for among the other names of its entity
_PERSON, _PLACE = KINDS.index("PER"), KINDS.index("LOC")


class Entities(NamedTuple):
    """For each row."""

    ids: np.ndarray
    types: np.ndarray
    """Places in `KINDS`."""
    of_source: np.ndarray
    """This one is for each source name: the entity of its main sense, whether or not it has a row."""


def entities(
    rows: Scored, chances: np.ndarray, source: Inventory, target: Inventory, likeness: tuple[Likeness, Likeness]
) -> Entities:
    """Take the rows that may reach the lexicon, with the log of each one's chance of each type."""
    order = np.lexsort((rows.targets, -rows.scores, ~rows.full, rows.sources))
    leaders, senses = np.arange(len(order)), defaultdict[int, list[list[int]]](list)
    for row in order.tolist():
        own, name = senses[rows.sources[row]], rows.targets[row]
        forms = (sense for sense in own if any(_are_forms(name, other, target) for other in rows.targets[sense]))
        fits = chain(forms, (sense for sense in own if not _differ(name, rows.targets[sense], target, likeness[1])))
        if (sense := next(fits, None)) is None and own and rows.scores[row] < _FURTHER_SENSE:
            sense = own[0]
        if sense is None:
            own.append(sense := [])
        sense.append(row)
        leaders[row] = sense[0]
    weights = (rows.scores**4 * np.log(2 + target.column("count")[rows.targets]))[:, None]
    # How the source is used tells of its main sense only. With several, each target's own votes count more.
    is_split = np.isin(rows.sources, [name for name, own in senses.items() if len(own) > 1])[:, None]
    of_target = np.column_stack([*(target.column(kind.lower()) for kind in KINDS[:3]), np.zeros(len(target))])
    votes = _summed(leaders, weights * (np.exp(chances) + _OWN_VOTES * is_split * of_target[rows.targets]))
    votes /= np.maximum(votes.sum(axis=1, keepdims=True), 1e-12)
    first = np.array([own[0][0] for own in senses.values()], np.int64)
    joined = _joined(first[rows.full[first] & (rows.scores[first] >= SURE)], rows, votes, source, target, likeness[0])
    further = len(source) + target.aliases.entity[rows.targets[leaders]]
    ids = np.where(np.isin(leaders, first), joined[rows.sources], further)
    of_entity = _summed(ids, votes * (rows.scores * (leaders == np.arange(len(ids))))[:, None])
    return Entities(ids, ((votes + _OTHER_ALIASES * of_entity) * PREFERENCE).argmax(axis=1), joined)


def asked_pairs(rows: Scored, target: Inventory) -> tuple[_Pairs, _Pairs]:
    """Return all the pairs of sources, and of targets, whose likeness `entities` may ask for. The lower id is first."""
    sure = rows.full & (rows.scores >= SURE)
    first, second = _in_one_group(rows.sources, rows.targets)
    known = np.maximum(*target.column("documents")[np.stack([first, second])]) >= _LEAST_OF_ANOTHER_TYPE
    return _in_one_group(target.aliases.entity[rows.targets[sure]], rows.sources[sure]), (first[known], second[known])


def _in_one_group(groups: np.ndarray, members: np.ndarray) -> _Pairs:
    groups, members = distinct_pairs(groups, members)
    fellows = Ragged(offsets_of(np.bincount(groups)), members).places(groups)
    first, second = members[fellows.rows()], members[fellows.values]
    return distinct_pairs(first[first < second], second[first < second])


def _summed(groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Give each row the sum of its group's."""
    sums = np.zeros((groups.max(initial=0) + 1, values.shape[1]))
    np.add.at(sums, groups, values)
    return sums[groups]


def _differ(own: int, others: np.ndarray, target: Inventory, alike: Likeness) -> bool:
    """Tell whether a further rendering is of another type than a sense's, or is used in other surroundings."""
    documents, people = target.column("documents"), target.column("per")[[own, others[0]]]
    is_other_type = people.max() - people.min() >= _OTHER_TYPE
    least, limit = (_LEAST_OF_ANOTHER_TYPE, _ALIKE) if is_other_type else (_LEAST_DOCUMENTS, _UNLIKE)
    if min(documents[own], documents[others].max()) < least:
        return False
    # A rare rendering that serves both senses must not join them, so the sense's renderings vote by their use.
    known = others[documents[others] >= _LEAST_OF_ANOTHER_TYPE]
    return bool(np.average([alike(own, other) < limit for other in known], weights=documents[known]) > 0.5)


def _are_forms(first: int, second: int, side: Inventory) -> bool:
    short, long = sorted((side.cores[first], side.cores[second]), key=len)
    is_respelled = Indel.normalized_similarity(side.romanised[first], side.romanised[second]) >= _SAME_SPELLING
    return side.aliases.entity[first] == side.aliases.entity[second] or short in long or is_respelled


def _joined(
    best: np.ndarray, rows: Scored, votes: np.ndarray, source: Inventory, target: Inventory, alike: Likeness
) -> np.ndarray:
    """Return each source's entity, joining those that share a translation and their surroundings.

    That is how Holland joins the Netherlands, while two towns that are both called 圣保罗 stay apart.
    """
    fullest, renderings = _fullest_names(source), dict(zip(rows.sources[best], rows.targets[best], strict=True))
    kinds = dict(zip(rows.sources[best], votes[best].argmax(axis=1), strict=True))
    is_shared = source.aliases.is_shared > 0
    sharing, links = defaultdict[int, list[int]](list), []
    for row in best[np.argsort(-source.column("count")[rows.sources[best]], kind="stable")].tolist():
        name, earlier = rows.sources[row], sharing[target.aliases.entity[rows.targets[row]]]
        for other in earlier:
            spelling = Indel.normalized_similarity(source.romanised[name], source.romanised[other])
            is_rare = source.column("documents")[[name, other]].min() < _LEAST_DOCUMENTS
            if {kinds[name], kinds[other]} == {_PERSON, _PLACE} and spelling < 1:
                continue  # A family is not the county after which it is named.
            if set(source.column("type")[[name, other]]) == {"LOC", "ORG"} and _adds_a_word(name, other, source):
                continue  # Nor is a university its state.
            if _PERSON in (kinds[name], kinds[other]):
                first, second = fullest[source.aliases.entity[[name, other]]]
                in_full = (
                    min(source.part_counts[name], source.part_counts[other], target.part_counts[rows.targets[row]]) > 1
                )
                may_be_one = is_spelled_so = in_full or (
                    _respelled(name, other, source) and _respelled(first, second, source)
                )
            else:  # Each country has its ministries, which its own press names in its own way.
                is_spelled_so = spelling >= _SAME_SPELLING or _overlap(name, other, source)
                may_be_one = is_spelled_so or kinds[name] == _PLACE
                may_be_one &= is_shared[name] == is_shared[other]
                # A town and its county may share the stem of a rendering, but they are one only if they share it all.
                may_be_one &= (
                    kinds[name] != _PLACE or spelling >= _SAME_SPELLING or renderings[name] == renderings[other]
                )
            if may_be_one and (spelling == 1 or (is_rare and is_spelled_so) or alike(name, other) >= _ALIKE):
                links.append((name, other))
                break
        else:
            earlier.append(name)
    names, partners = np.array(links, np.int64).reshape(-1, 2).T
    return components(len(source), np.r_[np.arange(len(source)), names], np.r_[source.aliases.entity, partners])


def _fullest_names(side: Inventory) -> np.ndarray:
    """Return, at each entity's id, its commonest name of several parts, or else its commonest name."""
    order = np.lexsort((side.column("count"), side.part_counts > 1))
    fullest = np.arange(len(side))
    fullest[side.aliases.entity[order]] = order
    return fullest


def _respelled(first: int, second: int, side: Inventory) -> bool:
    initials = ([word[0] for word in side.names[i].split()] for i in (first, second))
    spelling = Indel.normalized_similarity(side.romanised[first], side.romanised[second])
    return spelling >= _SAME_SPELLING and next(initials) == next(initials)


def _adds_a_word(first: int, second: int, side: Inventory) -> bool:
    """Tell whether an organisation's name is a place's with more words."""
    place, body = sorted((first, second), key=lambda name: side.column("type")[name])
    return side.inner_places[body] == place


def _overlap(first: int, second: int, side: Inventory) -> bool:
    """Tell whether all the words of one name are in the other, once acronyms are spelled out."""
    language = side.language
    words = [
        set(filter(None, map(language.context_word, language.tokenise(side.spelled_out[i])))) for i in (first, second)
    ]
    is_unexplained = [side.acronyms[i] and not side.sureness[i] for i in (first, second)]
    return words[0] <= words[1] or words[1] <= words[0] or is_unexplained[0] != is_unexplained[1]
