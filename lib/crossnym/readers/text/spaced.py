"""A word list without a separator of its own, where the change of script parts the two names."""

import itertools
import re
from collections.abc import Sequence

import regex

from crossnym.languages import Language
from crossnym.readers.text.decoding import Line
from crossnym.readers.text.delimited import Row

_NUMBER = re.compile(r"[\d.,)、]+(?:e-?\d+)?|[A-Z]\d{2,}")
_JOINT = re.compile(r"\s+(?:=>?|-+>?|[–—→:：])\s+|\s*(?:=>?|->|→|：)\s*|:\s+")
_WIDE_GAP = re.compile(r"\s{2,}|\u3000")
_LATIN = r"[\p{Latin}\d][\p{Latin}\d\p{M} .,'’&-]*"
_USUAL = 0.8  # of the lines, which makes something a column


def spaced_rows(lines: Sequence[Line], languages: Sequence[Language]) -> list[Row]:
    """Part each line at a sign such as `=`, at a wide gap, or between the words of one script and of the other."""
    texts = [text.strip() for _, text in lines]
    for sign in (_JOINT, _WIDE_GAP):
        if sum(bool(sign.search(text)) for text in texts) >= _USUAL * len(texts):
            return [(number, sign.split(text.strip())) for number, text in lines]
    if not (script := own_script(languages)):
        return [(number, text.split()) for number, text in lines]
    words = [text.split() for text in texts]
    first, last = (sum(bool(_NUMBER.fullmatch(row[at])) for row in words) >= _USUAL * len(words) for at in (0, -1))
    glued = regex.compile(
        rf"((?:{script.pattern}|[·•・])+)[:,，]?[(（]?({_LATIN})[)）]?|({_LATIN})[:，]?[(（]?((?:{script.pattern}|[·•・])+)[)）]?"
    )

    def cells(row: list[str]) -> list[str]:
        end = len(row) - last
        names = row[first:end]
        if len(names) != 2 or _is_mixed(names, script):
            whole = glued.fullmatch(" ".join(names))
            names = [name.strip() for name in whole.groups() if name] if whole else _by_script(names, script)
        return [*row[:first], *names, *row[end:]]

    return [(number, cells(row)) for (number, _), row in zip(lines, words, strict=True)]


def own_script(languages: Sequence[Language]) -> "regex.Pattern[str] | None":
    """Return the letters of the one language that is not written in Latin ones, if there is just one."""
    scripts = [one.script for one in languages if not regex.match(one.script, "a")]
    return regex.compile(scripts[0]) if len(scripts) == 1 else None


def _is_mixed(words: list[str], script: "regex.Pattern[str]") -> bool:
    """Tell 托马斯·林德Tomas Lind, whose first word runs into the other name, from T恤 T-shirt."""
    return any(script.search(word) and len(regex.findall(r"\p{Ll}", script.sub("", word))) > 1 for word in words)


def _by_script(words: list[str], script: "regex.Pattern[str]") -> list[str]:
    """Numbers, marks and whatever stands in brackets go with the words before them."""
    kinds: list[bool] = []
    depth = 0
    for word in words:
        is_neutral = depth > 0 or word[0] in "([（【" or not any(map(str.isalpha, word))
        kinds.append(kinds[-1] if kinds and is_neutral else bool(script.search(word)))
        depth += sum(map(word.count, "([（【")) - sum(map(word.count, ")]）】"))
    groups = itertools.groupby(zip(kinds, words, strict=True), lambda item: item[0])
    cells = [" ".join(word for _, word in group) for _, group in groups]
    return cells if len(cells) > 1 else words
