"""The names of one corpus that their spelling shows may stand for one entity, such as a surname and a full name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum, unique
from typing import NamedTuple

import numpy as np

from crossnym.languages import Language
from crossnym.models.anatomy import core, is_acronym, joined, name_key, parts, without_generation

_LONGEST_ABBREVIATION = 4
_PERSON = ("PER", "ANY")
_FAR_MORE_OFTEN, _FEW_MEETINGS = 5, 3
_LONG_GIVEN_NAME = 8  # letters
_ONE_VOWEL = str.maketrans("eiouy", "aaaaa")
_ROOT = 4  # letters that a country shares with its adjective


@unique
class Link(IntEnum):
    SPELLING = 0
    """U.S. and US; Marta Dibelo and Marta K. Dibelo."""
    LEGAL_FORM = 1
    """Northridge and Northridge Inc., which never tells two entities apart."""
    DESIGNATOR = 2
    """卑尔根 and 卑尔根市."""
    SURNAME = 3
    PART = 4
    """Any other part of a person's name."""
    ACRONYM = 5
    ABBREVIATION = 6
    """北约 and 北大西洋公约组织."""
    DEFINITION = 7
    """An acronym that the text gives in brackets after its long form."""
    OPENING = 8
    """Northridge and Northridge Partners."""
    PLACED = 9
    """Water Board and Bergen Water Board, which may be one of several."""
    NAMESAKE = 10
    """A place or a firm that is also someone's surname."""


class Links(NamedTuple):
    short: np.ndarray
    long: np.ndarray
    kind: np.ndarray


class _Names(NamedTuple):
    names: Sequence[str]
    types: Sequence[str]
    ids: dict[str, int]
    language: Language


_Proposed = Iterator[tuple[int, int, Link]]
"""The short name, the long one and the kind of link. A short name that is not listed gives the long one's own id."""


def proposed_links(
    names: Sequence[str], types: Sequence[str], language: Language, definitions: Mapping[str, str] | None = None
) -> Links:
    ids = {name: i for i, name in enumerate(names)}
    defined = ((short, long) for short, long in (definitions or {}).items() if short in ids and long in ids)
    links = {(ids[short], ids[long], Link.DEFINITION) for short, long in defined}
    for propose in (_spellings, _without_designators, _parts_of_people, _parts_of_bodies, _acronyms, _abbreviations):
        links.update(propose(_Names(names, types, ids, language)))
    found = np.array(sorted(link for link in links if link[0] != link[1]), dtype=np.int64).reshape(-1, 3)
    return Links(*found.T)


def _spellings(listed: _Names) -> _Proposed:
    names, types, _, language = listed
    first, middles = dict[str, int](), _middle_names(names, types)
    for i, (name, kind) in enumerate(zip(names, types, strict=True)):
        pieces, is_junior = _own_parts(name, language)
        has_initial = kind == "PER" and len(pieces) == 3 and len(pieces[1]) <= 2 and not is_junior
        outer = f"{pieces[0]} {pieces[-1]}" if has_initial and len(middles[pieces[0], pieces[-1]]) == 1 else name
        same = first.setdefault(name_key(_with_plain_vowels(outer) if kind == "PER" else outer, language), i)
        if {kind, types[same]} != {"PER", "LOC"} or len(parts(outer)) == len(parts(names[same])):
            yield same, i, Link.SPELLING


def _without_designators(listed: _Names) -> _Proposed:
    names, types, ids, language = listed
    for i, name in enumerate(names):
        if (plain := ids.get(core(name, language), i)) == i:
            continue
        has_legal_form = language.is_legal_form(_own_parts(name, language)[0][-1])
        if types[plain] == types[i] or (has_legal_form and types[plain] != "LOC"):
            yield plain, i, Link.LEGAL_FORM if has_legal_form else Link.DESIGNATOR


def _parts_of_people(listed: _Names) -> _Proposed:
    names, types, ids, language = listed
    for i in (i for i, kind in enumerate(types) if kind in _PERSON):
        pieces, is_junior = _own_parts(names[i], language)
        if len(pieces) < 2:
            continue
        shorter = [pieces[:1], [pieces[0], pieces[-1]], *(pieces[start:] for start in range(1, len(pieces)))]
        # The full name without its Jr. is the father's.
        for short in (ids.get(joined(some, language), i) for some in shorter if not is_junior or len(some) == 1):
            if types[short] in _PERSON:
                yield short, i, Link.SURNAME if names[short] == pieces[-1] else Link.PART
            elif names[short] == pieces[-1]:
                yield short, i, Link.NAMESAKE


