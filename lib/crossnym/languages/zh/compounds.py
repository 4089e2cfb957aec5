"""Chinese names that hold what the tagger stops at: Latin letters, a bracket, or a word that is ordinary elsewhere."""

import re
from collections.abc import Callable, Mapping

import numpy as np

from crossnym.languages.zh.repairs import DOT, HAN
from crossnym.languages.zh.words import (
    BITS,
    IS_DOT,
    LISTS,
    ORG_END,
    SINGLE,
    SPEECH,
    STOP,
    SURNAME,
    WORD,
    Words,
)
from crossnym.models.names.base import Occurrences, Verdict
from crossnym.models.names.tokens import Spans, Tokens

_LATIN = "(?=[0-9]{0,2}[A-Z])[A-Za-z0-9]{2,12}"
_IS_LATIN = re.compile(_LATIN)
_FIRM = re.compile(f"{_LATIN}([{HAN}]{{2,4}})")
_INITIALS = re.compile(f"(?:[A-Z][.{DOT}]{{1,2}})+([{HAN}{DOT}]+)")
_SHORT_GIVEN_NAME = re.compile(f"[{HAN}]-([{HAN}]+{DOT}[{HAN}{DOT}]+)")
_OPENED = re.compile(f"(?:{'|'.join(sorted(LISTS['name openers']))})([{HAN}{DOT}]+)")
_LONG_SURNAME = re.compile(f"(?:{'|'.join(sorted(own for own in LISTS['surnames'] if len(own) > 1))})[{HAN}]{{1,2}}")
_BRACKETED = re.compile(rf"([{HAN}]{{2,}})\(([{HAN}]{{1,4}})\)([{HAN}]*)")
_PERSON, _PLACE, _FIRMS = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_CONFIDENCE = 0.85
_MOST_OPENING_TOKENS = 3


def proposed(tokens: Tokens, flags: np.ndarray) -> Spans:
    """Return the stretches that may be such names. `verdict` then goes by their spelling and their counts."""
    size, mentions = len(flags), tokens.mentions

    def at(test: np.ndarray, places: np.ndarray) -> np.ndarray:
        return test[places.clip(0, size - 1)]

    def is_word(test: Callable[[str], int]) -> np.ndarray:
        return tokens.each(test) > 0

    is_dot, is_plain = flags & IS_DOT > 0, flags & (WORD | STOP | SPEECH) == WORD
    latin = np.flatnonzero(is_word(_is_latin))
    latin = latin[at(flags & (ORG_END | BITS["trades"]) > 0, latin + 1) & ~at(is_word(_is_ascii), latin - 1)]
    surnames = np.flatnonzero(flags & (SURNAME | SINGLE) == SURNAME)
    surnames = surnames[at(is_plain, surnames + 1)]
    found = [
        Spans(latin, latin + 1),
        Spans(surnames, surnames + 1),
        Spans(surnames, surnames + 2).where(at(is_plain, surnames + 2)),
    ]

    # Initials, a given name of one character and its hyphen, or a listed opening stand just before a tagged name.
    is_initial, is_opening = is_word(_is_initial), is_word(_may_open)
    after_dot = at(is_dot | is_word(_is_full_stop), mentions.first - 1)
    for back in range(1, 2 * _MOST_OPENING_TOKENS + 1):
        first = mentions.first - back
        opens = at(is_initial, first) & after_dot | at(is_opening, first) & (back <= _MOST_OPENING_TOKENS)
        opens |= at(flags & SINGLE > 0, first) & after_dot & (back == 2)
        found.append(Spans(first, mentions.last).where(opens & (first > 0)))

    closing = np.flatnonzero(is_word(_closes))
    closing = closing[at(is_word(_opens), closing - 2) & at(flags & WORD > 0, closing - 3) & (closing > 3)]
    starts = np.arange(size)
    starts[mentions.last] = mentions.first
    found.append(Spans(starts[closing - 3], closing).where(at(flags & SINGLE > 0, closing - 1)))
    found += [
        Spans(starts[closing - 3], closing + more).where(at(flags & ORG_END > 0, closing + more)) for more in (1, 2)
    ]
    return Spans.union(found)


def verdict(
    name: str, seen: Occurrences, names: Mapping[str, Verdict], candidates: Mapping[str, Occurrences], words: Words
) -> Verdict | None:
    """Judge a string of one of these kinds, given the shorter `names`. Return None for any other."""

    def is_person(rest: str) -> bool:
        return rest in names and (names[rest].type == "PER" or candidates[rest].per > 0)

    votes = None
    if firm := _FIRM.fullmatch(name):
        is_ending = firm[1] in LISTS["trades"] or words.flags(firm[1]) & ORG_END
        acts = seen.speaks + seen.org_cue + seen.owns > 0.1 * seen.seen or seen.plain == seen.seen > 1
        votes = _FIRMS if is_ending and (acts or firm[1].endswith(("公司", "集团"))) else None
    elif found := _OPENED.fullmatch(name):  # The tagger has cut the name somewhere in its opening.
        votes = _PERSON if any(is_person(name[cut:]) for cut in range(1, found.start(1) + 1)) else None
    elif found := _INITIALS.fullmatch(name):
        votes = _PERSON if is_person(found[1]) else None
    elif found := _SHORT_GIVEN_NAME.fullmatch(name):
        votes = _PERSON if is_person(found[1]) and 2 * seen.seen > candidates[found[1]].seen else None
    elif _LONG_SURNAME.fullmatch(name):
        votes = _PERSON if seen.person_cue + seen.speaks >= seen.seen / 2 and seen.closed >= seen.seen / 2 else None
    elif found := _BRACKETED.fullmatch(name):
        opening, inside, rest = found.groups()
        if rest:
            votes = _FIRMS if rest.endswith("公司") and words.entry(inside)[1] == "ns" else None
        elif opening in names and len(inside) == 1 and inside not in LISTS["notes"]:
            votes = _PLACE if 10 * seen.seen > candidates.get(opening, seen).seen else None
    return Verdict(name, _CONFIDENCE, votes) if votes else None


def _is_latin(word: str) -> bool:
    return bool(_IS_LATIN.fullmatch(word))


def _is_ascii(word: str) -> bool:
    return word.isascii() and word.isalnum()


def _is_initial(word: str) -> bool:
    return len(word) == 1 and "A" <= word <= "Z"


def _is_full_stop(word: str) -> bool:
    return word == "."


def _may_open(word: str) -> bool:
    return any(opener.startswith(word) for opener in LISTS["name openers"])


def _opens(word: str) -> bool:
    return word == "("


def _closes(word: str) -> bool:
    return word == ")"
