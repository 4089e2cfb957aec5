"""Which names of one corpus stand for the same entity.

Spelling proposes a link, such as a surname and a full name, and the documents that the two share confirm it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from crossnym.kernels.topk import top_cells
from crossnym.languages import Language
from crossnym.models.anatomy import core, is_acronym, joined, name_key, parts, without_generation

_LONGEST_ABBREVIATION = 4
_PERSON = ("PER", "ANY")
_MOST_TIMES_COMMONER = 5
_USUALLY, _OFTEN = 0.5, 0.12  # of the documents of a short form, those that have the long one too
_MAIN_BEARER = 0.7
"""The share of a short name's explained documents that one longer name must explain for the two to be one entity."""


class Link(IntEnum):
    SPELLING = 0
    """U.S. and US; Marta Dibelo and Marta K. Dibelo."""
    DESIGNATOR = 1
    """卑尔根 and 卑尔根市."""
    SURNAME = 2
    PART = 3
    """Any other part of a person's name."""
    ACRONYM = 4
    ABBREVIATION = 5
    """北约 and 北大西洋公约组织."""
    DEFINITION = 6
    """An acronym that the text gives in brackets after its long form."""
    OPENING = 7
    """Northridge and Northridge Partners."""
    PLACED = 8
    """Water Board and Bergen Water Board, which may be one of several."""
    NAMESAKE = 9
    """A place or a firm that is also someone's surname."""


class Links(NamedTuple):
    short: np.ndarray
    long: np.ndarray
    kind: np.ndarray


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


def proposed_links(
    names: Sequence[str], types: Sequence[str], language: Language, definitions: Mapping[str, str] | None = None
) -> Links:
    ids = {name: i for i, name in enumerate(names)}
    spelled: dict[str, int] = {}
    places = {name for name, kind in zip(names, types, strict=True) if kind == "LOC"}
    acronyms = defaultdict(list)
    for i, name in enumerate(names):
        if is_acronym(name) and name not in (definitions or {}):
            acronyms[language.spelling_key(name)].append(i)
    openings = {name[:end] for name in names if len(name) <= _LONGEST_ABBREVIATION for end in range(1, len(name) + 1)}
    defined = [(short, long) for short, long in (definitions or {}).items() if short in ids]
    links = {(ids[short], ids[long], Link.DEFINITION) for short, long in defined if long in ids}
    middles = _middle_names(names, types)
    for i, (name, kind) in enumerate(zip(names, types, strict=True)):
        pieces = parts(without_generation(name, language))
        is_junior = pieces != parts(name)
        is_person = kind in _PERSON and len(pieces) > 1
        has_initial = kind == "PER" and len(pieces) == 3 and len(pieces[1]) <= 2 and not is_junior
        outer = f"{pieces[0]} {pieces[-1]}" if has_initial and len(middles[pieces[0], pieces[-1]]) == 1 else name
        same = spelled.setdefault(name_key(outer, language), i)
        if {kind, types[same]} != {"PER", "LOC"} or len(parts(outer)) == len(parts(names[same])):
            links.add((same, i, Link.SPELLING))
        plain = ids.get(core(name, language), i)
        if types[plain] == kind or (language.designator_is_legal_form and types[plain] != "LOC"):
            links.add((plain, i, Link.DESIGNATOR))
        if is_person:
            shorter = [pieces[:1], [pieces[0], pieces[-1]], *(pieces[start:] for start in range(1, len(pieces)))]
            # The full name without its Jr. is the father's.
            for short in (ids.get(joined(some, language), i) for some in shorter if not is_junior or len(some) == 1):
                if types[short] in _PERSON:
                    links.add((short, i, Link.SURNAME if names[short] == pieces[-1] else Link.PART))
                elif names[short] == pieces[-1]:
                    links.add((short, i, Link.NAMESAKE))
        if kind == "ORG" and language.spaced and types[first := ids.get(pieces[0], i)] != "LOC":
            links.add((first, i, Link.OPENING))
        if kind == "ORG":
            rests = (name[end:].lstrip() for end in range(2, len(name) - 1) if name[:end] in places)
            links.update((ids[rest], i, Link.PLACED) for rest in rests if rest in ids and types[ids[rest]] == kind)
        if kind != "PER" and language.compound_space:
            links.update((j, i, Link.ACRONYM) for key in _initials(name, language) for j in acronyms.get(key, ()))
        elif kind in ("LOC", "ORG") or (kind == "ANY" and not language.spaced):
            shorts = (ids[short] for short in _abbreviations(language.tokenise(name), openings) if short in ids)
            links.update((short, i, Link.ABBREVIATION) for short in shorts if names[short] not in name)
    found = np.array(sorted(link for link in links if link[0] != link[1]), dtype=np.int64).reshape(-1, 3)
    return Links(*found.T)


