"""What each name of either side may mean, and how often it does."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.pairs import cells
from crossnym.kernels.topk import pruned
from crossnym.methods.fused.entities.alias_links import Link, Links
from crossnym.methods.fused.entities.matching import best_in_group
from crossnym.methods.fused.entities.rows import LIKELY, Rows
from crossnym.methods.fused.sides.inventory import Inventory

_LIKELY_FULL = 0.5  # the score from which a full row gives its target a meaning
_UNHEARD_OF = 0.5
"""Any surname may be that of someone whom neither corpus names in full. This many documents stand for such people."""
_UNINTRODUCED = 0.3
"""What a rare bearer counts for. Such people are given their full names, and a bare surname is seldom theirs."""
_BORNE = 0.05  # the bearers for each document of a name, from which it is taken for their surname
_WORTH_OF_ONE_MEANING = 5.0  # in e-folds of documents
_DOUBT_IN_SOURCE = 9.0
_DOUBT_IN_TARGET = 6.0
"""Less, since an unknown given name there is often a known one in another transliteration."""
_OF_PEOPLE = (Link.SURNAME, Link.PART, Link.NAMESAKE)


class Shortenings(NamedTuple):
    """The links by which a short name means a long one in an article that has both, and the number of such articles."""

    links: Links
    shared: np.ndarray


class Senses(NamedTuple):
    """One side's names. The weights are numbers of documents."""

    known: np.ndarray
    """Which are names at all, since a string that was only found may be none."""
    longer: sparse.csr_array
    """Names × the longer names that they may stand for."""
    entities: sparse.csr_array
    """Names × the entities that they may mean, with the weight of each."""
    nobody: np.ndarray
    """The weight of the name's meaning none of those."""
    has_one_bearer: np.ndarray
    """Which names end one unlisted name in one document, and no other. That is then their own full name."""
    doubt: float = _DOUBT_IN_TARGET
    """The log-odds against every known entity, where the article gives a name another bearer."""


def source_senses(
    source: Inventory, shortenings: Shortenings, rows: Rows, main_entity: np.ndarray, width: int, target: Inventory
) -> Senses:
    """A name means its own entity, a further sense that its renderings show, or someone whose surname it is."""
    (short, long, kind), size = shortenings.links, len(source)
    documents, has_one_bearer = source.column("documents"), _has_one_bearer(source, shortenings)
    strangers = source.aliases.strangers * ~has_one_bearer
    is_bearer = np.isin(kind, (Link.SURNAME, Link.NAMESAKE, Link.PLACED, Link.ACRONYM))
    bearers = _weights(
        short[is_bearer], main_entity[long[is_bearer]], _weight(shortenings, documents)[is_bearer], (size, width)
    )

    # A name's own documents are those that no longer name explains. Its senses share them as their renderings do.
    explained = np.bincount(short, shortenings.shared * (main_entity[short] != main_entity[long]), size)
    own = np.maximum(documents - explained - strangers, 0.5)
    senses = rows.where(rows.allowed & rows.full & (rows.score >= _LIKELY_FULL))
    rowless = np.setdiff1d(np.arange(size), senses.source)
    names, entity = np.r_[senses.source, rowless], np.r_[senses.entity, main_entity[rowless]]
    uses = np.r_[target.column("count")[senses.target] + 1.0, np.ones(len(rowless))]
    weights = own[names] * uses / np.bincount(names, uses)[names]

    # A surname that several people bear is a name, but no entity.
    is_person = np.r_[senses.type, source.column("type")[rowless]] == "PER"
    is_borne = np.bincount(short[np.isin(kind, _OF_PEOPLE)], minlength=size) + strangers > documents * _BORNE
    has_full_name = np.isin(entity, main_entity[(source.part_counts > 1) & (source.column("type") == "PER")])
    is_surname = is_person & (source.part_counts[names] == 1) & is_borne[names] & ~has_full_name
    is_shared = source.aliases.is_shared > 0
    is_surname |= is_shared[names]  # So is the name of a ministry that every country has.
    entities = bearers + _weights(names[~is_surname], entity[~is_surname], weights[~is_surname], (size, width))
    is_short = np.isin(np.arange(size), names[is_person]) & (source.part_counts == 1)
    return Senses(
        np.ones(size, bool),
        _longer(shortenings, size),
        entities,
        is_short * (_UNINTRODUCED * strangers + _UNHEARD_OF) + is_shared * own,
        has_one_bearer,
        _DOUBT_IN_SOURCE,
    )


