"""Which capitalised strings are English names, and of what."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from crossnym.languages.en import compounds
from crossnym.languages.en.words import (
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
from crossnym.models.names.base import PRESUMED, Finder, Occurrences, Verdict, logistic
from crossnym.models.names.capitals import CAPITAL

_HEAD = ORG_WORD | PLACE_WORD
_STRAY_MARK = re.compile(r"""[()\[\]":;?|/@#—]|--| -|- |[-,&]$""")
_SEAM = re.compile(r"(?<=\w{3})[a-z](?=[A-Z0-9])")
_UNSEEN = Occurrences(0)
_REFUSED = -math.inf
_LEAST_ODDS = -1.5


class EnglishJudge:
    """Odds are log-odds that a string is a name. Their weights are set by hand."""

    def __init__(self, finder: Finder, candidates: Mapping[str, Occurrences]) -> None:
        self.finder, self.candidates = finder, candidates
        # A word that opens the names of several people is a given name.
        self._openers = Counter(name.split()[0] for name, e in candidates.items() if " " in name and e.per > e.seen / 2)

    def verdicts(self) -> Iterator[Verdict]:
        names, endings = {}, defaultdict[str, list[Verdict]](list)
        for name, seen in self.candidates.items():
            if compounds.is_compound(name) or compounds.NICKNAME.search(name):
                continue
            # A byline runs into the name of its paper, so that only the tagger sees where it ends.
            if not seen.alone and not (" " in name and seen.per > 2 and self._is_person(name)):
                continue
            words = self.finder.language.tokenise(name)
            if (odds := self._odds(name, words, seen)) > _LEAST_ODDS:
                ambiguous = len(words) == 1 and self._is_ordinary(name) and not name.isupper()
                names[name] = Verdict(name, logistic(odds), self._votes(words, seen), ambiguous)
                if " " in name:
                    endings[name.split(" ", 1)[1]].append(names[name])
        yield from self._compounds(names)
        usual = {name.upper(): name for name in sorted(names, key=lambda name: self._seen(name).seen)}
        for spelling in self.candidates:
            # A dateline spells its town in capitals. Short strings of them are acronyms.
            name = usual.get(spelling, spelling) if len(spelling) > 3 else spelling
            if spelling in names and name in names and self._is_another(names[spelling], names[name]):
                name = spelling
            if name in names:
                verdict = self._inheriting(names[name], endings[name])
                yield verdict if name == spelling else verdict._replace(spelling=spelling)

    def _compounds(self, names: Mapping[str, Verdict]) -> Iterator[Verdict]:
        for name, seen in self.candidates.items():
            if compounds.is_compound(name):
                yield from filter(None, [compounds.verdict(name, seen, names, self._seen)])
            elif (plain := compounds.NICKNAME.sub("", name)) != name and plain.count(" ") == 1 and seen.alone:
                yield names.get(plain, Verdict(plain, logistic(2), (1.0, 0.0, 0.0)))._replace(spelling=name)

    def presume(self, name: str, seen: Occurrences) -> Verdict:
        words = self.finder.language.tokenise(name)
        per, loc, org = self._votes(words, seen)
        # With no occurrence to go by, two or three words that are not in the language are likeliest a person's.
        is_foreign = not any(word.lower() in self.finder.word_facts or word.isupper() for word in words)
        return Verdict(name, PRESUMED, (per + (not seen.seen and is_foreign and 1 < len(name.split()) < 4), loc, org))

    def _seen(self, name: str) -> Occurrences:
        return self.candidates.get(name, _UNSEEN)

    def _is_another(self, capitals: Verdict, usual: Verdict) -> bool:
        """Tell an acronym from the town or the person that it happens to spell."""
        seen = self._seen(capitals.name)
        acts = seen.common_cue + seen.owns + seen.speaks > 0.1 * seen.seen
        return acts and seen.org > seen.loc and usual.type != "ORG" and " " not in usual.name

    def _is_ordinary(self, word: str) -> bool:
        seen = self._seen(word)
        return seen.lower + 2 * (word.lower() in self.finder.word_facts) > seen.plain / 2

    def _is_person(self, name: str) -> bool:
        seen = self._seen(name)
        return seen.per > seen.seen / 2

    def _odds(self, name: str, words: list[str], seen: Occurrences) -> float:
        flags = [self.finder.flags(word) for word in words]
        if len(words) == 1:
            return self._word_odds(name, flags[0], seen)
        if self._is_malformed(name, words, flags, seen) or self._is_glued(name, seen):
            return _REFUSED
        if not seen.plain and self._is_ordinary(words[0]) and self._openers[words[0]] < 2:
            # Its first capital only ever opens a sentence.
            rest = self._seen(name.partition(" ")[2])
            if not self._is_person(name) or rest.lower or rest.seen > 1.5 * seen.seen:
                return _REFUSED
        headed = self._head(words) & _HEAD > 0
        ordinary = all(self._is_ordinary(word) for word, own in zip(words, flags, strict=True) if own & CAPITAL)
        doubt = 1.5 - min(seen.plain / 10, 1) * (seen.closed > seen.seen / 3)  # capitals in mid-sentence dispel it
        return 3 * seen.tagged + 2 * seen.alone / seen.seen + 1.5 * headed - doubt * ordinary - 1.5

    def _word_odds(self, word: str, flags: int, seen: Occurrences) -> float:
        if (
            len(word.rstrip(".")) < 2
            or word.count(".") == 1
            or flags & (TITLE | CALENDAR | PEOPLE | PLACE_OPENER)
            or not flags & CAPITAL
        ):
            return _REFUSED
        if seen.before_title == seen.seen and seen.same_before and not word.isupper():
            return _REFUSED  # the middle of a title
        if word.isupper() and seen.common_cue > seen.alone / 8:
            return 1 + 2 * seen.tagged  # "the WHO" is an acronym, however common "who" is
        lower = seen.lower + 2 * (word.lower() in self.finder.word_facts)
        if not seen.plain and (lower or not seen.tagged):
            return _REFUSED
        capitals = min(math.log((seen.plain + 1) / (lower + 0.5)), 1.5)
        generic = flags & (ORG_WORD | PLACE_WORD | WEAK_TITLE) > 0
        return 0.8 * capitals + 2.5 * seen.tagged + 1.5 * seen.alone / seen.seen - 1.5 * generic - 1

    def _is_malformed(self, name: str, words: list[str], flags: list[int], seen: Occurrences) -> bool:
        """Tell whether a string holds a title, a date or a nationality that makes it no name."""
        if not flags[0] & (CAPITAL | PARTICLE) or flags[-1] & (LINK | PARTICLE):
            return True
        if flags[-1] & TITLE:  # unless the word before it never goes without it, and no name follows
            return (
                seen.seen < 0.9 * self._seen(words[-2]).seen
                or seen.closed < max(seen.seen / 2, 3)
                or flags[-2] & TITLE > 0
                or self._is_ordinary(words[-2])
            )
        if _STRAY_MARK.search(name) or self._holds_prose(name, words, flags):
            return True
        if (
            seen.before_title > 0.7 * seen.alone
            and (flags[0] & PEOPLE or self._is_ordinary(words[-1]))
            and not self._head(words) & _HEAD
        ):
            return True  # its last word begins a title, as in Foreign Minister
        if flags[-1] & PEOPLE and not (self._is_person(name) and self._openers[words[0]] > 2):
            return seen.org < seen.seen / 2 or flags[0] & PLACE_OPENER > 0 or not name.endswith("s")
        if others := self._beside_a_date(name):
            return not self._is_person(name) or seen.seen < 0.3 * min(self._seen(other).seen for other in others)
        if self._holds_a_title(words, flags, seen):
            return True
        if words[-1].isdigit() and words[-2] != "-":  # a channel or a unit, but not a year
            return len(words[-1]) > 2 or seen.seen < 0.3 * self._seen(name.rpartition(" ")[0]).seen
        if not flags[-1] & CAPITAL:  # Ki-moon and G-7, but not Texas-based
            stem = name.rpartition("-")[0]
            is_whole = seen.seen > 0.7 * self._seen(stem).seen and (" " in stem or seen.speaks > 0) and stem != ""
            return not (is_whole or (len(stem) == 1 and words[-1].isdigit()))
        return flags[0] & PARTICLE > 0 and seen.seen < 0.3 * self._seen(name[len(words[0]) + 1 :]).seen

    def _holds_prose(self, name: str, words: list[str], flags: list[int]) -> bool:
        """Tell whether a string has an ordinary word in lower case, or two words that lost the space between them."""
        for at, (word, own) in enumerate(zip(words, flags, strict=True)):
            if word.islower() and not own & (LINK | PARTICLE) and word in self.finder.word_facts:
                is_tail = words[at - 1] == "-" and (words[at + 1 : at + 2] in ([], ["-"]) or len(words[at - 2]) < 3)
                if not is_tail and not (word in ("in", "at") and flags[at - 1] & ORG_WORD and at + 3 >= len(words)):
                    return True
        starts = (word[: seam.end()] for word in words[1:] for seam in _SEAM.finditer(word))
        return any(self._is_person(start) and self._seen(start).alone > self._seen(name).seen for start in starts)

    def _holds_a_title(self, words: list[str], flags: list[int], seen: Occurrences) -> bool:
        """An office may be named after a title, and a brand may use one: those are never tagged as a person."""
        titles = [at for at, own in enumerate(flags) if own & TITLE]
        if not titles or flags[-1] & _HEAD or (flags[0] & ORG_WORD and flags[1] & LINK):
            return False
        after = self._seen(" ".join(words[titles[-1] + 1 :]))
        is_brand = (
            titles[0] > 0 and not flags[0] & PEOPLE and self._is_ordinary(words[-1]) and after.per < 0.1 * after.seen
        )
        return not (is_brand and seen.plain > 4 and seen.closed > 0.7 * seen.seen and self._seen(words[0]).org > 0)

    def _beside_a_date(self, name: str) -> list[str]:
        """Return the other words of a name that has a month or a weekday in it, as a few people's have."""
        parts = name.split()
        others = [part for part in parts if not self.finder.flags(part) & CALENDAR]
        return [] if len(others) == len(parts) else others or parts

    def _is_glued(self, name: str, seen: Occurrences) -> bool:
        """Tell whether a string is two names, or a name and a word that describes it."""
        parts = name.split()
        headed = self.finder.flags(parts[-1]) & _HEAD
        if len(parts) > 3 and parts[0] in parts[2:] and self._openers[parts[0]]:
            return True  # a caption or a link that repeats the name
        for cut in range(1, len(parts)):
            left, right = " ".join(parts[:cut]), " ".join(parts[cut:])
            before, after, last = self._seen(left), self._seen(right), self.finder.flags(parts[cut - 1])
            if last & LINK or left.endswith("'s"):
                glued = self._is_loose(parts, cut, seen)
            elif left == right:
                glued = before.alone > 10 * seen.seen  # a caption that runs into its text
            elif headed:
                glued = False
            elif self._is_person(right):
                glued = (
                    (cut == 1 and last & (WEAK_TITLE | PEOPLE) > 0 and after.alone > seen.alone / 4)
                    or (" " in right and after.seen > 1.5 * seen.seen and not self._are_given_names(parts[:cut]))
                    or (" " in right and after.seen > 20 * seen.seen and self._is_ordinary(left))
                    or (before.org > 2 * before.per and min(before.alone, after.alone) > 5 * seen.seen)
                )
            else:
                glued = cut > 1 and (
                    (self._is_person(left) and after.alone > 5 * seen.seen)
                    or (before.alone > 20 * seen.seen and not seen.common_cue and self._is_ordinary(right))
                )
            if glued:
                return True
        left, _, right = name.partition("-")
        is_one = self._is_person(name) or self._seen(f"{left} {right}").alone > 0.2 * seen.seen
        return min(self._seen(left).alone, self._seen(right).alone) > 2 * seen.seen and not is_one

    def _are_given_names(self, words: list[str]) -> bool:
        if len(words) == 1:
            return self._openers[words[0]] > 2
        both = self._seen(" ".join(words))
        return both.alone < 0.1 * both.seen and self._openers[words[0]] > 0 and not self._is_ordinary(words[0])

    def _is_loose(self, parts: list[str], cut: int, seen: Occurrences) -> bool:
        """Tell whether the link word before `cut` joins two things rather than the parts of one name."""
        link, left, right = parts[cut - 1], " ".join(parts[: cut - 1]), " ".join(parts[cut:])
        heads = [self.finder.flags(part) & _HEAD > 0 for part in parts]
        if link.endswith("'s"):
            return not any(heads) or seen.seen < 0.5 * self._seen(" ".join(parts[:cut])[:-2]).seen
        if link == "the":
            return parts[cut - 2] not in ("of", "for", "on")
        before, after = self._seen(left).seen, self._seen(right.removeprefix(self.finder.language.article)).seen
        if link in ("and", "&"):
            if parts[cut] == "the" or (" " in left and self._is_person(left)):
                return True
            if link == "and" and seen.seen < 5 and not (any(heads) and self._is_ordinary(parts[cut - 2])):
                return True  # too rare to show that the two always go together
            least = 0.4 * min(before, after) if any(heads) else max(0.7 * min(before, after), 0.1 * max(before, after))
            return link == "and" and seen.seen < least
        if not heads[cut - 2]:
            if link == "for" and seen.org > seen.seen / 3 and self._is_ordinary(parts[cut - 2]):
                return False
            return self._is_person(left) or seen.seen < (0.1 if link == "of" else 0.5 if any(heads) else 2) * before
        if " " in left and seen.seen < 0.05 * before:
            # U.S. Department, unlike Harvard University, is never a whole name.
            return self._seen(left).closed > 0.2 * before
        return link != "of" and seen.tagged < 0.5 and seen.seen < min(0.2 * after, 0.5 * before)

    def _head(self, words: list[str]) -> int:
        """Return the classes of the word that says what a name is of: the one before "of" or "for", or the last."""
        links = [at for at, word in enumerate(words) if at and word in ("of", "for", "on")]
        return self.finder.flags(words[links[0] - 1 if links else -1]) if words else 0

    def _votes(self, words: list[str], seen: Occurrences) -> tuple[float, float, float]:
        tagged, alone, head = seen.per + seen.loc + seen.org + 1, seen.alone + 2, self._head(words)
        article = seen.common_cue / alone
        per = seen.per / tagged + (3 * seen.person_cue + 2 * seen.speaks) / alone
        loc = seen.loc / tagged + 3 * seen.place_cue / alone + 0.01
        org = seen.org / tagged + 5 * seen.org_cue / (seen.seen + 2) + 0.3 * article + 0.02
        if len(words) > 1:
            per += 0.7 * (self._openers[words[0]] > 2 and not self._is_ordinary(words[0]))
            loc += 1.2 * (head & PLACE_WORD > 0) + 0.7 * (self.finder.flags(words[0]) & PLACE_OPENER > 0)
            org += 2.5 * (head & ORG_WORD > 0)
        elif words and words[0].isupper():
            org += 0.4 * ("." not in words[0])
        if words and words[-1].endswith("s") and not head & PLACE_WORD:
            org += article * (1 - seen.loc / tagged)  # a team or a band
        return per * max(1 - 2 * article, 0.1), loc, org

    def _inheriting(self, verdict: Verdict, longer: list[Verdict]) -> Verdict:
        """Let a surname or a team's nickname take the type of the full names that end in it."""
        votes, own = list(verdict.votes), self._seen(verdict.name).alone
        total = sum(self._seen(full.name).alone for full in longer)
        for full in longer:
            votes[full.votes.index(max(full.votes))] += 1.5 * self._seen(full.name).alone / (total + own / 2)
        if own >= 10 and " " not in verdict.name and not self._openers[verdict.name]:
            # A person who is named this often is sometimes named in full. The tagger's guess is likelier a firm.
            personal = sum(self._seen(full.name).alone for full in longer if full.type == "PER")
            if personal + self._seen(verdict.name).person_cue < 0.02 * own:
                votes[0], votes[2] = 0.2 * votes[0], votes[2] + 0.5 * votes[0]
        return verdict._replace(votes=(votes[0], votes[1], votes[2]))
