"""The passes over a corpus that lead from tagged documents to names. Each adds up over any split of the corpus."""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
import pyarrow as pa

from crossnym.kernels.trie import Trie
from crossnym.models.anatomy import is_acronym, name_key
from crossnym.models.names.base import LONGEST_NAME, VOUCHED, Finder, Occurrences, Verdict
from crossnym.models.names.tokens import Spans, Tokens, decoded

_BUCKETS = 8
"""Neighbours are counted by their hash, which shows a dominant one in a fixed space."""
_SUMS = Occurrences._fields[:-2]
SURVEY_WIDTH = len(_SUMS) + 2 * _BUCKETS
_HELD_CHARACTERS = 1 << 23


def proposals(finder: Finder, batches: Iterable[Tokens]) -> Iterator[tuple[list[str], np.ndarray]]:
    """Yield proposed strings with their counts, combined over as many batches as memory allows."""
    held: list[pa.Array] = []

    def counted() -> tuple[list[str], np.ndarray]:
        strings, counts = pa.chunked_array(held).value_counts().flatten()
        held.clear()
        return decoded(strings), counts.to_numpy()

    for tokens in batches:
        found = [spans.where(~tokens.given[spans.first]) for spans in finder.propose(tokens)]
        spans = Spans.union([tokens.mentions, *found])
        held.append(tokens.strings(spans.where(tokens.ends[spans.last] - tokens.starts[spans.first] <= LONGEST_NAME)))
        if sum(strings.nbytes for strings in held) > 4 * _HELD_CHARACTERS:
            yield counted()
    if held:
        yield counted()


def survey(finder: Finder, candidates: Sequence[str], batches: Iterable[Tokens]) -> np.ndarray:
    """Count what is seen at every occurrence of every candidate: a column each, whatever the other candidates are."""
    trie = Trie(candidates)
    sums = np.zeros((SURVEY_WIDTH, len(candidates)), np.int32)
    lower_case = {name.lower(): at for at, name in enumerate(candidates, 1) if name != name.lower()}
    lower_counts = np.zeros(len(candidates) + 1, np.int64)

    def lower_place(word: str) -> int:
        return lower_case.get(word, 0)

    for tokens in batches:
        first, last, found = trie.find(tokens.codes, tokens.starts, tokens.ends)
        spans = Spans(first, last)
        types, given = tokens.types(spans), tokens.given[first]
        kinds = {"seen": ~given | (types >= 0), "per": types == 0, "loc": types == 1, "org": types == 2}
        kinds |= {kind: holds & ~given for kind, holds in finder.observe(tokens, spans).items()}
        kinds |= {"given": given & (types >= 0), "uninflected": kinds["seen"]}
        for side, (kind, beside) in enumerate((("same_before", first - 1), ("same_after", last + 1))):
            if (holds := kinds.pop(kind, None)) is not None:
                rows = len(_SUMS) + side * _BUCKETS + tokens.each(_bucket)[beside[holds]]
                np.add.at(sums.reshape(-1), rows * np.int64(len(candidates)) + found[holds], np.int32(1))
        for kind, holds in kinds.items():
            np.add.at(sums[_SUMS.index(kind)], found[holds], np.int32(1))
        np.add.at(lower_counts, tokens.each(lower_place), 1)
    lower_counts[0] = 0  # all other words
    sums[_SUMS.index("lower")] = lower_counts[
        [lower_place(name.lower()) * (name != name.lower()) for name in candidates]
    ]
    return sums


def columns(sums: np.ndarray) -> dict[str, np.ndarray]:
    """Turn a survey into a column for each field of `Occurrences`."""
    dominant = sums[len(_SUMS) :].reshape(2, _BUCKETS, sums.shape[1]).max(axis=1)
    return dict(zip(Occurrences._fields, [*sums[: len(_SUMS)], *dominant], strict=True))


class _Surveyed(Mapping[str, Occurrences]):
    """Makes each `Occurrences` when it is asked for, since there may be millions."""

    def __init__(self, candidates: Sequence[str], counted: Mapping[str, np.ndarray]) -> None:
        self._places = {name: at for at, name in enumerate(candidates)}
        self._rows = np.column_stack([counted[field] for field in Occurrences._fields])

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __getitem__(self, name: str) -> Occurrences:
        return tuple.__new__(Occurrences, self._rows[self._places[name]].tolist())

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self._places else default


def settle(finder: Finder, candidates: Sequence[str], counted: Mapping[str, np.ndarray]) -> list[Verdict]:
    """Judge a survey's `columns`, and return the names in the order of their spellings.

    What the user has marked is a name without more ado.
    """
    seen = _Surveyed(candidates, counted)
    given = ((name, seen[name]) for name in compress(candidates, counted["given"].tolist()))
    verdicts = {verdict.spelling or verdict.name: verdict for verdict in finder.judge(seen)}
    verdicts |= {name: Verdict(name, 1.0, (e.per, e.loc, e.org)) for name, e in given}
    return [verdicts[spelling] for spelling in sorted(verdicts)]


def vouched_for(finder: Finder, surveyed: Iterable[dict[str, Any]], settled: Sequence[Verdict]) -> list[Verdict]:
    """Describe names that are too rare to be judged, unless they respell a settled one or are ordinary words here."""
    taken, verdicts = {name_key(verdict.name, finder.language) for verdict in settled}, []
    for row in surveyed:
        name, seen = row["name"], Occurrences(*(row[field] for field in Occurrences._fields))
        if (key := name_key(name, finder.language)) not in taken and (seen.lower <= seen.seen or is_acronym(name)):
            verdicts.append(finder.presume(name, seen)._replace(confidence=VOUCHED))
            taken.add(key)
    return verdicts


def _bucket(word: str) -> int:
    return zlib.crc32(word.encode()) % _BUCKETS
