"""The likeliest targets of a name by sound, found by a beam search down a trie of the targets' romanisations."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import entr

from crossnym.kernels.jit import compiled
from crossnym.kernels.pairs import pairs_of
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.topk import Cells, nth_smallest
from crossnym.models.transliteration.emissions import Characters, characters_of
from crossnym.models.transliteration.lattice import EXTRA_LETTER, LONGEST_NAME
from crossnym.models.transliteration.letters import CHUNK_BITS, LONGEST_CHUNK, Letters

if TYPE_CHECKING:
    from crossnym.models.transliteration.model import TransliterationModel

_BEAM = 40  # states at each letter, unless more targets than that are asked for
_BEAM_IN_AN_ALPHABET = 160
"""Before the last letter, if the targets have few sounds. One of those says so little that many states look alike."""
_FEW_SOUNDS = 32  # their perplexity
_BEAM_RATIO = 1e-6
_RAREST_SPELLING = 3e-5
_NOISE = 1e-3
_FEW_CHILDREN = 3  # of a node, up to which stray letters are forgiven
_SILENT_ENDING = 0.02
_MOST_WAITING = 8192
_SOURCES_AT_ONCE = 4096


class SoundTree(NamedTuple):
    """Nodes in breadth-first order: node i has the children `children[i]:children[i + 1]`."""

    children: np.ndarray
    sounds: np.ndarray
    names: Ragged
    """The targets that end at each node."""
    promise: np.ndarray
    """What each node's score is worth in the beam while letters remain, before a silent ending, and at the end."""


class ChunkSounds(NamedTuple):
    """For each of the sorted `chunks`, the sounds that it can spell and p(chunk | sound)."""

    chunks: np.ndarray
    offsets: np.ndarray
    sounds: np.ndarray
    shares: np.ndarray


class SoundIndex:
    """A search costs the same however many targets there are, and never depends on the other sources."""

    def __init__(self, model: "TransliterationModel", targets: Sequence[str]) -> None:
        self._model = model
        self._name_order = np.argsort(np.array(sorted(range(len(targets)), key=targets.__getitem__), np.int64))
        self._characters = characters = characters_of(targets, model.target)
        sounds = np.searchsorted(np.unique(characters.sounds), characters.sounds)
        self._beam = (
            _BEAM_IN_AN_ALPHABET if entr(np.bincount(sounds) / len(sounds)).sum() < np.log(_FEW_SOUNDS) else _BEAM
        )
        self._trie = _trie(characters.offsets, sounds)
        self._spellings = _spellings(model, characters, sounds)

    def nearest(self, sources: Sequence[str], k: int, both_orders: bool = True) -> Cells:
        """Return up to k targets for each source, by their places, and the `log_ratio` of each pair."""
        found = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
        for start in range(0, len(sources), _SOURCES_AT_ONCE):
            orders = self._model.read_sources(sources[start : start + _SOURCES_AT_ONCE])
            widths = max(k, self._beam), max(k, _BEAM)
            reached = [_search(letters, self._trie, self._spellings, *widths) for letters in orders[: 1 + both_orders]]
            rows, cols = pairs_of(np.unique(np.concatenate(reached)))
            targets, places = np.unique(cols, return_inverse=True)
            origins = self._model.origins(self._characters.take(targets))
            scores = self._model.log_ratio_of_read(orders, origins, rows, places)
            order = np.lexsort((self._name_order[cols], -scores, rows))
            best = order[np.arange(len(rows)) - np.searchsorted(rows, rows) < k]
            found.append((rows[best] + start, cols[best], scores[best]))
        return Cells(*map(np.concatenate, zip(*found, strict=True)))


def _trie(offsets: np.ndarray, sounds: np.ndarray) -> SoundTree:
    lengths = np.diff(offsets)
    nodes, edges, size = np.zeros(len(lengths), np.int64), [np.empty(0, np.int64)], 1
    passed = [nodes[lengths > 0]]
    for depth in range(min(lengths.max(initial=0), LONGEST_NAME)):
        longer = np.flatnonzero(lengths > depth)
        level, places = np.unique(nodes[longer] << CHUNK_BITS | sounds[offsets[longer] + depth], return_inverse=True)
        nodes[longer] = size + places
        edges.append(level)
        passed.append(nodes[lengths > depth + 1])
        size += len(level)
    parents, labels = np.divmod(np.concatenate(edges), 1 << CHUNK_BITS)
    names = Ragged(offsets_of(np.bincount(nodes, minlength=size)), np.argsort(nodes, kind="stable"))
    below, is_name = np.bincount(np.concatenate(passed), minlength=size), np.diff(names.offsets) > 0
    promise = np.stack([below, np.where(is_name, 1, _SILENT_ENDING), is_name])
    return SoundTree(1 + offsets_of(np.bincount(parents, minlength=size)), np.append(0, labels), names, promise)


def _spellings(model: "TransliterationModel", characters: Characters, sounds: np.ndarray) -> ChunkSounds:
    """Average each character over its contexts, and let a sound be spelled as well as its best character is."""
    _, examples, contexts = np.unique(characters.contexts, return_index=True, return_inverse=True)
    distinct = Characters(np.arange(len(examples) + 1), *(own[examples] for own in characters[1:]))
    uses = np.bincount(contexts), np.bincount(contexts, characters.may_be_native())
    _, first, places = np.unique(distinct.points, return_index=True, return_inverse=True)
    emissions, counts, sounds = model.emissions, np.bincount(places, uses[0]), sounds[examples]
    origins = [(units, own / counts[places]) for (units, *_), own in zip(model.origins(distinct), uses, strict=False)]
    weights = np.concatenate([(units.weights[:, :3] * shares[:, None]).ravel() for units, shares in origins])
    cells = np.tile(np.repeat(places, 3), len(origins)), np.concatenate([units.rows.ravel() for units, _ in origins])
    mixed = sparse.csr_array((weights, cells), shape=(len(counts), emissions.matrix.shape[0])) @ emissions.matrix
    mixed = mixed.tocoo()
    kept = np.flatnonzero(mixed.data >= _RAREST_SPELLING)
    keys, entries = np.unique(
        emissions.chunks[mixed.col[kept]] << CHUNK_BITS | sounds[first][mixed.row[kept]], return_inverse=True
    )
    shares = np.zeros(len(keys))
    np.maximum.at(shares, entries, mixed.data[kept])
    chunks, sizes = np.unique(keys >> CHUNK_BITS, return_counts=True)
    return ChunkSounds(chunks, offsets_of(sizes), keys % (1 << CHUNK_BITS), shares)


@compiled
def _search(letters: Letters, trie: SoundTree, spellings: ChunkSounds, width: int, last_width: int) -> np.ndarray:
    """Return the `pair_keys` of the targets whose nodes are in the beam after a source's last letter."""
    starts, codes, gains, _ = letters
    children, node_sounds, (name_offsets, names), promise = trie
    chunks, offsets, sounds, shares = spellings
    nodes = np.empty((LONGEST_NAME + 1, _MOST_WAITING), np.int64)
    scores = np.empty((LONGEST_NAME + 1, _MOST_WAITING))
    waiting, best = np.zeros(LONGEST_NAME + 1, np.int64), np.zeros(LONGEST_NAME + 1)
    merged, weights = np.zeros(len(node_sounds)), np.zeros((node_sounds.max() + 1, LONGEST_CHUNK + 2))
    fits = np.zeros((len(weights), 2), np.bool_)
    found = [np.int64(0)][:0]
    for source in range(len(starts) - 1):
        start, n = starts[source], starts[source + 1] - starts[source]
        if not 0 < n <= LONGEST_NAME:
            continue
        waiting[:], best[:] = 0, 0.0
        nodes[0, 0], scores[0, 0], waiting[0] = 0, 1.0, 1
        for i in range(n + 1):
            if waiting[i] == 0:
                continue
            weights[:], fits[:], chunk, gain, longest = 0.0, False, 0, 1.0, min(LONGEST_CHUNK, n - i)
            for length in range(longest + 1):
                if length:
                    chunk |= int(codes[start + i + length - 1]) << 5 * (length - 1)
                    gain *= gains[start + i + length - 1]
                place = np.searchsorted(chunks, chunk)
                if place < len(chunks) and chunks[place] == chunk:
                    for entry in range(offsets[place], offsets[place + 1]):
                        sound = sounds[entry]
                        weights[sound, length] += shares[entry] * gain
                        weights[sound, length + 1] = weights[sound, length] * EXTRA_LETTER
                        fits[sound, min(length, 1)] = True
            # Silent characters come first, as they add states at the same letter.
            for fewest, most in ((0, 0), (1, longest)):
                worth, room = promise[0 if i < n else 1 + fewest], last_width if i == n and fewest else width
                waiting[i] = _prune(nodes[i], scores[i], waiting[i], worth, best[i] * _BEAM_RATIO, room, merged)
                for state in range(waiting[i]):
                    node, score = nodes[i, state], scores[i, state]
                    # Letters that fit no character are forgiven only where that cannot flood the beam.
                    noise = _NOISE if children[node + 1] - children[node] <= _FEW_CHILDREN else 0.0
                    for child in range(children[node], children[node + 1]):
                        sound = node_sounds[child]
                        if not (noise or fits[sound, fewest]):
                            continue
                        for to in range(i + fewest, i + most + 1):
                            reached = score * (weights[sound, to - i] + noise)
                            merit = reached * promise[0 if to < n else 1, child]
                            if merit > best[to] * _BEAM_RATIO and waiting[to] < _MOST_WAITING:
                                nodes[to, waiting[to]], scores[to, waiting[to]] = child, reached
                                waiting[to] += 1
                                best[to] = max(best[to], merit)
        for node in nodes[n, : waiting[n]]:
            for member in range(name_offsets[node], name_offsets[node + 1]):
                found.append(source << 32 | names[member])
    return np.array(found)


@compiled
def _prune(
    nodes: np.ndarray, scores: np.ndarray, count: int, worth: np.ndarray, least: float, width: int, merged: np.ndarray
) -> int:
    """Add up the states of each node, move the best to the front, and return their number."""
    size = 0
    for state in range(count):
        if scores[state] * worth[nodes[state]] > least:
            if merged[nodes[state]] == 0:
                nodes[size] = nodes[state]
                size += 1
            merged[nodes[state]] += scores[state]
    merits = np.empty(size)
    for state in range(size):
        scores[state], merged[nodes[state]] = merged[nodes[state]], 0.0
        merits[state] = scores[state] * worth[nodes[state]]
    if size <= width:
        return size
    least, kept = nth_smallest(merits.copy(), size - width), 0
    for state in range(size):
        if merits[state] >= least:
            nodes[kept], scores[kept] = nodes[state], scores[state]
            kept += 1
    return kept
