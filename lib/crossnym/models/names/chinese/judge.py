"""Which strings of characters are Chinese names, and of what."""

import math
from collections.abc import Iterator, Mapping

from crossnym.languages.zh import DOT
from crossnym.models.names.base import Evidence, Verdict, logistic
from crossnym.models.names.chinese.words import (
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

_UNSEEN = Evidence(0)
_REFUSED = -math.inf
_LEAST_ODDS = -1.0
_LISTED_ODDS = {"nr": -1.5, "nrt": -1.0, "nrfg": -1.5, "ns": -0.5, "nt": 0.5, "nz": -1.5, "j": -1.5}


class ChineseJudge:
    """Odds are log-odds that a string is a name. Their weights are set by hand."""

    def __init__(self, words: Words, candidates: Mapping[str, Evidence]) -> None:
        self.words, self.candidates = words, candidates
        self.names: dict[str, Verdict] = {}

    def verdicts(self) -> Iterator[Verdict]:
        """Judge short strings first, since a long one is often a short name and something more."""
        for name in sorted(self.candidates, key=len):
            seen = self.candidates[name]
            if len(name) > 1 and seen.alone:
                words = self.words.segment(name)
                flags = [self.words.flags(word) for word in words]
                if (odds := self._odds(name, words, flags, seen)) > _LEAST_ODDS:
                    self.names[name] = Verdict(name, logistic(odds), self._votes(name, words, flags, seen))
        return iter(self.names.values())

    def presume(self, name: str) -> Verdict:
        words = self.words.segment(name)
        flags = [self.words.flags(word) for word in words]
        ordinary = len(words) == 1 and not flags[0] & (LISTED | SOUND)
        return Verdict(name, 0.2 if ordinary else 0.5, self._votes(name, words, flags, _UNSEEN))

    def _seen(self, name: str) -> Evidence:
        return self.candidates.get(name, _UNSEEN)

    def _sound(self, name: str) -> float:
        """Return how much a string sounds like a transliteration; above 0 it does."""
        sounds = self.words.sounds(name) or [0.0]
        return (2 * sum(sounds) / len(sounds) + min(min(sounds) + 1.5, 1)) / 2

    def _odds(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> float:
        if not all(own & (WORD | IS_DOT) for own in flags) or not flags[0] & flags[-1] & WORD:
            return _REFUSED
        if len(words) == 1:
            return self._word_odds(name, flags[0], seen)
        if any(own & (TITLE | SPEECH) and not own & (SINGLE | ORG_END) for own in flags) and not flags[-1] & ORG_END:
            return _REFUSED
        if DOT in name and not flags[-1] & (ORG_END | PLACE_END) & ~(flags[-1] & SINGLE and ORG_END | PLACE_END):
            odds = self._dotted_odds(name, seen)
        else:
            odds = max(self._coined_odds(name, words, flags, seen), self._phrase_odds(name, words, flags, seen))
        if odds <= _LEAST_ODDS or self._is_glued(name, words, flags, seen):
            return _REFUSED
        # A fragment nearly always has the rest of the name on one side.
        bound = max(seen.same_before, seen.same_after, seen.seen - seen.alone) / (seen.seen + 1)
        return odds - 15 * max(bound - 0.7, 0)

    def _cues(self, seen: Evidence) -> float:
        """Weigh the company that a string keeps. Few occurrences say little."""
        count = seen.seen + 3
        person = min((seen.person_cue + seen.speaks / 2) / count, 0.4)
        other = min((seen.org_cue + seen.speaks / 2 + seen.quoted / 2) / count, 0.4)
        return 6 * max(person, other) - 8 * min(seen.common_cue / count, 0.4)

    def _word_odds(self, word: str, flags: int, seen: Evidence) -> float:
        if flags & (STOP | TITLE | SPEECH) or word in LISTS["organisation endings"] or word in LISTS["place endings"]:
            return _REFUSED
        odds = _LISTED_ODDS.get(self.words.entry(word)[1], -3.0) + 3 * seen.tagged + self._cues(seen)
        odds += 0.8 * min(max(self._sound(word), -0.5), 2.5)
        if len(word) > 2 and flags & (ORG_END | PLACE_END):
            odds += 1.5
        return odds

    def _dotted_odds(self, name: str, seen: Evidence) -> float:
        parts = name.split(DOT)
        if not all(parts) or max(map(len, parts)) > 9:
            return _REFUSED
        if all(
            part in self.names and self.names[part].type == "LOC" and self._seen(part).seen > 10 * seen.seen
            for part in parts
        ):
            return _REFUSED  # a hyphen between two places
        return min(self._sound(name), 1.5) + 3 * seen.per / seen.seen + self._cues(seen)

    def _coined_odds(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> float:
        """Weigh a string as one new word: a transliteration, a Chinese or Japanese personal name, or a brand."""
        sound = self._sound(name)
        if len(name) > (4 if sound < 0 else 12):
            return _REFUSED
        odds = 3.5 * seen.tagged + self._cues(seen) + min(max(sound, -1), 2.5) - 2
        if len(name) == 2:
            odds -= 1
        if len(name) <= 3 and name[0] in LISTS["surnames"] and seen.per:
            odds += 1
        odds -= 2 * sum(own & (STOP | SPEECH) > 0 and not own & WEAK_SOUND for own in flags)
        odds -= 1.5 * sum(not own & (SINGLE | LISTED | WEAK_SOUND) for own in flags)
        return odds

    def _phrase_odds(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> float:
        """Weigh a string as several words, such as a place, a trade and a word for an organisation."""
        if flags[0] & STOP and not flags[0] & WEAK_SOUND or DOT in name and self._sound(name.split(DOT)[0]) < 0:
            return _REFUSED
        cuts = [len("".join(words[:at])) for at in range(1, len(words))]
        opener = next((cut for cut in reversed(cuts) if name[:cut] in self.names), 0)
        rest = [own for own, start in zip(flags, [0, *cuts], strict=True) if start >= opener]
        odds = 2 * seen.tagged + self._cues(seen) / 2 + 2 * seen.plain / seen.seen - 3.5
        odds -= 1.5 * sum(own & SINGLE > 0 and not own & (JOINER | WEAK_SOUND) for own in rest[:-1])
        odds -= 3 * sum(own & STOP > 0 and not own & (JOINER | WEAK_SOUND) for own in rest)
        odds += 0.25 * math.log(seen.seen)
        if opener:
            odds += 1
        elif not flags[0] & (NOUN | WEAK_SOUND) or flags[0] & SINGLE:
            odds -= 1
        if flags[-1] & (ORG_END | PLACE_END):
            odds += 1
        elif len(words) > 3 or not flags[-1] & NOUN:
            return _REFUSED
        return odds

    def _is_glued(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> bool:
        """Tell whether a string is a much commoner name with a neighbouring word, or two names side by side."""
        headed = flags[-1] & (ORG_END | PLACE_END) > 0
        for at in range(1, len(words)):
            left, right = "".join(words[:at]), "".join(words[at:])
            before, after = self._seen(left).seen, self._seen(right).seen
            if left in self.names and not headed and not flags[at] & IS_DOT:
                if (
                    right in self.names
                    and min(before, after) > 3 * seen.seen
                    and min(len(left), len(right)) > 1
                    and self._sound(name) < 1.5
                ):
                    return True
                if len(right) == 1 and before > 3 * seen.seen and not flags[at] & SOUND:
                    return True
            if right in self.names and after > 3 * seen.seen and not flags[at - 1] & IS_DOT:
                if left not in self.names and (
                    len(left) == 1 and not flags[0] & SOUND or not headed and self._sound(left) < 0
                ):
                    return True
                if (
                    self.names[right].type == "PER"
                    and left in self.names
                    and self.names[left].type != "PER"
                    and before > 3 * seen.seen
                    and len(right) > 2
                ):
                    return True
            if flags[at] & JOINER and left in self.names and before > 3 * seen.seen:
                return True
        return False

    def _votes(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> tuple[float, float, float]:
        tagged, count = seen.per + seen.loc + seen.org + 1, seen.seen + 2
        tag, foreign = self.words.entry(name)[1], self._sound(name) > 0
        per = seen.per / tagged + (4 * seen.person_cue + 2 * seen.speaks) / count + 0.1 * foreign + 1.5 * (DOT in name)
        loc = seen.loc / tagged + 4 * seen.place_cue / count + 0.3 * (tag == "ns") + 0.01
        org = seen.org / tagged + (4 * seen.org_cue + seen.quoted) / count + 0.7 * (tag in ("nt", "j")) + 0.02
        if flags and not (foreign and flags[-1] & SINGLE and flags[-1] & SOUND):
            loc += 1.5 * (flags[-1] & PLACE_END > 0)
            org += 1.4 * (flags[-1] & ORG_END > 0)
        return per, loc, org
