"""What is known of pairs before the corpora are compared: the dictionary's names, and spellings in brackets."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from crossnym.kernels.topk import Cells
from crossnym.methods.fused.candidates.by_brackets import Attestations
from crossnym.methods.fused.candidates.by_dictionary import Entries
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.anatomy import core


@dataclass(frozen=True)
class KnownPairs:
    """Sources × targets matrices, and each name's own totals."""

    dictionary: sparse.csr_array
    dictionary_near: sparse.csr_array
    """The dictionary lists the pair in another order, or with more words, such as Sea, a given name or 市."""
    dictionary_word: sparse.csr_array
    """It has the pair as ordinary words."""
    mined: sparse.csr_array
    """The pairs that aligned articles have suggested, where the run learns its own dictionary."""
    brackets: dict[str, sparse.csr_array]
    """By `brackets.KINDS`."""
    source_brackets: np.ndarray
    target_brackets: np.ndarray
    source_listed: np.ndarray
    target_listed: np.ndarray
    target_ordinary: np.ndarray
    """Whether the dictionary has the target as an ordinary word."""

    @classmethod
    def of(
        cls, entries: Entries, found: Attestations, mined: Cells, source: Inventory, target: Inventory
    ) -> "KnownPairs":
        shape, by_core = (len(source), len(target)), defaultdict(list)
        listed, near = dict[tuple[int, int], int](), dict[tuple[int, int], int]()
        for j, plain in enumerate(target.cores):
            by_core[plain].append(j)
        source_listed, target_listed = np.zeros(len(source), bool), np.zeros(len(target), bool)
        renderings = {rendering for _, rendering in entries.index.names}
        target_listed[[j for rendering in renderings for j in target.spelled(rendering)]] = True
        for i, rendering, is_exact in entries.listed:
            near.update({(i, j): 1 for j in by_core.get(core(rendering, target.language), ())})
            if is_exact:
                listed.update({(i, j): 1 for j in target.spelled(rendering)})
                source_listed[i] = True
        listed |= {(i, j): 1 for i, letters in entries.lettered for j in target.spelled(letters)}
        words = {(i, j): 1 for i, word in entries.ordinary for j in target.spelled(word)}
        return cls(
            pair_matrix(listed, shape),
            pair_matrix(near, shape),
            pair_matrix(words, shape),
            sparse.csr_array((mined[2], mined[:2]), shape=shape),
            {kind: pair_matrix(counts, shape) for kind, counts in found.pairs.items()},
            found.of_source,
            found.of_target,
            source_listed,
            target_listed,
            np.array([name in entries.index.ordinary for name in target.names], bool),
        )

    def proposals(self) -> sparse.csr_array:
        """Rank what is known, so that a source with many brackets loses none of its entries to them."""
        ranked = (
            1e6 * self.dictionary
            + self.dictionary_near
            + self.mined
            + 0.2 * self.dictionary_word
            + 0.1 * self.brackets["bracket_longer"].sign()
        )
        return ranked + sum(self.brackets[kind] for kind in ("bracket", "bracket_edge", "bracket_gloss"))


def pair_matrix(values: Mapping[tuple[int, int], float], shape: tuple[int, int]) -> sparse.csr_array:
    rows, columns = np.array(list(values), dtype=np.int32).reshape(-1, 2).T
    matrix = sparse.csr_array((np.array(list(values.values()), dtype=np.float64), (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix
