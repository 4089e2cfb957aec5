"""What the English finder does with the text."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from crossnym.languages import Language
from crossnym.languages.en import compounds
from crossnym.languages.en.judge import EnglishJudge
from crossnym.languages.en.words import (
    BITS,
    CALENDAR,
    CLASSES,
    LINK,
    PARTICLE,
    PEOPLE,
    SPEECH,
    TITLE,
    WEAK_TITLE,
)
from crossnym.models.names.base import REMEMBERED_WORDS, Occurrences, Verdict
from crossnym.models.names.capitals import CAPITAL, LOWER, OPENER, CapitalsFinder, headlines, hyphens
from crossnym.models.names.tagger import Tagger
from crossnym.models.names.tokens import GAP, INSIDE, LABELS, START, Spans, Tokens

_ALSO_IN_NAMES = frozenset(("Will", "May", "Do", "He", "So", "An", "Under", "Against", "Without", "Up", "All"))
_TAGGERS_LISTS = {name: bit for name, bit in BITS.items() if name != "peerages"}
_MOST_TOKENS = 9
_REPEATS = re.compile(r"(.)\1+")


class EnglishFinder(CapitalsFinder):
    def __init__(self, language: Language, tagger: Tagger) -> None:
        super().__init__(language, tagger)
        self._chunk_marks = lru_cache(4 * REMEMBERED_WORDS)(self._cut_chunk)

    @staticmethod
    def learn_word_facts(words: Sequence[str], names: Sequence[str]) -> dict[str, float]:
        """List the words that the training text has in lower case."""
        return {word: 1 for word, count in sorted(Counter(words).items()) if count > 1 and word.islower()}

    def cut(self, text: str) -> np.ndarray:
        """Cut what lies between two spaces once for all its occurrences, since no token holds a space."""
        lines = (bytes([GAP]).join(map(self._chunk_marks, line.split(" "))) for line in text.split("\n"))
        marks = np.frombuffer(bytearray([START]).join(lines), np.uint8)
        for nickname in compounds.NICKNAME.finditer(text):  # Left out, so that the name around it is tagged whole.
            start, end = nickname.span()
            around = text[max(start - 30, 0) : start].rpartition(" ")[2], text[end : end + 30].split()[0].rstrip(".,")
            if all(
                word.istitle()
                and word.isalpha()
                and self.flags(word) == CAPITAL
                and word.lower() not in self.word_facts
                for word in around
            ):
                marks[start:end] = GAP
        return marks

    def _cut_chunk(self, chunk: str) -> bytes:
        marks, at = bytearray([GAP]) * len(chunk), 0
        for word in self.language.tokenise(chunk):
            start = chunk.index(word, at)
            at = start + len(word)
            marks[start:at] = bytes([START]).ljust(len(word), bytes([INSIDE]))
        return bytes(marks)

    def features(self, word: str) -> list[str]:
        lower, flags = word.lower(), self.flags(word)
        shape = _REPEATS.sub(
            r"\1", "".join("X" if c.isupper() else "x" if c.isalpha() else "0" if c.isdigit() else c for c in word[:12])
        )
        lists = [name for name, bit in _TAGGERS_LISTS.items() if flags & bit]
        classes = f"class={flags & (CAPITAL | LOWER | OPENER)},{lists}"
        if not flags & CAPITAL:
            return [f"word={lower}", f"shape={shape}", classes, f"ending={lower[-2:]}", "bias"]
        common = lower in self.word_facts
        return [
            f"word={lower}",
            f"shape={shape},{common}",
            classes,
            f"capital,{common}",
            f"size={min(len(word), 6)},{word.isupper()}",
            f"start={lower[:3]}",
            *(f"end={lower[-size:]}" for size in (1, 2, 3, 4)),
            "bias",
        ]

    def classify(self, word: str) -> int:
        flags = CAPITAL if word in _ALSO_IN_NAMES else super().classify(word)
        return flags | CLASSES.get(word, 0)

    def propose(self, tokens: Tokens) -> list[Spans]:
        flags = tokens.each(self.flags)
        hyphen, capital = hyphens(tokens, flags), flags & CAPITAL > 0
        tail = np.roll(hyphen, 1) & np.roll(capital, 2) & (tokens.ids > 0)  # Ki-moon, G-20
        passable = capital | hyphen | tail | (flags & (PARTICLE | LINK) > 0)
        passable &= ~headlines(tokens, flags)
        spans = Spans.grown(np.flatnonzero(flags & (CAPITAL | PARTICLE)), passable, 1, _MOST_TOKENS)
        spans = spans.where((capital | tail)[spans.last])
        return [spans, compounds.proposed(tokens, spans)]

    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        flags = tokens.each(self.flags)
        before, after = flags[spans.first - 1], flags[spans.last + 1]
        hyphen, body = hyphens(tokens, flags), ~headlines(tokens, flags)[spans.first]
        capital = (flags & CAPITAL > 0) & (flags & (TITLE | CALENDAR) == 0)
        binds_right = capital & (flags & (WEAK_TITLE | PEOPLE) == 0) | hyphen & np.roll(capital, 1)
        binds_left = capital | hyphen & np.roll(capital, -1)
        alone = body & ~binds_right[spans.first - 1] & ~binds_left[spans.last + 1]
        titled = before & (TITLE | WEAK_TITLE) > 0
        is_possessive = tokens.each(compounds.is_possessive) > 0
        is_closed = (after & (CAPITAL | LINK) == 0) & ~hyphen[spans.last + 1]
        possesses_nothing = (tokens.each(_follows_a_noun)[spans.last + 1] > 0) | (after & SPEECH > 0)
        return {
            "alone": alone,
            "plain": alone & (before & OPENER == 0),
            "person_cue": alone & (titled | (after & BITS["after people"] > 0)),
            "place_cue": alone & (before & BITS["before places"] > 0),
            "org_cue": body & (after & BITS["after organisations"] > 0),
            "speaks": alone & ((before | after) & SPEECH > 0),
            "common_cue": alone & (tokens.each(_is_article)[spans.first - 1] > 0),
            "venue_cue": alone & (tokens.each(_leads_to_a_venue)[spans.first - 1] > 0),
            "owns": is_possessive[spans.last + 1],
            "before_title": after & TITLE > 0,
            "closed": body & np.where(is_possessive[spans.last], possesses_nothing, is_closed),
            "joined_before": body & binds_right[spans.first - 1],
            "joined_after": body & binds_left[spans.last + 1],
            "same_before": before & CAPITAL > 0,
            "same_after": after & (CAPITAL | LINK) > 0,
        }

    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        return EnglishJudge(self, candidates).verdicts()

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        return EnglishJudge(self, {}).presume(name, seen)

    def fits(self, tokens: Tokens, spans: Spans, ambiguous: np.ndarray) -> np.ndarray:
        """Also refuse the first name of somebody too rare to be listed, and an ordinary word inside another name."""
        flags, after = tokens.each(self.flags), spans.last + 1
        capital = (flags & CAPITAL > 0) & (flags & (TITLE | WEAK_TITLE | CALENDAR | PEOPLE) == 0)
        goes_on = (tokens.labels[after] == LABELS.index("I-PER")) & capital[after]
        goes_on &= (spans.first == spans.last) & ~headlines(tokens, flags)[after]
        inside = ambiguous & (capital[after] | capital[spans.first - 1])
        return super().fits(tokens, spans, ambiguous) & ~goes_on & ~inside

    def goes_on(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        flags = tokens.each(self.flags)
        is_name = (flags & CAPITAL > 0) & (flags & (TITLE | WEAK_TITLE | CALENDAR | PEOPLE) == 0)
        is_name &= ~headlines(tokens, flags)
        ends, begins = super().goes_on(tokens, spans)
        is_word = spans.first == spans.last
        is_peerage = (flags[spans.first - 1] & LINK > 0) & (flags[spans.first - 2] & BITS["peerages"] > 0)
        return ends & is_word & is_name[spans.first - 1], begins & is_word & is_name[spans.last + 1] | is_peerage


def _leads_to_a_venue(word: str) -> bool:
    return word in ("at", "on", "via")


def _follows_a_noun(word: str) -> bool:
    return word in {",", ".", ";", ")", "and", "or", "in", "on", "at", "is", "was", "has", "had", "will", "would", "to"}


def _is_article(word: str) -> bool:
    return word in ("the", "The")
