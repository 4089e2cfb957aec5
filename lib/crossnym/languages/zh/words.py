"""What is known of a Chinese word apart from any corpus: its entry in jieba's dictionary, its sound and its classes."""

import importlib.util
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from crossnym.errors import InputError
from crossnym.languages.components import UserWord
from crossnym.languages.zh import DOT, HAN, LANGUAGE
from crossnym.models.names.base import REMEMBERED_WORDS, classes

LISTS = LANGUAGE.word_lists
BITS = {heading: 1 << bit for bit, heading in enumerate(LISTS, 10)}
_CLASSES = classes({BITS[heading]: words for heading, words in LISTS.items()})
WORD, STOP, SOUND, WEAK_SOUND, IS_DOT, LISTED, OPEN_QUOTE, CLOSE_QUOTE, SINGLE, NOUN = (1 << bit for bit in range(10))
TITLE, SPEECH, JOINER, SURNAME = (BITS[key] for key in ("titles", "speech", "joiners", "surnames"))
ORG_END = BITS["organisation endings"]
PLACE_END = BITS["place endings"]
NAME_TAGS = ("nr", "nrt", "nrfg", "ns", "nt", "nz", "j")
"""jieba's parts of speech for people (three kinds), places, organisations, other names and abbreviations."""
UNHEARD = -6.0
"""The sound of a character that no transliteration has."""
_WELL_KNOWN = 300  # a frequency in jieba's dictionary
ALL_HAN = re.compile(f"[{HAN}]+")
_USER_WORD = re.compile(r"(\S{1,100})(?:\s+([0-9]{1,9}))?(?:\s+([a-z]+))?")
INITIAL = re.compile(f"{DOT}(?:[A-Z][.{DOT}]{{1,2}})+")
"""A Latin initial inside a name, with its dots. It is one token, and counts as a dot."""
_CHIEFS = "".join(sorted(title[0] for title in LISTS["titles"] if title[1:] == "长"))
_SURNAMES = "".join(sorted(name for name in LISTS["surnames"] if len(name) == 1))
_HARD_TO_CUT = re.compile(f"{INITIAL.pattern}|长(?<=[{_CHIEFS}].)(?=[{_SURNAMES}])")
_MARKS = {
    DOT: IS_DOT,
    "-": IS_DOT,
    "“": OPEN_QUOTE,
    "《": OPEN_QUOTE,
    "”": CLOSE_QUOTE,
    "》": CLOSE_QUOTE,
    '"': OPEN_QUOTE | CLOSE_QUOTE,
}


class Entries(dict[str, tuple[int, str]]):
    """The frequency and part of speech of each word. Unlike a plain dict, it can be held weakly."""


_IN_USE = WeakValueDictionary[str, Entries]()


def jieba_words() -> Entries:
    """Read jieba's words, without importing jieba, which is slow to start. They are freed with their last user."""
    if entries := _IN_USE.get("jieba"):
        return entries
    package = importlib.util.find_spec("jieba")
    assert package and package.origin
    fields = Path(package.origin).with_name("dict.txt").read_text("utf-8").split()
    tags = {tag: tag for tag in set(fields[2::3])}
    entries = Entries(zip(fields[::3], zip(map(int, fields[1::3]), map(tags.__getitem__, fields[2::3]))))  # noqa: B905
    return _IN_USE.setdefault("jieba", entries)


def read_user_words(content: bytes, where: str) -> tuple[UserWord, ...]:
    """Read a dictionary in jieba's format: on each line a word, then a frequency and a part of speech if wanted."""
    try:
        lines = LANGUAGE.normalise(content.decode("utf-8-sig")).splitlines()
    except UnicodeDecodeError as error:
        raise InputError(f"{where}: not UTF-8 (at byte {error.start}). Save it as UTF-8, as jieba asks.") from error
    words = []
    for number, line in enumerate(lines, 1):
        if found := _USER_WORD.fullmatch(line.strip()):
            words.append((found[1], int(found[2]) if found[2] else None, found[3]))
        elif line.strip():
            raise InputError(f"{where}, line {number}: expected WORD [FREQUENCY] [TAG], with no space in the word.")
    return tuple(words)


