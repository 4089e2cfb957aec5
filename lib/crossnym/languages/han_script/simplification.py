"""From traditional Chinese characters to simplified ones, without respelling what is simplified already.

OpenCC takes all its input for traditional, and so turns 萧乾 into 萧干. Here a character that only traditional text
uses is always converted. One that both scripts use is converted only among traditional characters, and only as part
of a word that OpenCC knows. A result has no traditional character left, so no piece of it changes a second time.
"""

import itertools
import operator
import re
from functools import cache

_BASIC = range(0x4E00, 0xA000)
"""The block that holds every character in common use. OpenCC also coins forms outside it, which nobody writes."""
_EXTENSIONS = (range(0x3400, 0x4DC0), range(0x20000, 0x323B0))
_IN_BOTH_SCRIPTS = "乾吒夥徵拚捱摺於榘菸薹袷醣麴昇陞甦祕脩蒐釐氾迺邨喆淼堃犇仝甯剋劄扞絜菉瞭汎珮琍璿濬彊"
"""Characters that OpenCC may convert although the mainland's standards keep them, mostly for names."""
_ALSO_TRADITIONAL = "里范于干台岳余谷郁朴卜布托占克涂采斗丑沈姜松曲出后系志制表面舍卷游"
_NEEDS_NO_WORD = "於"
"""In traditional text this is a preposition, so any neighbour will do."""
_VOTING_REACH = 30  # characters on each side that show the script of a passage
_WORD_REACH = 4  # characters on each side that may be of the same word
_TRADITIONAL = 1
_SIMPLIFIED = -1


def simplified(text: str) -> str:
    """Return the text in simplified script, character for character."""
    return text if text.isascii() else _converter().convert(text)


def traditional(name: str, is_transliterated: bool) -> str:
    """Convert a name that no text has in traditional script. A sound or a surname keeps the simpler character."""
    converted = _converter().back.convert(name)
    kept = _ALSO_TRADITIONAL if is_transliterated else ""
    return "".join(old if old in kept else new for old, new in zip(name, converted, strict=True))


class _Converter:
    def __init__(self) -> None:
        import opencc

        self._forth, self.back = opencc.OpenCC("t2s"), opencc.OpenCC("s2t")
        characters = [chr(code) for block in (_BASIC, *_EXTENSIONS) for code in block]
        twice = self._forth.convert(self._forth.convert("\n".join(characters))).split("\n")
        table = {
            old: new
            for old, new in zip(characters, twice, strict=True)
            if old != new and ord(new) in _BASIC and old not in _IN_BOTH_SCRIPTS
        }
        self._alone = str.maketrans(table)
        self._script = {new: _SIMPLIFIED for new in table.values() if not new.encode("big5", "ignore")}
        self._script |= dict.fromkeys(table, _TRADITIONAL)
        # A class with members beyond U+FFFF is searched one by one, so those are let through as a range.
        basic = "".join(old for old in table if old <= "\uffff")
        self._may_be_traditional = re.compile(f"[{basic}\U00020000-\U0003ffff]")

    def convert(self, text: str) -> str:
        if all(ord(found[0]) not in self._alone for found in self._may_be_traditional.finditer(text)):
            return text
        plain, worded = text.translate(self._alone), self._forth.convert(text)
        if worded == plain or len(worded) != len(plain):
            return plain
        new = list(plain)
        for at in itertools.compress(itertools.count(), map(operator.ne, plain, worded)):
            is_usable = ord(worded[at]) in _BASIC and self._script.get(worded[at]) != _TRADITIONAL
            if is_usable and (
                self._script.get(text[at]) == _TRADITIONAL
                or (self._is_among_traditional(text, at) and self._is_in_a_word(text, worded, at))
            ):
                new[at] = worded[at]
        return "".join(new)

    def _is_among_traditional(self, text: str, at: int) -> bool:
        """Let the characters that belong to one script vote, each with less weight the further away it is."""
        near = range(max(at - _VOTING_REACH, 0), min(at + _VOTING_REACH + 1, len(text)))
        return sum(self._script.get(text[place], 0) / max(abs(place - at), 1) for place in near) > 0

    def _is_in_a_word(self, text: str, proposal: str, at: int) -> bool:
        """Tell 乾淨 from 劉乾明: only in a word that OpenCC knows does 干 turn back into 乾."""
        start = max(at - _WORD_REACH, 0)
        back = self.back.convert(proposal[start : at + _WORD_REACH + 1])
        return text[at] in (_NEEDS_NO_WORD, back[at - start : at - start + 1])


@cache
def _converter() -> _Converter:
    return _Converter()
