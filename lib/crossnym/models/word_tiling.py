"""Tiling a text whose words are written apart and inflected.

Each stem is written as a code of two characters, and words such as "of" are left out, so that `Tiler` can do the work.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import Spans, Tokens
from crossnym.models.tiling import Sought, Tiler

_FIRST, _SECOND, _SECONDS = 0x100, 0x8000, 1024
"""The two characters of a code come from different ranges, so a phrase can only be found where a word begins."""
_LEFT_OUT, _MARK, _OTHER_WORD = -1, 0, 1


class WordTiler:
    def __init__(self, sources: Iterable[Sought], shares: Mapping[str, float]) -> None:
        """Take phrases of stems with spaces between, as `Tiler.of` does those of characters."""
        self._numbers: dict[str, int] = {}
        coded = [own._replace(offers={self._coded(key): made for key, made in own.offers.items()}) for own in sources]
        self._tiler = Tiler.of(coded, {self._coded(stem): shares.get(stem, 0) for stem in list(self._numbers)})

    def _coded(self, phrase: str) -> str:
        numbers = (self._numbers.setdefault(stem, len(self._numbers) + _OTHER_WORD + 1) for stem in phrase.split())
        return "".join(chr(_FIRST + own // _SECONDS) + chr(_SECOND + own % _SECONDS) for own in numbers)

    def tiled(self, tokens: Tokens, reader: Finder) -> tuple[np.ndarray, Spans, np.ndarray]:
        language = reader.language
        links = language.word_lists.get("links", frozenset())

        def numbers(words: list[str]) -> np.ndarray:
            return np.fromiter(map(number, words), np.int32)

        def number(word: str) -> int:
            if word in ("-", "«") or word in links:
                return _LEFT_OUT
            if word in language.stop_words or not word[0].isalnum():
                return _MARK
            stem = word.replace(".", "") if word.isupper() else language.stem(word)
            return self._numbers.get(stem, _OTHER_WORD if word[0].isalpha() else _MARK)

        each = tokens.vocabulary.table(self, numbers)[tokens.ids]
        kept = np.flatnonzero(each != _LEFT_OUT)
        codes = np.column_stack([_FIRST + each[kept] // _SECONDS, _SECOND + each[kept] % _SECONDS]).astype(np.uint32)
        opening, closing, kind_end = (np.full(codes.size + 1, -1) for _ in range(3))
        opening[:-1:2] = closing[2::2] = kept
        heads = 2 * np.flatnonzero(reader.kind_words(tokens)[kept])
        kind_end[heads] = heads + 2
        skippable = np.append(np.repeat(each[kept] != _MARK, 2), False)
        sources, spans, worths = self._tiler.search(codes.ravel(), opening, closing, kind_end, skippable)
        # A head word may lead into quotation marks, as in стадион «Заря». The name then ends where those close.
        depths = np.cumsum(tokens.each(_quotes_opened))
        is_open = depths[spans.last] > depths[spans.first]
        spans = Spans(spans.first, spans.last + is_open)
        is_closed = depths[spans.last] == depths[spans.first]
        return sources[is_closed], spans.where(is_closed), worths[is_closed]


def _quotes_opened(word: str) -> int:
    return (word == "«") - (word == "»")
