"""Which names of one corpus stand for the same entity: those that spelling links, if the documents confirm it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from crossnym.kernels.topk import top_cells
from crossnym.languages import Language
from crossnym.methods.fused.entities.alias_links import Link, Links
from crossnym.methods.fused.entities.owners import Owners, owners
from crossnym.models.anatomy import parts, without_generation

_MOST_TIMES_COMMONER = 5
_USUALLY, _OFTEN = 0.5, 0.12  # of the documents of a short form, those that have the long one too
_MAIN_BEARER = 0.7
"""The share of a short name's explained documents that one longer name must explain for the two to be one entity."""


class Aliases(NamedTuple):
    """For each name; an entity or family goes by its lowest name id."""

    entity: np.ndarray
    family: np.ndarray
    """People who share a surname, and so may share a translation without being one."""
    long_form: np.ndarray
    """The name that an acronym or abbreviation stands for, or else the name itself."""
    synonym: np.ndarray
    """The commonest of the names that mean the same wherever they stand: spellings, legal forms, defined acronyms."""
    strangers: np.ndarray
    """The documents in which the name ends a longer one that is too rare to be listed."""
    leader: np.ndarray
    """The entity's commonest settled name, under whose id its words, neighbours, articles and topics are counted."""
    is_shared: np.ndarray
    """1 if several countries' bodies go by the name, and the corpus is at home with none of them."""


class Counts(NamedTuple):
    """Numbers of documents."""

    documents: np.ndarray
    """For each name."""
    shared: np.ndarray
    """For each link, those that have both of its names."""
    strangers: np.ndarray
    """For each name, those in which it ends a name that is not listed."""


def settled_aliases(
    links: Links, counts: Counts, names: tuple[Sequence[str], Sequence[str]], listed: int, language: Language
) -> Aliases:
    """Take the names with their types.

    A string after the first `listed` may join a settled name, but never decides whose a short name is.
    """
    kept = (links.kind <= Link.DESIGNATOR) | (np.maximum(links.short, links.long) < listed)
    is_placed = kept & (links.kind == Link.PLACED)
    placed = links.short[is_placed], links.long[is_placed], counts.shared[is_placed]
    whose = owners(placed, names[0], counts.documents, np.array(names[1]) == "LOC", language)
    deciding, counts = Links(*(column[kept] for column in links)), counts._replace(shared=counts.shared[kept])
    return _settled(deciding, counts, whose, families(*names, language), listed)


def _settled(links: Links, counts: Counts, whose: Owners, family: np.ndarray, listed: int) -> Aliases:
    documents, shared, strangers = counts
    size, (short, long, kind) = len(documents), links
    of_long, of_short = (shared / np.maximum(documents[own], 1) for own in (long, short))
    is_legal_form = kind == Link.LEGAL_FORM
    plain = (kind == Link.SPELLING) | is_legal_form | ((kind == Link.DESIGNATOR) & (shared > 0))
    spelling = components(size, short[plain], long[plain])
    personal = (kind == Link.SURNAME) | (kind == Link.PART)
    attested = (personal & (of_long >= 0.1)) | ((kind == Link.ACRONYM) & (of_long >= 0.05))
    attested |= kind == Link.DEFINITION
    attested |= (kind == Link.ABBREVIATION) & (of_long >= 0.4) & (shared > 1)
    attested |= (kind == Link.OPENING) & (of_short >= _USUALLY) & (shared > 1)
    attested |= (kind == Link.PLACED) & (of_short >= _OFTEN) & (shared > 1)
    # In short items a surname seldom meets its full name, so a bearer who is as much in the news has half a vote.
    plausible = (kind == Link.SURNAME) & (documents[short] <= _MOST_TIMES_COMMONER * documents[long])
    votes = sparse.csr_array(
        (np.maximum(shared, 1) * attested + 0.5 * plausible, (short, spelling[long])), shape=(size, size)
    )
    votes.eliminate_zeros()
    cells = votes.tocoo()
    shorts, bearers, support = top_cells(cells.row, cells.col, cells.data, 1)
    main = support >= _MAIN_BEARER * (votes.sum(axis=1) + strangers)[shorts]
    main &= ~whose.is_shared[shorts] & ~np.isin(shorts, whose.short)
    joins = np.r_[np.arange(size), shorts[main], whose.short], np.r_[spelling, bearers[main], whose.long]
    entity = components(size, *joins)
    long_form = np.arange(size)
    # An acronym that never meets a long form is guessed to stand for the commonest that fits.
    spelled_out = (attested & ~personal & (kind <= Link.DEFINITION)) | (kind == Link.ACRONYM)
    merit = np.where(attested, 1 + shared, documents[long] / (1 + documents[long]))
    shortened, expansions, _ = top_cells(short[spelled_out], long[spelled_out], merit[spelled_out], 1)
    long_form[shortened] = expansions
    same = (kind == Link.SPELLING) | is_legal_form | ((kind == Link.DEFINITION) & (entity[short] == entity[long]))
    group = components(size, short[same], long[same])
    leader = _first_of_group(entity, -documents, np.arange(size) >= listed)
    return Aliases(
        entity, family, long_form, _first_of_group(group, -documents), strangers, leader, whose.is_shared * 1
    )


def _first_of_group(groups: np.ndarray, *keys: np.ndarray) -> np.ndarray:
    """Return for each name the first of its group, in the order of the last key and then of those before it."""
    order = np.lexsort((*keys, groups))
    return order[np.searchsorted(groups[order], groups)]


def shortenings(links: Links, shared: np.ndarray, aliases: Aliases) -> np.ndarray:
    """Mark the links by which a short name means the long one in an article that has both."""
    is_one = aliases.entity[links.short] == aliases.entity[links.long]
    needs_proof = np.isin(links.kind, (Link.OPENING, Link.ABBREVIATION, Link.DESIGNATOR))
    is_spelled_out = (links.kind != Link.ACRONYM) | (shared > 0)
    return (links.kind != Link.SPELLING) & (is_one | ~needs_proof) & is_spelled_out


def families(names: Sequence[str], types: Sequence[str], language: Language) -> np.ndarray:
    """Join the people whose names end alike."""
    first: dict[str, int] = {}
    keys = (
        language.spelling_key(parts(without_generation(name, language))[-1] if kind == "PER" else name)
        for name, kind in zip(names, types, strict=True)
    )
    return np.array([first.setdefault(key, i) for i, key in enumerate(keys)], dtype=np.int64)


def components(size: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    graph = sparse.csr_array((np.ones(len(first)), (first, second)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1]
    return np.unique(labels, return_index=True)[1][labels]
