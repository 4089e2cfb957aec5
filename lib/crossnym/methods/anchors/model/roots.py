"""Terms compared by what their parts mean: cardi- is 心 in every word. This is no part of the anchor-points paper."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np
from scipy import sparse

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import Language
from crossnym.methods.anchors.model.compounds import affixes_in
from crossnym.models.terms.words import reader
from crossnym.models.word_alignment import translation_table

_ITERATIONS = 5


def root_vectors(
    sources: Sequence[str], targets: Sequence[str], pairs: Iterable[tuple[str, str]], source: Language, target: Language
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return each source's expected and each target's actual counts of target parts.

    IBM Model 1 learns the parts' translations from those dictionary pairs that are built of the targets' parts.
    """
    cut_source, cut_target = _cutter(source), _cutter(target)
    source_ids: dict[str, int] = {}
    target_ids: dict[str, int] = {}
    asked, offered = _numbered(map(cut_source, sources), source_ids), _numbered(map(cut_target, targets), target_ids)
    usable = {(s, parts) for s, t in pairs if (parts := cut_target(t)) and all(part in target_ids for part in parts)}
    lessons = sorted({(parts, t) for s, t in usable if (parts := cut_source(s))})
    left, right = _numbered((s for s, _ in lessons), source_ids), _numbered((t for _, t in lessons), target_ids)
    table = sparse.csr_array((len(source_ids), len(target_ids)))
    if lessons:
        rows, columns, probabilities = translation_table(left, right, _ITERATIONS, 0)
        real = rows <= left.values.max()
        table = sparse.csr_array((probabilities[real], (rows[real], columns[real])), shape=table.shape)
    return asked.counts(len(source_ids)) @ table, offered.counts(len(target_ids))


def _cutter(language: Language) -> Callable[[str], tuple[str, ...]]:
    read = reader(language)
    roots = cache(lambda word: sorted(affixes_in(word, language)) if language.affix_spellings is not None else [])

    def stems_and_affixes(term: str) -> tuple[str, ...]:
        words = read(term)
        return (*words.stems, *(root for word in words.forms for root in roots(word)))

    return lambda term: language.spacing.morphemes(term, stems_and_affixes)


def _numbered(terms: Iterable[tuple[str, ...]], ids: dict[str, int]) -> Ragged:
    rows = [[ids.setdefault(part, len(ids)) for part in parts] for parts in terms]
    values = np.array([part for row in rows for part in row], np.int64)
    return Ragged(offsets_of(np.array([len(row) for row in rows], np.int64)), values)