class Words:
    def __init__(self, sounds: Mapping[str, float], user_words: Sequence[UserWord]) -> None:
        import rjieba

        self._sounds, self._dictionary, self._cut = sounds, jieba_words(), rjieba.cut
        self.flags = lru_cache(REMEMBERED_WORDS)(self._classify)
        if user_words:
            own = rjieba.Jieba()
            added = {word: (own.add_word(word, frequency, tag), tag or "n") for word, frequency, tag in user_words}
            self._dictionary, self._cut = Entries(self._dictionary | added), own.cut

    def segment(self, text: str) -> list[str]:
        """Cut as jieba does, but keep an initial whole, and part a title from a surname: 局长|江, not 局|长江."""
        words, done = [], 0
        for place in _HARD_TO_CUT.finditer(text):
            start, end = place.span()
            if place[0] != "长":
                words += [*self._cut(text[done:start], False), place[0]]
                done = end
            elif self._hides_a_surname(text[start : start + 8]):
                words += self._cut(text[done:end], False)
                done = end
        return words + self._cut(text[done:], False)

    def _hides_a_surname(self, text: str) -> bool:
        """Tell whether a text opens with a word of two characters, and goes on with what could be a given name."""
        word, following, third = [*self._cut(text, False), "", ""][:3]
        flags = self.flags(following) if following else 0
        if (
            len(word) == 2
            and len(following) <= 2
            and flags & (WORD | STOP | TITLE) == WORD
            and third in LISTS["speech"]
        ):
            return following not in LISTS["never last"] and following not in LISTS["after places"]
        return len(word) == 2 and flags & WORD > 0 and flags & (SINGLE | LISTED) > 0 and not flags & (STOP | PLACE_END)

    def are_places(self, *words: str) -> bool:
        """Tell whether all are well-known names, of which the dictionary has one or more as a place."""
        entries = list(map(self.entry, words))
        is_known = all(tag == "ns" or (tag in NAME_TAGS and frequency >= _WELL_KNOWN) for frequency, tag in entries)
        return is_known and any(tag == "ns" and frequency >= _WELL_KNOWN for frequency, tag in entries)

    def entry(self, word: str) -> tuple[int, str]:
        return self._dictionary.get(word, (0, "x"))

    def sounds(self, word: str) -> list[float]:
        return [self._sounds.get(character, UNHEARD) for character in word if character > DOT]

    def _classify(self, word: str) -> int:
        if not ALL_HAN.fullmatch(word):
            return IS_DOT if INITIAL.fullmatch(word) else _MARKS.get(word, 0)
        frequency, tag = self.entry(word)
        flags = WORD | _CLASSES.get(word, 0) | SINGLE * (len(word) == 1) | STOP * (word in LANGUAGE.stop_words)
        flags |= LISTED * (tag in NAME_TAGS and len(word) > 1) | NOUN * (tag[0] in "njb" or tag in ("vn", "an", "l"))
        for size in (3, 2):
            flags |= _CLASSES.get(word[-size:], 0) & (TITLE | ORG_END | PLACE_END)
        if flags & NOUN:
            flags |= _CLASSES.get(word[-1], 0) & (ORG_END | PLACE_END)
        if any(word[-size:] in LISTS["false endings"] for size in (2, 3)):
            flags &= ~(ORG_END | PLACE_END)
        sounds = self.sounds(word)
        if len(word) == 1 or flags & LISTED or frequency < 100:
            mean = sum(sounds) / len(sounds)
            flags |= SOUND * (mean > 0.5 and min(sounds) > -1.5) | WEAK_SOUND * (mean > -1.5 and min(sounds) > -3)
        return flags