def _parts_of_bodies(listed: _Names) -> _Proposed:
    names, types, ids, language = listed
    places = {name for name, kind in zip(names, types, strict=True) if kind == "LOC"}
    roots = {name[:_ROOT] for name in places if " " not in name}
    places.update(people for people in language.word_lists.get("peoples", ()) if people[:_ROOT] in roots)
    for i, name in ((i, name) for i, name in enumerate(names) if types[i] == "ORG"):
        if types[first := ids.get(name.partition(" ")[0], i)] != "LOC":
            yield first, i, Link.OPENING
        rests = (name[end:].lstrip() for end in range(2, len(name) - 1) if name[:end] in places)
        yield from ((ids[rest], i, Link.PLACED) for rest in rests if rest in ids and types[ids[rest]] == "ORG")


def _acronyms(listed: _Names) -> _Proposed:
    names, types, _, language = listed
    acronyms = defaultdict(list)
    for i, name in enumerate(names):
        if is_acronym(name):
            acronyms[language.spelling_key(name)].append(i)
    for i in (i for i, kind in enumerate(types) if kind != "PER"):
        yield from ((j, i, Link.ACRONYM) for key in _initials(names[i], language) for j in acronyms.get(key, ()))


def _abbreviations(listed: _Names) -> _Proposed:
    names, types, ids, language = listed
    openings = {name[:end] for name in names if len(name) <= _LONGEST_ABBREVIATION for end in range(1, len(name) + 1)}
    for i in (i for i, kind in enumerate(types) if kind in language.spacing.abbreviated_types):
        shorts = language.compounding.abbreviations(names[i], openings, language)
        yield from ((ids[own], i, Link.ABBREVIATION) for own in shorts if own in ids and own not in names[i])


def _own_parts(name: str, language: Language) -> tuple[list[str], bool]:
    """Return a name's parts without any Jr., and whether it had one. A ruler's number does not count as one."""
    pieces = parts(without_generation(name, language))
    return pieces, pieces != parts(name) and pieces[0] not in language.word_lists.get("weak titles", ())


def _middle_names(names: Sequence[str], types: Sequence[str]) -> dict[tuple[str, str], set[str]]:
    """Return the initials that stand between each given name and surname. With two, there are two people."""
    found = defaultdict(set)
    for pieces in (parts(name) for name, kind in zip(names, types, strict=True) if kind == "PER"):
        if len(pieces) > 2:
            found[pieces[0], pieces[-1]].add("".join(piece[0] for piece in pieces[1:-1]))
    return found


def _with_plain_vowels(name: str) -> str:
    """A long given name is often romanised with other vowels in its middle, or misspelled so."""
    given, space, rest = name.partition(" ")
    if not rest or len(given) < _LONG_GIVEN_NAME:
        return name
    return given[:2] + given[2:-1].translate(_ONE_VOWEL) + given[-1] + space + rest


def _initials(name: str, language: Language) -> set[str]:
    """A long name's acronym may lack the word at either end."""
    found = set()
    for some in language.compounding.initials(name):
        letters = "".join(language.spelling_key(word) if is_acronym(word) else word[0].lower() for word in some)
        found |= {letters} if len(some) > 1 else set()
        found |= {letters[:-1], "".join(word[0].lower() for word in some[1:])} if len(some) > 3 else set()
    return found


def without_minor_definitions(
    links: Links, shared: np.ndarray, names: Sequence[str], definitions: Mapping[str, str]
) -> tuple[Links, np.ndarray, dict[str, str]]:
    """An acronym means what the text defines it by, unless it far more often meets another name that it could spell."""
    is_defined, defines = np.array([name in definitions for name in names], bool), links.kind == Link.DEFINITION
    is_guess = (links.kind == Link.ACRONYM) & is_defined[links.short]
    met = np.maximum(np.bincount(links.short, shared * defines, len(names)), _FEW_MEETINGS)
    overrules = is_guess & (shared > _FAR_MORE_OFTEN * met[links.short])
    overruled, kept = {names[i] for i in links.short[overrules].tolist()}, ~is_guess | overrules
    kinds = np.where(defines & np.isin(links.short, links.short[overrules]), Link.ACRONYM, links.kind)
    heeded = {short: long for short, long in definitions.items() if short not in overruled}
    return Links(links.short[kept], links.long[kept], kinds[kept]), shared[kept], heeded
