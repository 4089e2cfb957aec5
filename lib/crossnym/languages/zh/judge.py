"""Which strings of characters are Chinese names, and of what."""

import math
import re
from collections.abc import Iterator, Mapping

from crossnym.languages.zh import DOT, compounds
from crossnym.languages.zh.words import (
    INITIAL,
    IS_DOT,
    JOINER,
    LISTED,
    LISTS,
    NOUN,
    ORG_END,
    PLACE_END,
    SINGLE,
    SOUND,
    SPEECH,
    STOP,
    TITLE,
    WEAK_SOUND,
    WORD,
    Words,
)
from crossnym.models.names.base import PRESUMED, Occurrences, Verdict, logistic

_BETWEEN_PARTS = re.compile(f"{INITIAL.pattern}|[{DOT}-]")
_UNSEEN = Occurrences(0)
_REFUSED = -math.inf
_LEAST_ODDS = -1.5
_LISTED_ODDS = {"nr": -1.5, "nrt": -1.0, "nrfg": -1.5, "ns": -0.5, "nt": 0.5, "nz": -1.5, "j": -1.0}
_NEVER_FIRST = ("r", "p", "c", "d", "t", "f", "q", "u")
"""jieba's pronouns, prepositions, conjunctions, adverbs, times, directions, measure words and particles."""
_NO_NAME_ALONE = ("organisation endings", "place endings", "false endings", "never last")
_ENDING = ORG_END | PLACE_END


