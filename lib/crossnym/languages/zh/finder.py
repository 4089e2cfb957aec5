"""What the Chinese finder does with the text."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from crossnym.kernels.ragged import offsets_of
from crossnym.languages import Language
from crossnym.languages.components import UserWord
from crossnym.languages.zh import DOT, HAN, compounds
from crossnym.languages.zh.judge import ChineseJudge
from crossnym.languages.zh.words import (
    ALL_HAN,
    BITS,
    CLOSE_QUOTE,
    INITIAL,
    IS_DOT,
    JOINER,
    LISTED,
    LISTS,
    NOUN,
    OPEN_QUOTE,
    ORG_END,
    PLACE_END,
    SINGLE,
    SOUND,
    SPEECH,
    STOP,
    SURNAME,
    TITLE,
    WEAK_SOUND,
    WORD,
    Words,
    jieba_words,
)
from crossnym.models.names.base import Finder, Occurrences, Verdict
from crossnym.models.names.tagger import Tagger
from crossnym.models.names.tokens import GAP, Spans, Tokens, marked

_MOST_TRIMMED = 2  # tokens at either end of a run
_LONGEST_PIECE = 20  # characters
_SOUND_OF_A_DOT = 30
_LONGEST_NATIVE_NAME = 5  # characters
_ENDINGS = LISTS["organisation endings"] | LISTS["place endings"]
_FAR_LISTS = ("titles", "speech", "organisation endings", "place endings", "surnames")
_LATIN_ASIDE = re.compile(f"\\((?=[^()\n]{{0,20}}[A-Za-z])[^()\n{HAN}]{{1,120}}\\)")


class ChineseFinder(Finder):
    def __init__(self, language: Language, tagger: Tagger, user_words: Sequence[UserWord] = ()) -> None:
        super().__init__(language, tagger)
        self.words = Words(tagger.word_facts, user_words)

    @staticmethod
    def learn_word_facts(words: Sequence[str], names: Sequence[str]) -> dict[str, float]:
        """Give each character its sound: the log of how much commoner it is in transliterations than in text."""
        in_names, in_text = Counter("".join(sorted(set(names)))), Counter[str]()
        for word, (frequency, _) in jieba_words().items():
            for character in word:
                in_text[character] += frequency
        ratio = in_text.total() / max(in_names.total(), 1)
        return {
            character: round(math.log(ratio * (count - 1) / (in_text[character] + 10 * ratio)), 1)
            for character, count in sorted(in_names.items())
            if count > 1 and ALL_HAN.match(character)
        }

    def cut(self, text: str) -> np.ndarray:
        """Leave out bracketed Latin spellings, so that nothing found depends on them."""
        marks = marked(text, self.words.segment(text))
        for aside in _LATIN_ASIDE.finditer(text):
            marks[aside.start() : aside.end()] = GAP
        return marks

    def features(self, word: str) -> list[str]:
        flags = self.flags(word)
        if not flags & WORD:
            shape = "0" if word[0].isdigit() else "a" if word[0].isalpha() else word
            shape = DOT if INITIAL.fullmatch(word) else shape
            return [f"word={shape}", "tag=x", "class=mark", "bias"]
        frequency, tag = self.words.entry(word)
        size, sounds, rank = min(len(word), 4), self.words.sounds(word), int(math.log(frequency + 1) / 1.5)
        lists = [heading for heading, bit in BITS.items() if flags & bit]
        sound = round(sum(sounds) / len(sounds))
        return [
            f"word={word}",
            f"tag={tag},{min(size, 2)}",
            f"class={flags & (SOUND | WEAK_SOUND | SINGLE)},{[name for name in lists if name in _FAR_LISTS]}",
            f"tag={tag},{size},{rank}",
            f"sound={sound},{min(size, 3)}",
            f"sound={sound // 2},{tag},{min(size, 2)}",
            f"least={round(min(sounds) / 2)},{min(size, 2)}",
            f"surname={word[0] in LISTS['surnames']},{size},{tag[:2] == 'nr'}",
            f"start={word[0]}",
            f"end={word[-1]}",
            *(f"in={heading}" for heading in lists),
            "bias",
        ]

    def classify(self, word: str) -> int:
        return self.words.flags(word)

    def _flags(self, tokens: Tokens) -> np.ndarray:
        """Return each token's classes. A hyphen between two well-known places is a dash, and no name's dot."""
        flags = tokens.each(self.flags)
        dots = np.flatnonzero(flags & IS_DOT)
        words, before, after = tokens.words, tokens.ids[dots - 1].tolist(), tokens.ids[dots + 1].tolist()
        hyphens = tokens.codes[tokens.starts[dots]] == ord("-")
        dashes = [
            dots[at] for at in np.flatnonzero(hyphens) if self.words.are_places(words[before[at]], words[after[at]])
        ]
        if dashes:
            flags = flags.copy()
            flags[dashes] = 0
        return flags

    def propose(self, tokens: Tokens) -> list[Spans]:
        flags = self._flags(tokens)

        def has(bits: int) -> np.ndarray:
            return flags & bits > 0

        def beside(bits: int, step: int) -> np.ndarray:
            return np.flatnonzero(has(bits)) + step

        content = has(WORD) & ~has(STOP | SPEECH | TITLE)
        piece = content & has(SINGLE | LISTED | WEAK_SOUND) | has(WEAK_SOUND)
        listed = beside(LISTED, 0)
        quoted = Spans.grown(beside(OPEN_QUOTE, 1), has(WORD | IS_DOT), 1, 5)
        phrases = Spans.grown(beside(ORG_END | PLACE_END, 0), content | has(JOINER | WEAK_SOUND | IS_DOT), -1, 8)
        found = Spans.union(
            [
                Spans(listed, listed),
                *(Spans.runs(has(bits)) for bits in (SOUND, WEAK_SOUND, SOUND | IS_DOT, WEAK_SOUND | IS_DOT)),
                Spans.runs(has(WORD) & (tokens.labels > 0) & (has(IS_DOT) == 0)),
                Spans.runs(content & has(SINGLE)),
                quoted.where(has(CLOSE_QUOTE)[quoted.last + 1]),
                phrases.where(~has(JOINER)[phrases.first]),
                Spans.grown(beside(TITLE | IS_DOT | BITS["before places"], 1), piece, 1, 4),
                Spans.grown(beside(BITS["before places"], 1), content & has(NOUN), 1, 1),
                Spans.grown(beside(BITS["before organisations"], 1), content, 1, 3),
                Spans.grown(beside(SPEECH | BITS["after organisations"] | BITS["after people"], -1), content, -1, 3),
            ]
        )
        long_enough = tokens.ends[found.last] - tokens.starts[found.first] > 1
        return [
            found.where(long_enough & has(WORD)[found.first] & has(WORD)[found.last]),
            compounds.proposed(tokens, flags),
        ]

    def pieces(self, tokens: Tokens) -> Spans:
        """Offer each foreign-sounding run with several edges, since only the source's sound can tell the right ones."""
        flags = self._flags(tokens)

        def has(bits: int) -> np.ndarray:
            return flags & bits > 0

        single = has(SINGLE) & ~has(STOP | SPEECH)
        by_dot = np.roll(has(IS_DOT), 1) | np.roll(has(IS_DOT), -1)
        labelled = (tokens.labels > 0) | by_dot
        part = has(WEAK_SOUND) | has(WORD) & labelled & (has(SINGLE | LISTED) | (tokens.each(self._foreignness) > 0))
        runs = Spans.union([Spans.runs(part), Spans.runs(part | has(IS_DOT))])
        trimmed = Spans.union(
            Spans(runs.first + left, runs.last - right).where((left + right <= runs.last - runs.first) & grows)
            for left in range(_MOST_TRIMMED + 1)
            for right in range(-1, _MOST_TRIMMED + 1)
            for grows in [single[runs.last + 1] | (right >= 0)]
        )
        trimmed = trimmed.where(trimmed.first <= trimmed.last)
        sounds = offsets_of(tokens.each(self._foreignness))
        words = np.flatnonzero(has(LISTED) | (tokens.each(self._foreignness) > 0))
        native = Spans.union(
            [
                Spans.grown(np.flatnonzero(has(SURNAME) & ~has(STOP)), single | has(SURNAME | LISTED), 1, 3),
                Spans.grown(np.flatnonzero(has(TITLE)) + 1, has(WORD) & ~has(STOP | SPEECH | TITLE), 1, 4),
                Spans.runs(single),
                Spans.runs(single | has(LISTED)),
            ]
        )
        found = Spans.union(
            [
                tokens.mentions,
                Spans(words, words),
                trimmed.where(sounds[trimmed.last + 1] > sounds[trimmed.first]),
                native.where(tokens.ends[native.last] - tokens.starts[native.first] <= _LONGEST_NATIVE_NAME),
            ]
        )
        length = tokens.ends[found.last] - tokens.starts[found.first]
        return found.where((length > 1) & (length <= _LONGEST_PIECE) & has(WORD)[found.first] & has(WORD)[found.last])

    def kind_words(self, tokens: Tokens) -> np.ndarray:
        return tokens.each(_ending_length) * (self._flags(tokens) & (ORG_END | PLACE_END) > 0)

    def _is_place(self, word: str) -> bool:
        return self.words.entry(word)[1] == "ns" or self.words.entry(f"{word}郡")[0] > 0

    def _foreignness(self, word: str) -> int:
        """Return how foreign a token sounds, in tenths of a nat, where 0 is a doubtful transliteration."""
        flags = self.flags(word)
        if not flags & WORD:
            return _SOUND_OF_A_DOT if flags & IS_DOT else 0
        return round(10 * sum(self.words.sounds(word)))

    def observe(self, tokens: Tokens, spans: Spans) -> dict[str, np.ndarray]:
        flags = self._flags(tokens)
        before, after = flags[spans.first - 1], flags[spans.last + 1]

        def cue(earlier: int, later: int) -> np.ndarray:
            return (before & earlier | after & later) > 0

        # What is listed beside a name is usually a name of the same type.
        joins = tokens.each(_joins_a_list) > 0
        earlier, later = np.roll(tokens.labels, 1) * joins, np.roll(tokens.labels, -1) * joins
        fellow = (np.maximum(earlier[spans.first - 1], later[spans.last + 1]) + 1) // 2
        is_common = (flags & (WORD | STOP | LISTED | ORG_END | PLACE_END) == WORD) & (tokens.labels == 0)
        located = cue(BITS["before places"], 0) & ~cue(0, BITS["positions"])
        return {
            "in_list": fellow > 0,
            "person_cue": cue(TITLE | IS_DOT, BITS["after people"]),
            "place_cue": located | cue(0, BITS["after places"]) | (fellow == 2),
            "org_cue": cue(BITS["before organisations"], BITS["after organisations"]) | (fellow == 3),
            "common_cue": cue(BITS["before common words"], 0),
            "speaks": cue(0, SPEECH),
            "quoted": cue(OPEN_QUOTE, 0) & cue(0, CLOSE_QUOTE),
            "alone": ~self._runs_on(tokens, spans),
            "plain": (before & (WORD | STOP) != WORD) | cue(TITLE | SPEECH, 0),
            "closed": (after & (WORD | IS_DOT) == 0) | cue(0, STOP | SPEECH),
            "joined_before": cue(SOUND | IS_DOT, 0) & ~cue(STOP, 0),
            "joined_after": cue(0, SOUND | IS_DOT) & ~cue(0, STOP),
            "before_title": cue(0, TITLE),
            "before_kind": cue(0, ORG_END | PLACE_END) & ~cue(0, STOP),
            "after_joiner": cue(JOINER, 0) & is_common[np.maximum(spans.first - 2, 0)],
            "owns": tokens.each(_is_possessive)[spans.last + 1] > 0,
            "same_before": before & (WORD | STOP | TITLE) == WORD,
            "same_after": (after & (WORD | STOP | SPEECH) == WORD) | cue(0, IS_DOT),
        }

    def judge(self, candidates: Mapping[str, Occurrences]) -> Iterator[Verdict]:
        return ChineseJudge(self.words, candidates).verdicts()

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        return ChineseJudge(self.words, {}).presume(name, seen)

    def fits(self, tokens: Tokens, spans: Spans, ambiguous: np.ndarray) -> np.ndarray:
        return ~self._runs_on(tokens, spans)

    def goes_on(self, tokens: Tokens, spans: Spans) -> tuple[np.ndarray, np.ndarray]:
        """Go by the dot and by peerages alone, since the tagger also joins a name to the common noun after it."""
        flags = self._flags(tokens)
        is_dot, is_place = flags & IS_DOT > 0, tokens.each(self._is_place)[spans.last] > 0
        is_peerage = is_place & (flags[spans.last + 1] & BITS["peerages"] > 0) & ~is_dot[spans.first - 1]
        return is_dot[spans.first - 1] & (tokens.ids[spans.first - 2] > 0), is_dot[spans.last + 1] | is_peerage

    def _runs_on(self, tokens: Tokens, spans: Spans) -> np.ndarray:
        """Tell where both the tagger and the sound of the characters say that a name goes on past a span's edge.

        A lone character after a number belongs to the number, as 国 does in 77国集团.
        """
        flags = self._flags(tokens)
        sounds = flags & SOUND > 0
        joined = tokens.continues & sounds & np.roll(sounds, 1)
        given_name = (flags[spans.last + 1] & IS_DOT > 0) & tokens.continues[spans.last + 1] & sounds[spans.last]
        counted = (tokens.each(_is_number)[spans.first - 1] > 0) & (
            flags[spans.first] & (SINGLE | SOUND | SURNAME) == SINGLE
        )
        return joined[spans.first] | joined[spans.last + 1] | given_name | counted


def _ending_length(word: str) -> int:
    return next((size for size in (3, 2, 1) if size <= len(word) and word[-size:] in _ENDINGS), 0)


def _is_number(word: str) -> bool:
    return word.isdigit()


def _is_possessive(word: str) -> bool:
    return word == "的"


def _joins_a_list(word: str) -> bool:
    return word == "、" or word in LISTS["joiners"]