def _middle_names(names: Sequence[str], types: Sequence[str]) -> dict[tuple[str, str], set[str]]:
    """Return the initials that stand between each given name and surname. With two, there are two people."""
    found = defaultdict(set)
    for pieces in (parts(name) for name, kind in zip(names, types, strict=True) if kind == "PER"):
        if len(pieces) > 2:
            found[pieces[0], pieces[-1]].add("".join(piece[0] for piece in pieces[1:-1]))
    return found


def _initials(name: str, language: Language) -> set[str]:
    """Take all words or the capitalised ones, with or without one at either end."""
    words = name.replace("-", " ").split()
    found = set()
    for some in (words, [word for word in words if word[0].isupper()]):
        letters = "".join(language.spelling_key(word) if is_acronym(word) else word[0].lower() for word in some)
        found |= {letters} if len(some) > 1 else set()
        found |= {letters[:-1], "".join(word[0].lower() for word in some[1:])} if len(some) > 3 else set()
    return found


def _abbreviations(words: list[str], openings: set[str]) -> Iterator[str]:
    """Yield what is made of the first character and some later ones, with no word but the last left out."""
    letters = [(char, place) for place, word in enumerate(words) for char in word]
    waiting = [(letters[0][0], 0)] if letters else []
    while waiting:
        taken, last = waiting.pop()
        word = letters[last][1]
        if len(taken) > 1 and word >= len(words) - 2:
            yield taken
        later = enumerate(letters[last + 1 :], last + 1)
        waiting += [(taken + char, i) for i, (char, place) in later if place <= word + 1 and taken + char in openings]


def settled(
    links: Links,
    shared: np.ndarray,
    documents: np.ndarray,
    strangers: np.ndarray,
    family: np.ndarray,
    language: Language,
) -> Aliases:
    """Take each link's shared documents, each name's own, and those in which it ends an unlisted name."""
    size, (short, long, kind) = len(documents), links
    of_long, of_short = (shared / np.maximum(documents[own], 1) for own in (long, short))
    is_legal_form = (kind == Link.DESIGNATOR) & language.designator_is_legal_form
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
    joins = np.concatenate([np.arange(size), shorts[main]]), np.concatenate([spelling, bearers[main]])
    entity = components(size, *joins)
    long_form = np.arange(size)
    # An acronym that never meets a long form is guessed to stand for the commonest that fits.
    spelled_out = (attested & ~personal & (kind <= Link.DEFINITION)) | (kind == Link.ACRONYM)
    merit = np.where(attested, 1 + shared, documents[long] / (1 + documents[long]))
    shortened, expansions, _ = top_cells(short[spelled_out], long[spelled_out], merit[spelled_out], 1)
    long_form[shortened] = expansions
    same = (kind == Link.SPELLING) | is_legal_form | ((kind == Link.DEFINITION) & (entity[short] == entity[long]))
    group = components(size, short[same], long[same])
    order = np.lexsort((-documents, group))
    return Aliases(entity, family, long_form, order[np.searchsorted(group[order], group)], strangers)


def shortenings(links: Links, shared: np.ndarray, aliases: Aliases) -> np.ndarray:
    """Mark the links by which a short name means the long one in an article that has both."""
    is_one = aliases.entity[links.short] == aliases.entity[links.long]
    needs_proof = np.isin(links.kind, (Link.OPENING, Link.ABBREVIATION, Link.DESIGNATOR))
    is_spelled_out = (links.kind != Link.ACRONYM) | (shared > 0)
    return (links.kind != Link.SPELLING) & (is_one | ~needs_proof) & is_spelled_out


def pooling(synonym: np.ndarray) -> sparse.csr_array:
    """Return names × names with a 1 for synonyms, by which each name takes in the counts of the others."""
    members = sparse.csr_array(
        (np.ones(len(synonym), np.int32), (np.arange(len(synonym)), synonym)), shape=(len(synonym),) * 2
    )
    return (members @ members.T).tocsr()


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
