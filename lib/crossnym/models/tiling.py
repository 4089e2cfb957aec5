"""Finding, in a text, the stretches that translations of a source's words tile in any order.

A source is tried only at its anchors, and for a fixed number of steps. An anchor is a translation of one of its rarest
words or, where single words are too common, those of two words side by side.
"""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from crossnym.kernels.jit import compiled
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.trie import Trie, code_points
from crossnym.models.composition import Offers
from crossnym.models.names.base import Finder
from crossnym.models.names.tokens import Spans, Tokens

MOST_WORDS = 9
_LEAST_WORTH = 0.66
_LONGEST_GAP = 2  # characters between two tiles
_GAP_COST = 0.12  # for each character
_HEAD_COST = 0.08  # for each tile that comes after the head's
_KIND_WORTH = 0.4  # of a closing word such as 局, where it stands for a word that has no tile
_KIND_COST = 0.05  # of one that is only added
_LONGEST_KIND = 3  # characters
_LEAD = 2  # characters that the segmenter may have joined to a name's start, as in 美国民主党
_MOST_STEPS = 64
_SCANNED = 8  # tiles, which are looked through rather than halved
_SIEVE_WORDS = 32
_COMMON_ANCHOR = 1e-4  # a word's share of the text, from which it is an anchor only as the rarest of several
_COMMONEST_ANCHOR = 2e-3  # the share from which it never is
_JOINED_OF_A_WORD = 4  # translations
_LEAST_JOINED = 0.9  # the worth of each


class Sought(NamedTuple):
    order: Sequence[int]
    """The places of its words, in the order that a rendering mostly has."""
    offers: Offers
    closing: Sequence[int] = ()
    """The places of the words that should come last. A stretch is worth less for each tile after one of theirs."""


class Tiles(NamedTuple):
    """Source i has the tiles `offsets[i]:offsets[i + 1]`."""

    offsets: np.ndarray
    phrases: np.ndarray
    masks: np.ndarray
    worths: np.ndarray
    """As shares of the whole source."""
    word_counts: np.ndarray
    heads: np.ndarray
    """As bits."""
    sieves: np.ndarray
    """A Bloom filter for each source, which tells at a glance that it has no use for most phrases."""
    signs: np.ndarray
    """The bits that each phrase sets in one word of it."""


class Hits(NamedTuple):
    """The phrases in a text: in row 0 by where they start, and in row 1 by where they end."""

    offsets: np.ndarray
    phrases: np.ndarray
    other_ends: np.ndarray


class Tiler(NamedTuple):
    phrases: Trie
    tiles: Tiles
    anchored: Ragged
    """For each phrase, the `pair_keys` of the tiles and sources that are tried where it stands."""

    @classmethod
    def of(cls, sources: Iterable[Sought], shares: Mapping[str, float]) -> "Tiler":
        """Take the sources, and the share of the text that each common word has."""
        ids: dict[str, int] = {}
        rows, orders = array("d"), array("q")
        for i, source in enumerate(sources):
            (offers, anchors), size = _anchored(source, shares), len(source.order)
            orders.extend((size, sum(1 << place for place in source.closing)))
            for phrase in sorted(offers):
                made, number = offers[phrase], ids.setdefault(phrase, len(ids))
                for mask, worth in sorted(dict(sorted(made)).items()) if len(made) > 1 else made:
                    rows.extend((i, number, mask, phrase in anchors, worth * mask.bit_count() / size))
        phrases, table = sorted(ids), np.frombuffer(rows).reshape(-1, 5)
        owners, own, masks, is_anchor = np.ascontiguousarray(table[:, :4].T, np.int32)
        own = np.argsort([ids[phrase] for phrase in phrases]).astype(np.int32)[own]
        counts, heads = np.array(orders).reshape(-1, 2).T.copy()
        sieves = np.zeros((len(counts), _SIEVE_WORDS), np.int64)
        np.bitwise_or.at(sieves, (owners, own % _SIEVE_WORDS), _signs(len(phrases))[own])
        offsets = offsets_of(np.bincount(owners, minlength=len(counts)))
        tiles = Tiles(offsets, own, masks, table[:, 4].copy(), counts, heads, sieves, _signs(len(phrases)))
        tried = np.flatnonzero(is_anchor)
        tried = tried[np.argsort(own[tried], kind="stable")]
        by_phrase = offsets_of(np.bincount(own[tried], minlength=len(phrases)))
        return cls(Trie(phrases), tiles, Ragged(by_phrase, pair_keys(tried, owners[tried])))

    def tiled(self, tokens: Tokens, reader: Finder) -> tuple[np.ndarray, Spans, np.ndarray]:
        """Return sources, their stretches of two words or more, and the worth of each."""
        language, kind_words = reader.language, reader.kind_words(tokens)
        size = len(tokens.codes)
        opening, closing, kind_end = (np.full(size + 1, -1) for _ in range(3))
        opening[tokens.starts] = closing[tokens.ends] = np.arange(len(tokens.starts))
        long = np.flatnonzero(tokens.ends - tokens.starts > 2 * _LEAD)
        opening[tokens.starts[long] + _LEAD] = long
        kinds = kind_words > 0
        short = kinds & (tokens.ends - tokens.starts <= _LONGEST_KIND)
        kind_end[tokens.starts[short]], kind_end[(tokens.ends - kind_words)[kinds]] = (
            tokens.ends[short],
            tokens.ends[kinds],
        )
        return self.search(tokens.codes, opening, closing, kind_end, _may_be_skipped(tokens, language.spacing.gap))

    def search(
        self, codes: np.ndarray, opening: np.ndarray, closing: np.ndarray, kind_end: np.ndarray, skippable: np.ndarray
    ) -> tuple[np.ndarray, Spans, np.ndarray]:
        """For each place in a text, take the token that begins there, that which ends, and where a head word does."""
        places = np.arange(len(codes) + 1)
        starts, lasts, phrases = self.phrases.find(codes, places[:-1], places[1:])
        by_end = np.argsort(lasts, kind="stable")
        offsets = [offsets_of(np.bincount(edges, minlength=len(places))) for edges in (starts, lasts + 1)]
        hits = Hits(np.stack(offsets), np.stack([phrases, phrases[by_end]]), np.stack([lasts + 1, starts[by_end]]))
        found = _tile(hits, self.tiles, self.anchored, opening, closing, kind_end, skippable)
        return found[:, 0], Spans(found[:, 1], found[:, 2]), found[:, 3] / 100


