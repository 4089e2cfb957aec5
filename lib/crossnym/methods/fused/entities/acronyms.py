"""What an acronym stands for: where the text defines it, and whether a target's words could spell it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import regex

from crossnym.languages import Language

_DEFINED = regex.compile(r" \((?:the )?\"?(\p{Lu}[\p{L}.&-]{1,9})\"?[),;]")
_REACH = 120  # characters before the bracket
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{N}.'&-]*|\S")


def definitions(text: str, language: Language) -> Iterator[tuple[str, str]]:
    """Yield (acronym, long form) for each `Long Form (LF)`, much as Schwartz and Hearst (2003) find them."""
    for bracket in _DEFINED.finditer(text):
        short = bracket[1]
        if sum(map(str.isupper, short)) > 1:
            words = _WORD.findall(text[max(bracket.start() - _REACH, 0) : bracket.start()].rpartition("\n")[2])
            if long := _long_form(short, words, language):
                yield short, long


def _long_form(short: str, words: list[str], language: Language) -> str | None:
    """Take the fewest last words that begin with the first letter and hold the others in order."""
    letters = language.spelling_key(short)
    for count in range(2, min(len(words), len(letters) + 4) + 1):
        some = words[-count:]
        if not (some[0][0].isalnum() or some[0] in "&,") or (some[0].islower() and some[0] not in language.stop_words):
            break
        rest = iter(" ".join(some).casefold())
        opens = (
            some[0][0].isupper() and some[0][0].casefold() == letters[0] and some[0].lower() not in language.stop_words
        )
        if opens and all(letter in rest for letter in letters) and 2 * count > sum(map(str.isupper, short)):
            return " ".join(some).replace(" ,", ",")
    return None


def gloss_initials(pairs: Iterable[tuple[str, str]]) -> dict[str, frozenset[str]]:
    """Turn (gloss, target word) into the letters that each target word can give to an acronym."""
    found = defaultdict(set)
    for gloss, word in pairs:
        found[word].add("".join(part[0] for part in gloss.casefold().split()))
    return {word: frozenset(own) for word, own in found.items()}


def spelled_share(acronym: str, words: Sequence[frozenset[str]]) -> float:
    """Return how much of the acronym and of the words can be paired, in any order. 1 is all of both."""
    best = {"".join(sorted(acronym)): 0}  # the letters that are left, and the most words used to leave them
    for initials in words:
        for left, used in list(best.items()):
            for letters in initials:
                if all(left.count(letter) >= letters.count(letter) for letter in letters):
                    rest = left
                    for letter in letters:
                        rest = rest.replace(letter, "", 1)
                    best[rest] = max(best.get(rest, 0), used + 1)
    return max((1 - len(left) / len(acronym)) * used / max(len(words), 1) for left, used in best.items())
