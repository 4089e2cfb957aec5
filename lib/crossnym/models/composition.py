"""Word-by-word translation of names, in any order: University of Michigan, 密歇根大学."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import matrix_of
from crossnym.kernels.strings import Places
from crossnym.kernels.topk import Cells, pruned, top_products
from crossnym.kernels.trie import Trie
from crossnym.languages import Language
from crossnym.languages.components import Atoms
from crossnym.models.anatomy import is_designator
from crossnym.models.phrases import HALF_A_GLOSS, Phrases, atoms, spans

_ABBREVIATED = 0.6
"""What a word is worth when only one character of its translation is there, as in 欧盟."""
_POSTINGS, _POSTINGS_OF_A_CHARACTER = 3000, 100
_LOW_BITS = (1 << 62) - 1
_CELL = np.int32, np.int64, np.float64
_FOR_EACH_PHRASE = 0.6  # added to its share, so that more phrases in common rank higher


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
    links: Sequence[Link] = ()


Entries = Mapping[str, dict[str, float]]
Offers = dict[str, list[tuple[int, float]]]
"""For each target phrase, the source words that it can stand for, as bits, and how well."""


class Translator:
    """Translates by general `words` and by known `names`. A name never explains itself by its own entry."""

    def __init__(self, words: Entries, names: Entries, source: Language, target: Language) -> None:
        self._words, self._names, self.source, self.target = words, names, source, target

    def translations(self) -> list[str]:
        return sorted({key for entries in (self._words, self._names) for keys in entries.values() for key in keys})

    def offers(self, words: Atoms) -> Offers:
        offers: Offers = defaultdict(list)
        whole, proper = (1 << len(words.keys)) - 1, set[str]()
        for key, mask in spans(words.keys, range(len(words.keys)), self.source):
            named = {} if mask == whole else self._names.get(key) or self._as_adjective(key)
            proper.update(named)
            respelled = self._words.get(self.source.respelled(key), {})
            for translation, worth in (respelled | self._words.get(key, {}) | named).items():
                if worth > HALF_A_GLOSS or mask != whole:
                    offers[translation].append((mask, worth))
        if len(words.keys) > 1:
            for translation, made in sorted(offers.items()):
                if len(translation) > 1 and made[0][1] > HALF_A_GLOSS:
                    for character in self.target.compounding.clipped(translation, translation in proper):
                        offers[character].append((made[0][0], _ABBREVIATED))
        return offers

    def _as_adjective(self, key: str) -> dict[str, float]:
        """Find Russia from Russian, or China from Chinese, by changing the ending."""
        stems = (key[:-cut] + ending for cut in (1, 2, 3) for ending in ("", "a", "e", "i") if len(key) - cut > 3)
        return next(filter(None, map(self._names.get, stems)), {})


class PhraseIndex:
    """Finds the targets that are most nearly translations of a name."""

    def __init__(self, translator: Translator, targets: Phrases, size: int) -> None:
        known = translator.translations()
        names, phrases, shares = targets.find(Trie(known))
        once = np.unique(pair_keys(phrases, names), return_index=True)[1]
        cells = phrases[once].astype(np.int32), names[once].astype(np.int32)
        self._translator, self._places = translator, Places(known)
        held = sparse.csr_array((shares[once], cells), shape=(len(known), size))
        is_long = sparse.diags_array(np.array([len(own) > 1 for own in known], np.float64), shape=(len(known),) * 2)
        self.postings = pruned((is_long @ held).tocsr(), _POSTINGS).maximum(pruned(held, _POSTINGS_OF_A_CHARACTER))
        """Phrases × targets: the share of a target that a phrase makes up."""
        self.postings.data += _FOR_EACH_PHRASE

    def nearest(self, sources: Sequence[str], k: int) -> Cells:
        """Return up to k targets for each source. A word counts once for a target, by its longest translation there."""
        queries, masks = self.queries(sources)
        return top_products(queries, self.postings, k, masks)

    def queries(self, sources: Sequence[str]) -> tuple[sparse.csr_array, np.ndarray]:
        """Return sources × phrases, to multiply by `postings`, and the words that each cell translates, as bits."""
        place, rows, cells = cache(self._places.of), [], list[tuple[int, int, float]]()
        for name in sources:
            offers = self._translator.offers(atoms(name, self._translator.source))
            rows.append(len(cells))
            cells += [
                (at, offers[key][0][0] & _LOW_BITS, offers[key][0][1])
                for key in sorted(offers, key=len, reverse=True)
                if (at := place(key)) >= 0
            ]
        columns, masks, worths = (np.array([cell[at] for cell in cells], own) for at, own in enumerate(_CELL))
        return matrix_of(np.array([*rows, len(cells)]), columns, worths, self.postings.shape[0]), masks


class Composer:
    """Measures how far some targets translate names."""

    def __init__(self, translator: Translator, targets: Sequence[str]) -> None:
        self._offers, self._targets = translator.offers, targets
        self._source, self._target = translator.source, translator.target

    def covers(self, sources: Sequence[str], rows: np.ndarray, columns: np.ndarray) -> Iterator[Cover]:
        """Quickest when equal rows are adjacent."""
        loaded, nothing = -1, Cover(0.0, 0.0, "", "")
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            if row != loaded:
                loaded, words = row, atoms(sources[row], self._source)
                offers = self._offers(words)
                initials = {key[:1] for key in offers}
            if not offers:
                yield nothing
                continue
            target = atoms(self._targets[column], self._target)
            starts = [at for at, key in enumerate(target.keys) if key[:1] in initials]
            usable = [piece for piece in spans(target.keys, starts, self._target) if piece[0] in offers]
            best = self._cover(words, target, usable, offers) if usable else nothing
            # The longest piece may stand for one word and swallow the translations of the others.
            if len(usable) > 2 and best.source_rest and len(usable[0][0]) > 2:
                other = self._cover(words, target, usable[1:], offers)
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
    return language.compounding.glue.join(atom for i, atom in enumerate(name.written) if not used >> i & 1)
