"""Word-by-word translation of names, in any order: University of Michigan, 密歇根大学."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import regex
from scipy import sparse

from crossnym.kernels.topk import pruned
from crossnym.languages import Language
from crossnym.models.anatomy import is_designator

_WORD = regex.compile(r"[^\s\-–/,·]+")
_CHARACTER = regex.compile(r"[A-Za-z0-9]+|[^\s·\-]")
_MOST_WORDS = 4  # in a phrase that is looked up
_MOST_CHARACTERS = 8  # likewise, where no spaces divide words
_ABBREVIATED = 0.6
"""What a word is worth when only one character of its translation is there, as in 欧盟."""
_HALF_A_GLOSS = 0.8
_POSTINGS = 300
_FOR_EACH_PHRASE = 0.3  # added to its share, so that more phrases in common rank higher


class Atoms(NamedTuple):
    """A name's words or characters, less stop words, as written and as looked up."""

    written: Sequence[str]
    keys: Sequence[str]


class Link(NamedTuple):
    """A phrase of the target, with the bits of its own atoms and of the source's words that it translates."""

    target: int
    source: int
    phrase: str


class Cover(NamedTuple):
    """How much of each name the other translates, and what is left over, which may be a transliteration."""

    source: float
    target: float
    source_rest: str
    target_rest: str
    links: tuple[Link, ...] = ()


def atoms(name: str, language: Language) -> Atoms:
    if not language.spaced:
        written = _CHARACTER.findall(name)
        return Atoms(written, [atom.lower() for atom in written])
    words = [word.removesuffix("'s") for word in _WORD.findall(name)]
    written = [
        word
        for word in words
        if word.lower() not in language.stop_words or (word[0].isupper() and f"{word.lower()} " != language.article)
    ] or words
    return Atoms(written, [word.replace(".", "") if word.isupper() else language.stem(word) for word in written])


def rendered_order(name: str, language: Language) -> list[int]:
    """Return the places of a name's atoms as Chinese orders them: what follows "of" comes first, and the head last."""
    kept, groups = list(atoms(name, language).written), [list[int]()]
    place = 0
    for word in _WORD.findall(name) if language.spaced else kept:
        if place < len(kept) and kept[place] == word.removesuffix("'s"):
            groups[0].append(place)
            place += 1
        elif word in language.postmodifiers:
            groups.insert(0, [])
    return [place for group in groups for place in group] or [0]


def phrase(name: str, language: Language) -> str:
    return (" " if language.spaced else "").join(atoms(name, language).keys)


def _spans(keys: Sequence[str], language: Language) -> Iterator[tuple[str, int]]:
    """Yield each run of atoms with its bit mask, the longest first."""
    glue, most = (" ", _MOST_WORDS) if language.spaced else ("", _MOST_CHARACTERS)
    for length in range(min(most, len(keys)), 0, -1):
        for start in range(len(keys) - length + 1):
            yield glue.join(keys[start : start + length]), (1 << length) - 1 << start


Glossary = dict[str, dict[str, float]]
"""Source phrases to target phrases, with what each is worth."""


def glossary(
    pairs: Iterable[tuple[str, str]], source: Language, target: Language, within: Container[str], halves: bool = False
) -> Glossary:
    """Index translations by source phrase, keeping those that some target name holds.

    With `halves`, either word of a gloss of two stands for it too, as "defense" does for "national defense".
    """
    found: Glossary = defaultdict(dict)
    longest_half = math.inf if target.spaced else 2  # a longer word is two itself, and only one of them is the half's
    for word, translation in pairs:
        if (
            key := phrase(translation, target) if target.spaced or not translation.isalpha() else translation
        ) in within:
            found[gloss := phrase(word, source)][key] = 1.0
            for half in gloss.split() if halves and gloss.count(" ") == 1 and 1 < len(key) <= longest_half else ():
                found[half].setdefault(key, _HALF_A_GLOSS)
    return dict(found)


def target_phrases(names: Iterable[str], language: Language) -> set[str]:
    return {key for name in names for key, _ in _spans(atoms(name, language).keys, language)}


Offers = dict[str, list[tuple[int, float]]]
"""For each target phrase, the source words that it can stand for, as bits, and how well."""


