"""Which capitalised strings are English names, and of what."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from crossnym.models.names.base import Evidence, Finder, Verdict, logistic
from crossnym.models.names.english.words import (
    CALENDAR,
    LINK,
    ORG_WORD,
    PARTICLE,
    PEOPLE,
    PLACE_OPENER,
    PLACE_WORD,
    TITLE,
    WEAK_TITLE,
)
from crossnym.models.names.generic import CAPITAL

_UNSEEN = Evidence(0)
_REFUSED = -math.inf
_LEAST_ODDS = -1.5


class EnglishJudge:
    """Odds are log-odds that a string is a name. Their weights are set by hand."""

    def __init__(self, finder: Finder, candidates: Mapping[str, Evidence]) -> None:
        self.finder, self.candidates = finder, candidates
        # A word that opens the names of several people is a given name.
        self._openers = Counter(name.split()[0] for name, e in candidates.items() if " " in name and e.per > e.seen / 2)

    def verdicts(self) -> Iterator[Verdict]:
        names, endings = {}, defaultdict[str, list[Verdict]](list)
        for name, seen in self.candidates.items():
            words = self.finder.language.tokenise(name)
            if seen.alone and (odds := self._odds(name, words, seen)) > _LEAST_ODDS:
                ambiguous = len(words) == 1 and self._is_ordinary(name) and not name.isupper()
                names[name] = Verdict(name, logistic(odds), self._votes(words, seen), ambiguous)
                if " " in name:
                    endings[name.split(" ", 1)[1]].append(names[name])
        usual = {name.upper(): name for name in sorted(names, key=lambda name: self._seen(name).seen)}
        for name, verdict in names.items():
            yield (
                self._inheriting(verdict, endings.get(name, []))
                if usual.get(name, name) == name
                else (self._inheriting(names[usual[name]], endings.get(usual[name], []))._replace(spelling=name))
            )

    def presume(self, name: str) -> Verdict:
        words = self.finder.language.tokenise(name)
        return Verdict(name, 0.5, self._votes(words, _UNSEEN), ambiguous=name.lower() in self.finder.lexicon)

    def _seen(self, name: str) -> Evidence:
        return self.candidates.get(name, _UNSEEN)

    def _is_ordinary(self, word: str) -> bool:
        seen = self._seen(word)
        return seen.lower + 2 * (word.lower() in self.finder.lexicon) > seen.plain / 2

    def _is_person(self, name: str) -> bool:
        seen = self._seen(name)
        return seen.per > seen.seen / 2

    def _odds(self, name: str, words: list[str], seen: Evidence) -> float:
        flags = [self.finder.flags(word) for word in words]
        if len(words) == 1:
            return self._word_odds(name, flags[0], seen)
        if self._is_malformed(name, words, flags, seen) or self._is_glued(name, seen):
            return _REFUSED
        if not seen.plain and self._is_ordinary(words[0]) and not self._openers[words[0]] > 1:
            return _REFUSED  # its first capital only ever opens a sentence
        headed = self._head(words) & (ORG_WORD | PLACE_WORD) > 0
        ordinary = all(self._is_ordinary(word) for word, own in zip(words, flags, strict=True) if own & CAPITAL)
        return 3 * seen.tagged + 2 * seen.alone / seen.seen + 1.5 * headed - 1.5 * ordinary - 1.5

    def _word_odds(self, word: str, flags: int, seen: Evidence) -> float:
        if len(word.rstrip(".")) < 2 or flags & (TITLE | CALENDAR | PEOPLE | PLACE_OPENER) or not flags & CAPITAL:
            return _REFUSED
        if word.isupper() and seen.common_cue > seen.alone / 8:
            return 1 + 2 * seen.tagged  # "the WHO" is an acronym, however common "who" is
        lower = seen.lower + 2 * (word.lower() in self.finder.lexicon)
        if not seen.plain and (lower or not seen.tagged):
            return _REFUSED
        capitals = min(math.log((seen.plain + 1) / (lower + 0.5)), 1.5)
        generic = flags & (ORG_WORD | PLACE_WORD | WEAK_TITLE) > 0
        return 0.8 * capitals + 2.5 * seen.tagged + 1.5 * seen.alone / seen.seen - 1.5 * generic - 1

    def _is_malformed(self, name: str, words: list[str], flags: list[int], seen: Evidence) -> bool:
        if not flags[0] & (CAPITAL | PARTICLE) or flags[-1] & (TITLE | LINK | PARTICLE) or "\n" in name:
            return True
        if flags[-1] & PEOPLE and seen.org < seen.seen / 2 or flags[-1] & PEOPLE and flags[0] & PLACE_OPENER:
            return True
        if any(own & CALENDAR for own in flags) and not (self._openers[words[0]] > 1 and self._is_person(name)):
            return True
        if any(own & TITLE for own in flags) and not flags[-1] & (ORG_WORD | PLACE_WORD) and not flags[0] & ORG_WORD:
            return True
        if not flags[-1] & CAPITAL:  # Ki-moon, but not Texas-based
            stem = name.rpartition("-")[0]
            return not stem or (
                len(stem) > 1 and (seen.seen < 0.7 * self._seen(stem).seen or not (" " in stem or seen.speaks))
            )
        if flags[0] & PARTICLE:
            return seen.seen < 0.3 * self._seen(name[len(words[0]) + 1 :]).seen
        return False

    def _is_glued(self, name: str, seen: Evidence) -> bool:
        """Tell whether a string is two names, or a name and a word that describes it."""
        parts = name.split(" ")
        for cut in range(1, len(parts)):
            left, right = " ".join(parts[:cut]), " ".join(parts[cut:])
            last = self.finder.flags(parts[cut - 1])
            if last & LINK or parts[cut - 1].endswith("'s"):
                if self._is_loose(parts, cut, seen):
                    return True
            elif self._is_person(right) and not self.finder.flags(parts[-1]) & (ORG_WORD | PLACE_WORD):
                if last & (WEAK_TITLE | PEOPLE) and cut == 1 and self._seen(right).alone > seen.alone / 4:
                    return True
                if " " in right and self._seen(right).seen > 1.5 * seen.seen and not self._openers[left] > 2:
                    return True
        left, hyphen, right = name.partition("-")
        return (
            bool(hyphen)
            and min(self._seen(left).alone, self._seen(right).alone) > 2 * seen.seen
            and not self._is_person(name)
        )

    def _is_loose(self, parts: list[str], cut: int, seen: Evidence) -> bool:
        """Tell whether the link word before `cut` joins two things rather than the parts of one name."""
        link = parts[cut - 1]
        left, right = " ".join(parts[: cut - 1]), " ".join(parts[cut:])
        if link.endswith("'s"):
            left, link = " ".join(parts[:cut])[:-2], "'s"
        if link == "the":
            return not (cut > 1 and parts[cut - 2] in ("of", "for", "on"))
        before, after = self._seen(left), self._seen(right.removeprefix("the "))
        headed = any(self.finder.flags(part) & (ORG_WORD | PLACE_WORD) for part in parts)
        if link in ("and", "&", "'s"):
            if right.startswith("the ") or (" " in left and self._is_person(left)):
                return True
            if link == "'s":
                return seen.seen < 0.5 * before.seen or not headed
            rarer = min(before.seen, after.seen)
            return (
                link == "and"
                and seen.seen < (0.4 if headed else 0.7) * rarer
                or link == "and"
                and not headed
                and seen.seen < 0.1 * max(before.seen, after.seen)
            )
        if self.finder.flags(parts[cut - 2]) & (ORG_WORD | PLACE_WORD):
            return (
                link != "of"
                and seen.seen < 0.2 * after.seen
                and seen.tagged < 0.5
                or " " in left
                and seen.seen < 0.05 * before.seen
            )
        return self._is_person(left) or seen.seen < 0.3 * before.seen or link != "of"

    def _head(self, words: list[str]) -> int:
        """Return the classes of the word that says what a name is of: the one before "of" or "for", or the last."""
        links = [at for at, word in enumerate(words) if at and word in ("of", "for", "on")]
        return self.finder.flags(words[links[0] - 1 if links else -1]) if words else 0

    def _votes(self, words: list[str], seen: Evidence) -> tuple[float, float, float]:
        tagged, alone, head = seen.per + seen.loc + seen.org + 1, seen.alone + 2, self._head(words)
        article = seen.common_cue / alone
        per = seen.per / tagged + (3 * seen.person_cue + 2 * seen.speaks) / alone
        loc = seen.loc / tagged + 3 * seen.place_cue / alone + 0.01
        org = seen.org / tagged + 5 * seen.org_cue / (seen.seen + 2) + 0.5 * article + 0.02
        if len(words) > 1:
            per += 0.7 * (self._openers[words[0]] > 2 and not self._is_ordinary(words[0]))
            loc += 1.2 * (head & PLACE_WORD > 0) + 0.7 * (self.finder.flags(words[0]) & PLACE_OPENER > 0)
            org += 2.5 * (head & ORG_WORD > 0)
        elif words and words[0].isupper():
            org += 0.4 * ("." not in words[0])
        if words and words[-1].endswith("s") and not head & PLACE_WORD:
            org += article  # a team or a band
        return per * max(1 - 2 * article, 0.1), loc, org

    def _inheriting(self, verdict: Verdict, longer: list[Verdict]) -> Verdict:
        """Let a surname or a team's nickname take the type of the full names that end in it."""
        votes, own = list(verdict.votes), self._seen(verdict.name).alone
        total = sum(self._seen(full.name).alone for full in longer)
        for full in longer:
            votes[full.votes.index(max(full.votes))] += 1.5 * self._seen(full.name).alone / (total + own / 2)
        return verdict._replace(votes=(votes[0], votes[1], votes[2]))