class ChineseJudge:
    """Odds are log-odds that a string is a name. Their weights are set by hand."""

    def __init__(self, words: Words, candidates: Mapping[str, Occurrences]) -> None:
        self.words, self.candidates = words, candidates
        self.names: dict[str, Verdict] = {}

    def verdicts(self) -> Iterator[Verdict]:
        """Judge short strings first, since a long one is often a short name and something more."""
        for name in sorted(self.candidates, key=len):
            seen = self.candidates[name]
            if len(name) > 2 and (compound := compounds.verdict(name, seen, self.names, self.candidates, self.words)):
                self.names[name] = compound
            elif len(name) > 1 and seen.alone:
                words = self.words.segment(name)
                flags = [self.words.flags(word) for word in words]
                if (odds := self._odds(name, words, flags, seen)) > _LEAST_ODDS:
                    self.names[name] = Verdict(name, logistic(odds), self._votes(name, flags, seen))
        return iter(self.names.values())

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        words = self.words.segment(name)
        flags = [self.words.flags(word) for word in words]
        return Verdict(name, PRESUMED, self._votes(name, flags, seen))

    def _seen(self, name: str) -> Occurrences:
        return self.candidates.get(name, _UNSEEN)

    def _sound(self, name: str) -> float:
        """Return how much a string sounds like a transliteration; above 0 it does."""
        sounds = self.words.sounds(name) or [0.0]
        return (2 * sum(sounds) / len(sounds) + min(min(sounds) + 1.5, 1)) / 2

    def _odds(self, name: str, words: list[str], flags: list[int], seen: Occurrences) -> float:
        if not all(own & (WORD | IS_DOT) for own in flags) or not flags[0] & flags[-1] & WORD:
            return _REFUSED
        if any(name[-size:] in LISTS["never last"] and name[:-size] in self.names for size in (1, 2)):
            return _REFUSED
        if len(words) == 1:
            return self._word_odds(name, flags[0], seen)
        if any(own & (TITLE | SPEECH) and not own & (SINGLE | ORG_END) for own in flags):
            return _REFUSED
        if any(len(word) > 1 and self.words.entry(word)[1] == "t" for word in words[1:]) and self._sound(name) < 0:
            return _REFUSED  # a time, as in "the ministry today"
        if _BETWEEN_PARTS.search(name) and (flags[-1] & (SINGLE | WEAK_SOUND) or not flags[-1] & _ENDING):
            odds = self._dotted_odds(name, seen)
        else:
            odds = max(self._coined_odds(name, flags, seen), self._phrase_odds(name, words, flags, seen))
        if odds <= _LEAST_ODDS or self._is_glued(words, flags, seen):
            return _REFUSED
        # A fragment nearly always has the rest of the name on one side.
        bound = max(seen.same_before, seen.same_after, seen.seen - seen.alone) / (seen.seen + 1)
        return odds - 15 * max(bound - 0.7, 0)

    def _cues(self, seen: Occurrences) -> float:
        """Weigh the company that a string keeps. Few occurrences say little."""
        count = seen.seen + 2
        person = 6 * min((seen.person_cue + seen.speaks / 2) / count, 0.4)
        organisation = 12 * min((seen.org_cue + seen.speaks / 2 + seen.quoted / 2) / (count + 2), 0.2)
        place = 8 * min(seen.place_cue / count, 0.34)
        company = max(person, organisation, place) + 15 * min(seen.in_list / (count + 2), 0.1)
        return company - 8 * min(max(seen.common_cue / count - 0.08, 0), 0.4)

    def _word_odds(self, word: str, flags: int, seen: Occurrences) -> float:
        """Weigh a word of the dictionary, whose part of speech is often wrong, and so only one vote."""
        if flags & (STOP | TITLE | SPEECH) or any(word in LISTS[kind] for kind in _NO_NAME_ALONE):
            return _REFUSED
        if self.words.flags(word[0]) & STOP and self._is_sure(word[1:]) and self._seen(word[1:]).seen > 30 * seen.seen:
            return _REFUSED  # jieba's dictionary was gathered from text, and holds some names with a preposition
        odds = _LISTED_ODDS.get(self.words.entry(word)[1], -3.0 if flags & NOUN else -3.5) - 0.5
        odds += 3 * seen.tagged + self._cues(seen) + 0.8 * min(max(self._sound(word), -0.5), 2.5)
        return odds + 1.5 * (len(word) > 2 and flags & _ENDING > 0) + 1.0 * self._stems(word)

    def _stems(self, word: str) -> bool:
        """Tell whether the dictionary has the word as the first part of a town or a firm."""
        return any(self.words.entry(word + ending)[1] in ("ns", "nt") for ending in ("市", "州", "公司", "共和国"))

    def _dotted_odds(self, name: str, seen: Occurrences) -> float:
        parts = _BETWEEN_PARTS.split(name)
        if not all(parts) or max(map(len, parts)) > 9:
            return _REFUSED
        ends = self.words.segment(parts[0])[-1], self.words.segment(parts[-1])[0]
        if all(self._is_place(part, 10 * seen.seen) for part in parts) or (
            DOT not in name and (all(self._is_place(end, 0) for end in ends) or self.words.are_places(*ends))
        ):
            return _REFUSED  # a route or a border
        return min(self._sound(name), 1.5) + 3 * seen.per / seen.seen + self._cues(seen)

    def _is_place(self, name: str, more_often_than: int) -> bool:
        placed = self.words.entry(name)[1] == "ns" or (name in self.names and self.names[name].type == "LOC")
        return placed and self._seen(name).seen > more_often_than

    def _coined_odds(self, name: str, flags: list[int], seen: Occurrences) -> float:
        """Weigh a string as one new word: a transliteration, a Chinese or Japanese personal name, or a brand."""
        sound = self._sound(name)
        if len(name) > (4 if sound < 0 else 12):
            return _REFUSED
        odds = 3.5 * seen.tagged + self._cues(seen) + min(max(sound, -1), 2.5) - 2.5 - 1.0 * (len(name) == 2)
        if len(name) <= 3 and name[0] in LISTS["surnames"] and seen.per:
            odds += 1
        if all(own & SINGLE and not own & STOP for own in flags) and seen.plain > seen.seen / 2:
            # Characters that seldom stand alone, yet often together, are a word.
            rarest = min(self.words.entry(character)[0] for character in name)
            odds += min(max(math.log(seen.seen * 200 / (rarest + 500)), 0), 2)
        odds -= 2 * sum(own & (STOP | SPEECH) > 0 and not own & WEAK_SOUND for own in flags)
        return odds - 1.5 * sum(not own & (SINGLE | LISTED | WEAK_SOUND) for own in flags)

    def _phrase_odds(self, name: str, words: list[str], flags: list[int], seen: Occurrences) -> float:
        """Weigh a string as several words, such as a place, a trade and a word for an organisation."""
        opener = next((at for at in range(len(words) - 1, 0, -1) if self._is_sure("".join(words[:at]))), 0)
        after_place = opener > 0 and self.names["".join(words[:opener])].type == "LOC"
        tags = [self.words.entry(word)[1] for word in words]
        opens_badly = not opener and not flags[0] & WEAK_SOUND and (flags[0] & STOP or tags[0] in _NEVER_FIRST)
        if opens_badly and seen.quoted <= seen.seen / 2:
            return _REFUSED
        if words[-1] in LISTS["never last"] or (after_place and "".join(words[opener:]) in LISTS["kinds"]):
            return (
                4 * seen.org_cue / (seen.seen + 3) + 2 * seen.org / seen.seen - 3 if flags[-1] & ORG_END else _REFUSED
            )
        if flags[-1] & _ENDING and not (flags[-1] & PLACE_END and len(words[-1]) < 4 and self._is_sure(words[-1])):
            odds = 2 * seen.plain / seen.seen + 0.25 * math.log(seen.seen) + self._cues(seen) / 2 + bool(opener) - 3
        elif len(words) <= 4 and not self._is_sure(words[-1]) and not flags[-1] & STOP:
            marks = seen.org_cue + seen.quoted + seen.speaks / 2
            odds = 14 * min(marks / (seen.seen + 10), 0.25) + min(self._cues(seen), 0) - after_place - 3.5
        else:
            return _REFUSED
        rest = "".join(words[1:])
        if rest in self.names and seen.seen > 0.6 * self._seen(rest).seen:
            return odds + 2 * seen.tagged + 1  # it completes what would otherwise be a fragment
        for at in range(opener, len(words) - 1):
            if not flags[at] & (JOINER | WEAK_SOUND | IS_DOT):
                odds -= 3 if flags[at] & STOP else 1 if flags[at] & SINGLE else 0
            odds -= 1.5 * (at == 0 and tags[at][0] in "vma") + 3 * (tags[at] in _NEVER_FIRST and not flags[at] & SINGLE)
        return odds + 2 * seen.tagged

    def _is_sure(self, name: str) -> bool:
        return name in self.names and self.names[name].confidence > 0.5

    def _is_glued(self, words: list[str], flags: list[int], seen: Occurrences) -> bool:
        """Tell whether a string is a much commoner name with a neighbouring word, or two names side by side."""

        def commoner(part: str) -> bool:
            return self._is_sure(part) and self._seen(part).seen > 3 * seen.seen

        def stray(character: str, name: str) -> bool:
            is_function_word = self.words.entry(character)[1] in _NEVER_FIRST
            return not self.words.flags(character) & SOUND or (
                is_function_word and self._seen(name).seen > 50 * seen.seen
            )

        if self._has_a_free_edge(words, flags, seen):
            return True
        headed, foreign = flags[-1] & _ENDING, self._sound("".join(words)) > 1.5
        for at in range(1, len(words)):
            left, right = "".join(words[:at]), "".join(words[at:])
            if (flags[at] | flags[at - 1]) & IS_DOT:
                glued = False
            elif commoner(left) and len(right) == 1:
                glued = bool(flags[at] & STOP or not headed) and stray(right, left)
            elif commoner(left):
                glued = (
                    flags[at] & JOINER > 0
                    or (commoner(right) and self.names[right].type != "ORG" and not foreign)
                    or (self.names[left].type == "PER" and not headed and self._sound(right) < -1 and not foreign)
                )
            elif commoner(right) and left not in self.names:
                glued = stray(left, right) if len(left) == 1 else self._sound(left) < 0 and not (headed and seen.tagged)
            else:
                glued = False
            if glued:
                return True
        return False

    def _has_a_free_edge(self, words: list[str], flags: list[int], seen: Occurrences) -> bool:
        """Tell whether a string is a far commoner name and words that go with any: 在 or 加入 before it, 曾 after."""
        tags = [self.words.entry(word)[1] for word in words]

        def stands_without(rest: list[str], times: int) -> bool:
            own = self._seen("".join(rest))
            return own.seen > times * seen.seen and (self._is_sure("".join(rest)) or own.tagged > 0.5)

        def is_loose(at: int, rest: list[str]) -> bool:
            is_free = flags[at] & (STOP | SPEECH) > 0 or (tags[at] in _NEVER_FIRST and not flags[at] & _ENDING)
            return is_free and stands_without(rest, 30 if flags[at] & SOUND else 2)

        verbs = [at for at, word in enumerate(words) if len(word) > 1 and tags[at] in ("v", "d", "t")]
        headed = flags[-1] & _ENDING and len(words[-1]) > 1 and len(words) - 1 not in verbs
        return (
            is_loose(0, words[1:])
            or is_loose(-1, words[:-1])
            or any(at and stands_without(words[at + 1 :], 10) and len("".join(words[at + 1 :])) > 3 for at in verbs)
            or any(not headed and stands_without(words[:at], 10) for at in verbs)
        )

    def _votes(self, name: str, flags: list[int], seen: Occurrences) -> tuple[float, float, float]:
        tagged, count = seen.per + seen.loc + seen.org + 1, seen.seen + 2
        tag, foreign = self.words.entry(name)[1], self._sound(name) > 0
        # The tagger takes whatever sounds foreign for a person, but a person who is often named has titles.
        titled = min((seen.person_cue + 0.3) / (0.08 * count), 1)
        per = titled * seen.per / tagged + (4 * seen.person_cue + 2 * seen.speaks * titled) / count
        per += 0.1 * foreign + 1.5 * (DOT in name)
        loc = 0.7 * seen.loc / tagged + 3 * seen.place_cue / count + 0.2 * (tag == "ns") + 0.01
        org = seen.org / tagged + (8 * seen.org_cue + seen.quoted) / count + 0.7 * (tag in ("nt", "j")) + 0.02
        if flags and not (foreign and flags[-1] & SOUND and flags[-1] & (SINGLE | LISTED)):
            loc += 1.5 * (flags[-1] & PLACE_END > 0)
            org += (1.4 if flags[-1] & SINGLE else 2.5) * (flags[-1] & ORG_END > 0)
        return per, loc, org