def target_senses(
    target: Inventory, shortenings: Shortenings, rows: Rows, source: Senses, source_documents: np.ndarray
) -> Senses:
    """A name means what the sources that it renders may mean, and what its own longer forms do."""
    size, width = len(target), source.entities.shape[1]
    is_likely = rows.full & (rows.score >= _LIKELY_FULL)
    # A rendering that is too rare for a row of its own still says who is meant.
    full = rows.where(is_likely & (rows.allowed | ~np.isin(rows.target, rows.target[is_likely & rows.allowed])))
    renders = _weights(full.target, full.source, np.ones(len(full.source)), (size, len(source.nobody))).sign()
    # Each further sense of a source has renderings of its own.
    of_others = _weights(full.source, full.entity, np.ones(len(full.source)), source.entities.shape).sign()
    borne = source.entities - source.entities.multiply(of_others)
    own = cells(source.entities, full.source, full.entity) * full.score
    is_person = np.bincount(full.target, full.type == "PER", size) > 0
    entities = sparse.diags_array(is_person * (target.part_counts == 1) * 1.0) @ renders @ borne + _weights(
        full.target, full.entity, own, (size, width)
    )

    is_named_in_full = (target.part_counts[rows.target] > 1) & np.isin(rows.target, full.target)
    partial = rows.where(rows.allowed & ~rows.full & (rows.score >= LIKELY) & ~is_named_in_full)
    entities = entities.maximum(
        _weights(partial.target, partial.entity, source_documents[partial.source].clip(1), (size, width))
    )
    is_person |= np.bincount(partial.target, partial.type == "PER", size) > 0
    has_meaning = entities.sum(axis=1) > 0
    known = has_meaning | (np.arange(size) < target.listed) | (np.bincount(full.target, minlength=size) > 0)

    (short, long, kind), shared = shortenings
    is_form = (kind != Link.PART) & known[long]
    forms = _weights(
        short[is_form], long[is_form], _weight(shortenings, target.column("documents"))[is_form], (size, size)
    )
    entities = (entities + forms @ _best_sense(entities)).tocsr()
    unmatched = np.bincount(short, (shared + 1) * (is_form & ~has_meaning[long]), size)
    is_short = (is_person | (target.column("type") == "PER")) & (target.part_counts == 1)
    is_placed = np.bincount(short[kind == Link.PLACED], minlength=size) > 0
    nobody = is_short * (_UNINTRODUCED * (target.aliases.strangers + unmatched) + renders @ source.nobody)
    nobody += (is_placed & ~is_short) * unmatched
    nobody = np.maximum(
        nobody, _UNHEARD_OF * (np.bincount(partial.target, minlength=size) > 0) * ~np.isin(np.arange(size), full.target)
    )
    return Senses(known, _longer(shortenings, size), entities, nobody, _has_one_bearer(target, shortenings))


def anchors(
    senses: tuple[Senses, Senses], rows: Rows, main_entity: np.ndarray, source: Inventory, target: Inventory
) -> tuple[np.ndarray, np.ndarray]:
    """Choose a name whose articles describe each entity that has to be told from others.

    Return for the leaders of each side the entity that they describe, or -1. It is the entity's commonest source that
    means nothing else. The senses of one source are told apart by their commonest renderings instead.
    """
    contested = [own.entities[(np.diff(own.entities.indptr) > 1) | (own.nobody > 0)].indices for own in senses]
    wanted, found = np.concatenate(contested), (np.full(len(source), -1), np.full(len(target), -1))
    full = rows.where(rows.allowed & rows.full & (rows.score >= _LIKELY_FULL))
    is_split = np.isin(np.arange(len(source)), full.source[full.entity != main_entity[full.source]])
    is_plain = (np.diff(senses[0].entities.indptr) == 1) & (senses[0].nobody == 0)
    names = np.flatnonzero(np.isin(main_entity, wanted) & ~is_split & (source.column("documents") > 0))
    merit = np.log(source.column("documents")[names]) + _WORTH_OF_ONE_MEANING * is_plain[names]
    names = names[np.unique(best_in_group(main_entity[names], merit))]
    found[0][source.aliases.leader[names]] = main_entity[names]
    others = full.where(np.isin(full.entity, wanted) & ~np.isin(full.entity, found[0]))
    others = others.where(np.unique(best_in_group(others.entity, target.column("documents")[others.target])))
    found[1][target.aliases.leader[others.target]] = others.entity
    return found


def _has_one_bearer(side: Inventory, shortenings: Shortenings) -> np.ndarray:
    return (side.aliases.strangers == 1) & (np.bincount(shortenings.links.short, minlength=len(side)) == 0)


def _weight(shortenings: Shortenings, documents: np.ndarray) -> np.ndarray:
    """A person may always be called by the surname. Any other short form counts as often as it was seen so."""
    links, shared = shortenings
    return np.where(links.kind == Link.SURNAME, documents[links.long].clip(1), shared)


def _longer(shortenings: Shortenings, size: int) -> sparse.csr_array:
    links = shortenings.links
    return _weights(links.short, links.long, np.ones(len(links.short)), (size, size))


def _best_sense(entities: sparse.csr_array) -> sparse.csr_array:
    return pruned(entities.tocsr(), 1).sign()


def _weights(rows: np.ndarray, columns: np.ndarray, weights: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    matrix = sparse.csr_array((weights.astype(np.float64), (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix
