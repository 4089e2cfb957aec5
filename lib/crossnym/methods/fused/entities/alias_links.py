"""The names of one corpus that their spelling shows may stand for one entity, such as a surname and a full name."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import IntEnum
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


class Link(IntEnum):
    SPELLING = 0
    """U.S. and US; Marta Dibelo and Marta K. Dibelo."""
    LEGAL_FORM = 1
    """Northridge and Northridge Inc., which never tells two entities apart."""
    DESIGNATOR = 2
    """卑尔根 and 卑尔根市."""
    SURNAME = 3
    PART = 3
    """Any other part of a person's name."""
    ACRONYM = 5
    ABBREVIATION = 5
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


def proposed_links(
    names: Sequence[str], types: Sequence[str], language: Language, definitions: Mapping[str, str] | None = None
) -> Links:
    ids = {name: i for i, name in enumerate(names)}
    spelled: dict[str, int] = {}
    places = {name for name, kind in zip(names, types, strict=True) if kind == "LOC"}
    roots = {name[:_ROOT] for name in places if " " not in name}
    places.update(people for people in language.word_lists.get("peoples", ()) if people[:_ROOT] in roots)
    rulers = language.word_lists.get("weak titles", frozenset())
    acronyms = defaultdict(list)
    for i, name in enumerate(names):
        if is_acronym(name):
            acronyms[language.spelling_key(name)].append(i)
    openings = {name[:end] for name in names if len(name) <= _LONGEST_ABBREVIATION for end in range(1, len(name) + 1)}
    defined = [(short, long) for short, long in (definitions or {}).items() if short in ids]
    links = {(ids[short], ids[long], Link.DEFINITION) for short, long in defined if long in ids}
    middles = _middle_names(names, types)
    for i, (name, kind) in enumerate(zip(names, types, strict=True)):
        pieces = parts(without_generation(name, language))
        is_junior = pieces != parts(name) and pieces[0] not in rulers  # A ruler's number is mostly left out.
        is_person = kind in _PERSON and len(pieces) > 1
        has_initial = kind == "PER" and len(pieces) == 3 and len(pieces[1]) <= 2 and not is_junior
        outer = f"{pieces[0]} {pieces[-1]}" if has_initial and len(middles[pieces[0], pieces[-1]]) == 1 else name
        same = spelled.setdefault(name_key(_with_plain_vowels(outer) if kind == "PER" else outer, language), i)
        if {kind, types[same]} != {"PER", "LOC"} or len(parts(outer)) == len(parts(names[same])):
            links.add((same, i, Link.SPELLING))
        plain = ids.get(core(name, language), i)
        has_legal_form = language.is_legal_form(pieces[-1])
        if types[plain] == kind or (has_legal_form and types[plain] != "LOC"):
            links.add((plain, i, Link.LEGAL_FORM if has_legal_form else Link.DESIGNATOR))
        if is_person:
            shorter = [pieces[:1], [pieces[0], pieces[-1]], *(pieces[start:] for start in range(1, len(pieces)))]
            # The full name without its Jr. is the father's.
            for short in (ids.get(joined(some, language), i) for some in shorter if not is_junior or len(some) == 1):
                if types[short] in _PERSON:
                    links.add((short, i, Link.SURNAME if names[short] == pieces[-1] else Link.PART))
                elif names[short] == pieces[-1]:
                    links.add((short, i, Link.NAMESAKE))
        if kind == "ORG" and types[first := ids.get(name.partition(" ")[0], i)] != "LOC":
            links.add((first, i, Link.OPENING))
        if kind == "ORG":
            rests = (name[end:].lstrip() for end in range(2, len(name) - 1) if name[:end] in places)
            links.update((ids[rest], i, Link.PLACED) for rest in rests if rest in ids and types[ids[rest]] == kind)
        if kind != "PER":
            links.update((j, i, Link.ACRONYM) for key in _initials(name, language) for j in acronyms.get(key, ()))
        if kind in language.spacing.abbreviated_types:
            shorts = (ids[own] for own in language.compounding.abbreviations(name, openings, language) if own in ids)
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