class Translator:
    """Translates by general `words` and by known `names`. A name never explains itself by its own entry."""

    def __init__(self, words: Glossary, names: Glossary, source: Language, target: Language) -> None:
        self._words, self._names, self._source, self._target = words, names, source, target

    def offers(self, words: Atoms) -> Offers:
        offers: Offers = defaultdict(list)
        whole, proper = (1 << len(words.keys)) - 1, set[str]()
        for key, mask in _spans(words.keys, self._source):
            named = {} if mask == whole else self._names.get(key) or self._as_adjective(key)
            proper.update(named)
            respelled = self._words.get(self._source.respelled(key), {})
            for translation, worth in (respelled | self._words.get(key, {}) | named).items():
                if worth > _HALF_A_GLOSS or mask != whole:
                    offers[translation].append((mask, worth))
        if not self._target.spaced and len(words.keys) > 1:
            for translation, made in sorted(offers.items()):
                if len(translation) > 1 and made[0][1] > _HALF_A_GLOSS:
                    for character in translation[0] + translation[-1] * (translation not in proper):
                        offers[character].append((made[0][0], _ABBREVIATED))
        return offers

    def _as_adjective(self, key: str) -> dict[str, float]:
        """Find Russia from Russian, or China from Chinese, by changing the ending."""
        stems = (key[:-cut] + ending for cut in (1, 2, 3) for ending in ("", "a", "e", "i") if len(key) - cut > 3)
        return next((self._names[stem] for stem in stems if stem in self._names), {})


class Composer:
    """Finds and measures the translations of names among some targets."""

    def __init__(
        self, words: Glossary, names: Glossary, targets: Sequence[str], source: Language, target: Language
    ) -> None:
        self._offers, self._source, self._target = Translator(words, names, source, target).offers, source, target
        known = sorted({key for entries in (words, names) for keys in entries.values() for key in keys})
        self._ids = {key: i for i, key in enumerate(known)}
        one = cache(lambda value: value)  # equal atoms and pieces are held once, which saves most of the memory
        self._atoms = [Atoms(*(one(tuple(map(one, own))) for own in atoms(name, target))) for name in targets]
        self._pieces = [
            tuple(one(piece) for piece in _spans(found.keys, target) if len(piece[0]) == 1 or piece[0] in self._ids)
            for found in self._atoms
        ]
        shares = [
            {self._ids[key]: mask.bit_count() / len(found.keys) for key, mask in pieces if key in self._ids}
            for found, pieces in zip(self._atoms, self._pieces, strict=True)
        ]
        self.postings = pruned(_matrix(shares, len(known)).T.tocsr(), _POSTINGS)
        self.postings.data += _FOR_EACH_PHRASE
        """Phrases × targets: the share of a target that a phrase makes up."""

    def queries(self, sources: Sequence[str]) -> sparse.csr_array:
        """Return sources × phrases, which times `postings` finds the targets that are most nearly translations."""
        offers = (self._offers(atoms(name, self._source)) for name in sources)
        rows = [{self._ids[key]: made[0][1] for key, made in offer.items() if key in self._ids} for offer in offers]
        return _matrix(rows, len(self._ids))

    def covers(self, sources: Sequence[str], rows: np.ndarray, columns: np.ndarray) -> Iterator[Cover]:
        """Quickest when equal rows are adjacent."""
        loaded, nothing = -1, Cover(0.0, 0.0, "", "")
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            if row != loaded:
                loaded, words = row, atoms(sources[row], self._source)
                offers = self._offers(words)
            usable = [piece for piece in self._pieces[column] if piece[0] in offers]
            best = self._cover(words, self._atoms[column], usable, offers) if usable else nothing
            # The longest piece may stand for one word and swallow the translations of the others.
            if len(usable) > 2 and best.source_rest and len(usable[0][0]) > 2:
                other = self._cover(words, self._atoms[column], usable[1:], offers)
                best = other if other.source * other.target > best.source * best.target else best
            yield best

    def _cover(self, words: Atoms, target: Atoms, pieces: list[tuple[str, int]], offers: Offers) -> Cover:
        used = covered = 0
        source_worth, target_worth, links = 0.0, 0.0, []
        for key, span in pieces:
            for mask, worth in () if span & covered else offers[key]:
                if not mask & used:
                    used, covered = used | mask, covered | span
                    links.append(Link(span, mask, key))
                    source_worth += worth * mask.bit_count()
                    target_worth += worth * span.bit_count()
                    break
        source_rest, target_rest = _rest(words, used, self._source), _rest(target, covered, self._target)
        if is_designator(target_rest, self._target) or (
            target_rest in self._target.stop_words and _is_inside(covered, target)
        ):
            target_worth, target_rest = target_worth + len(target_rest), ""
        shares = source_worth / len(words.keys), target_worth / len(target.keys)
        return Cover(*shares, source_rest, target_rest, tuple(sorted(links)))


def _is_inside(covered: int, name: Atoms) -> bool:
    """Tell whether both ends of a name are covered, so that a function word which is left only joins its parts."""
    return bool(covered & 1 and covered >> len(name.keys) - 1)


def _rest(name: Atoms, used: int, language: Language) -> str:
    return (" " if language.spaced else "").join(atom for i, atom in enumerate(name.written) if not used >> i & 1)


def _matrix(rows: list[dict[int, float]], width: int) -> sparse.csr_array:
    offsets = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column in row], dtype=np.int32)
    values = np.array([value for row in rows for value in row.values()], dtype=np.float64)
    return sparse.csr_array((values, columns, offsets), shape=(len(rows), width))
