"""English names that hold what the tagger stops at: a figure at the start, 's at the end, or a nickname."""

import re
from collections.abc import Callable, Mapping

import numpy as np
import regex

from crossnym.models.names.base import Occurrences, Verdict
from crossnym.models.names.tokens import Spans, Tokens

_WORD = r"\p{Lu}\p{Ll}+"
NICKNAME = regex.compile(rf' (?:"{_WORD}(?: {_WORD})?"|\({_WORD}\))(?= {_WORD})')
"""It is one only between two words that could be a given name and a surname."""
_CODE = re.compile(r"\d{1,2}[A-Z][A-Za-z]*")
_NUMBERED = re.compile(r"(?:\d{1,2}-|\d{1,3}(?:st|nd|rd|th) )([A-Z].+)")
_NUMBER, _ORDINAL, _LETTERED = 1, 2, 3
_FIRM = (0.0, 0.0, 1.0)
_CONFIDENCE = 0.85


def proposed(tokens: Tokens, plain: Spans) -> Spans:
    """Widen some of the `plain` proposals by a figure before them or by 's after them, and add codes such as 7Q."""
    owns = tokens.each(is_possessive)[plain.last + 1] > 0
    figure = tokens.each(_figure)
    is_ranked = figure[plain.first - 1] == _ORDINAL
    is_numbered = (tokens.each(_is_hyphen)[plain.first - 1] > 0) & (figure[plain.first - 2] == _NUMBER)
    codes = np.flatnonzero(figure == _LETTERED)
    widened = [(0, 1, owns), (1, 0, is_ranked), (2, 0, is_numbered)]
    return Spans.union(
        [Spans(codes, codes), *(Spans(plain.first - a, plain.last + b).where(kept) for a, b, kept in widened)]
    )


def verdict(
    name: str, seen: Occurrences, names: Mapping[str, Verdict], seen_of: Callable[[str], Occurrences]
) -> Verdict | None:
    """Judge a string of one of these kinds, given the plain `names`. Return None for any other."""
    if _CODE.fullmatch(name):  # A format or a measure neither speaks nor owns.
        is_name = seen.speaks + seen.org_cue + seen.owns > 0.05 * seen.seen
    elif found := _NUMBERED.fullmatch(name):
        rest = seen_of(found[1])
        is_hyphened = name[found.start(1) - 1] == "-"
        is_whole = " " not in found[1] if is_hyphened else " " in found[1] and found[1] in names
        # The word after a hyphen may be a name of its own too, while a measure has its capital in headlines only.
        is_own = seen.alone > 0.7 * rest.plain or (is_hyphened and seen.plain > max(seen.seen / 2, 4))
        is_name = is_whole and is_own and seen.alone > 0.7 * seen.seen and seen.seen > 1
    elif name.endswith("'s") and (owner := name[:-2]) in names:
        # A possessive needs something to possess, and a name that always has one is not its owner's.
        always = seen.seen >= max(0.95 * seen_of(owner).seen, 2) and (
            " " not in owner or names[owner].type != "PER" or "&" in owner
        )
        is_name = always or (seen.seen >= 0.4 * seen_of(owner).seen and seen.closed >= max(0.2 * seen.seen, 2))
    else:
        return None
    return Verdict(name, _CONFIDENCE, _FIRM) if is_name else None


def is_compound(name: str) -> bool:
    return name[0].isdigit() or name.endswith("'s")


def is_possessive(word: str) -> bool:
    return word == "'s"


def _figure(word: str) -> int:
    if not word[0].isdigit():
        return 0
    return (
        _NUMBER
        if word.isdigit()
        else _ORDINAL
        if word.endswith(("st", "nd", "rd", "th"))
        else _LETTERED * bool(_CODE.fullmatch(word))
    )


def _is_hyphen(word: str) -> bool:
    return word == "-"