def _signs(count: int) -> np.ndarray:
    return np.bitwise_or.reduce(1 << np.random.default_rng(0).integers(63, size=(3, count)))


def _anchored(source: Sought, shares: Mapping[str, float]) -> tuple[Offers, set[str]]:
    """Return a source's offers, with joined ones added, and which of them are anchors."""
    order, offers, _ = source
    rarest = _of_rarest_words(len(order), offers, shares)

    def best(word: int) -> list[tuple[float, str]]:
        own = ((worth, phrase) for phrase, made in offers.items() for mask, worth in made if mask == 1 << word)
        usable = {found for found in own if found[0] >= _LEAST_JOINED and not (rarest and len(found[1]) > 1)}
        return sorted(usable, key=lambda found: (-found[0], found[1]))[:_JOINED_OF_A_WORD]

    joined: Offers = {}
    for first, second in pairwise(order if offers else ()):
        for (worth, left), (other, right) in product(best(first), best(second)):
            made = joined.setdefault(left + right, list(offers.get(left + right, ())))
            made.append((1 << first | 1 << second, (worth + other) / 2))
    return offers | joined, rarest | joined.keys()


def _of_rarest_words(words: int, offers: Offers, shares: Mapping[str, float]) -> set[str]:
    """Return the translations of the rarest word, and of the next, in case the rarest is rendered in another way."""
    of_word = [{p for p, own in offers.items() if len(p) > 1 and any(m >> w & 1 for m, _ in own)} for w in range(words)]
    ranked = sorted((sum(shares.get(phrase, 0) for phrase in sorted(own)), sorted(own)) for own in of_word if own)
    limits = (_COMMONEST_ANCHOR if words > 1 else _COMMON_ANCHOR, _COMMON_ANCHOR)
    rarest = [phrases for (share, phrases), limit in zip(ranked, limits, strict=False) if share < limit]
    return {phrase for phrases in rarest for phrase in phrases}


def _may_be_skipped(tokens: Tokens, gap: str) -> np.ndarray:
    """Mark the characters of words, and the marks that join words."""
    steps = np.zeros(len(tokens.codes) + 1, np.int8)
    inner = tokens.each(_is_inner) > 0
    steps[tokens.starts[inner]] += 1
    steps[tokens.ends[inner]] -= 1
    return (np.cumsum(steps) > 0) | np.isin(np.append(tokens.codes, 0), code_points(gap))


def _is_inner(token: str) -> bool:
    return token.isalpha() or token in "·・-"


