"""What a search engine would return for a name in Latin letters: the text around it on each page."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii

REACH = 200
"""How many characters on either side of a name are kept, to look for anchors in."""
_SHOWN = 30
_WORD = "[0-9A-Za-zÀ-ÖØ-öø-ɏ]+"
_WORDS = re.compile(_WORD)
_PHRASE = re.compile(f"{_WORD}(?:[ .'&-]{{1,3}}{_WORD})*")


class Snippet(NamedTuple):
    before: str
    after: str

    def shown(self) -> str:
        """Return the text of a result, with a line break for the name."""
        return f"{self.before[-_SHOWN:]}\n{self.after[:_SHOWN]}"


class NameFinder:
    """Finds whole names, whatever their case, accents and hyphens."""

    def __init__(self, names: Sequence[str]) -> None:
        self._ids: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for number, name in enumerate(names):
            self._ids[tuple(map(_folded, _WORDS.findall(name)))].append(number)
        self._openings = {key[:length] for key in self._ids for length in range(1, len(key) + 1)}

    def snippets(self, page: str) -> Iterator[tuple[int, Snippet]]:
        """Yield the first occurrence of each name."""
        seen: set[tuple[str, ...]] = set()
        for phrase in _PHRASE.finditer(page):
            words = list(_WORDS.finditer(page, *phrase.span()))
            for first, word in enumerate(words):
                key: tuple[str, ...] = ()
                for last in range(first, len(words)):
                    key += (_folded(words[last][0]),)
                    if key not in self._openings:
                        break
                    if key in self._ids and key not in seen:
                        seen.add(key)
                        start, end = word.start(), words[last].end()
                        snippet = Snippet(page[max(start - REACH, 0) : start], page[end : end + REACH])
                        yield from ((number, snippet) for number in self._ids[key])


@lru_cache(maxsize=100_000)
def _folded(word: str) -> str:
    return anyascii(word).lower()