@compiled
def _nearby(hits: Hits, skippable: np.ndarray, edge: int, left: int, found: np.ndarray, size: int) -> int:
    """Add to `found` the hits that may be the next tile on one side of an edge."""
    at = hits[0]
    for gap in range(_LONGEST_GAP + 1):
        place = edge - gap if left else edge + gap
        if gap and not skippable[place if left else place - 1]:
            break
        for hit in range(at[left, place], at[left, place + 1]):
            found[size, 0] = hit
            size += 1
    return size


@compiled
def _tile(
    hits: Hits,
    tiles: Tiles,
    anchored: Ragged,
    opening: np.ndarray,
    closing: np.ndarray,
    kind_end: np.ndarray,
    skippable: np.ndarray,
) -> np.ndarray:
    """Grow each anchor to the right and then to the left. Return source, first and last token, and worth in percent."""
    offsets, phrases, masks, worths, word_counts, heads, sieves, signs = tiles
    at, beside, reach = hits
    tried_offsets, tried = anchored
    states = np.zeros((_MOST_STEPS, 4), np.int64)  # start, end, the words used, and whether leftwards
    values, found = np.zeros(_MOST_STEPS), [np.int64(0)][:0]
    probes = np.zeros((2 * (_LONGEST_GAP + 1) * max(np.diff(at[0]).max(), np.diff(at[1]).max()), 2), np.int64)
    for origin in range(len(opening) - 1):
        for hit in range(at[0, origin], at[0, origin + 1]):
            entries = range(tried_offsets[beside[0, hit]], tried_offsets[beside[0, hit] + 1])
            if not len(entries):
                continue
            # Most sources that are tried here have no tile beside the anchor, and the same few probes show that.
            count = on_the_left = _nearby(hits, skippable, origin, 1, probes, 0)
            if opening[origin] >= 0:
                count = _nearby(hits, skippable, reach[0, hit], 0, probes, count)
            for probe in range(count):
                phrase = beside[1 if probe < on_the_left else 0, probes[probe, 0]]
                probes[probe, 0], probes[probe, 1] = phrase % _SIEVE_WORDS, signs[phrase]
            is_closed = kind_end[reach[0, hit]] >= 0
            for entry in entries:
                tile, source = tried[entry] >> 32, tried[entry] & 0xFFFFFFFF
                may_fit = False
                for probe in range(count):
                    may_fit |= sieves[source, probes[probe, 0]] & probes[probe, 1] == probes[probe, 1]
                if not (may_fit or (opening[origin] >= 0 and (is_closed or masks[tile] & masks[tile] - 1))):
                    continue
                words, size, done = word_counts[source], 1, 0
                states[0, 0], states[0, 1], states[0, 2], states[0, 3] = origin, reach[0, hit], masks[tile], 0
                values[0] = worths[tile]
                while done < size:
                    start, end, used, leftwards = states[done, 0], states[done, 1], states[done, 2], states[done, 3]
                    value, is_whole = values[done], used == (1 << words) - 1
                    done += 1
                    if opening[start] >= 0:
                        closed = value + (-_KIND_COST if is_whole else _KIND_WORTH / words)
                        for last, worth in ((end if used & used - 1 else -1, value), (kind_end[end], closed)):
                            if last >= 0 and closing[last] >= 0 and worth >= _LEAST_WORTH:
                                found.extend((source, opening[start], closing[last], np.int64(round(100 * worth))))
                    for left in range(2 if is_whole else leftwards, 2):
                        for gap in range(_LONGEST_GAP + 1):
                            edge = start - gap if left else end + gap
                            if gap and not skippable[edge if left else edge - 1]:
                                break
                            for other in range(at[left, edge], at[left, edge + 1]):
                                phrase = beside[left, other]
                                if sieves[source, phrase & _SIEVE_WORDS - 1] & signs[phrase] != signs[phrase]:
                                    continue
                                low, high = offsets[source], offsets[source + 1]
                                while high - low > _SCANNED:  # a source's tiles are in the order of their phrases
                                    middle = (low + high) >> 1
                                    low, high = (middle, high) if phrases[middle] < phrase else (low, middle)
                                for tile in range(low, offsets[source + 1]):
                                    if phrases[tile] > phrase:
                                        break
                                    if phrases[tile] == phrase and not masks[tile] & used and size < _MOST_STEPS:
                                        states[size, 0] = reach[left, other] if left else start
                                        states[size, 1] = end if left else reach[left, other]
                                        states[size, 2], states[size, 3] = used | masks[tile], left
                                        passed = (masks[tile] if left else used) & heads[source] > 0
                                        values[size] = value + worths[tile] - _GAP_COST * gap - _HEAD_COST * passed
                                        size += 1
    return np.array(found).reshape(-1, 4)
