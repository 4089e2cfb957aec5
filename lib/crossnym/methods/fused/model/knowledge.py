"""What is known of pairs before the corpora are compared: the dictionary's names, and spellings in brackets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from crossnym.methods.fused.model.brackets import Bracket, attestations
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.models.dictionary import Dictionary


@dataclass(frozen=True)
class Knowledge:
    """Sources × targets matrices, and each name's own totals."""

    dictionary: sparse.csr_array
    bracket: sparse.csr_array
    bracket_inside: sparse.csr_array
    """The target ends a longer name that stands before the bracket."""
    bracket_longer: sparse.csr_array
    """The bracket holds a longer name of the source."""
    source_brackets: np.ndarray
    target_brackets: np.ndarray
    source_listed: np.ndarray
    target_listed: np.ndarray

    @classmethod
    def of(
        cls, dictionary: Dictionary, brackets: Iterable[Bracket], source: Inventory, target: Inventory
    ) -> "Knowledge":
        shape, listed = (len(source), len(target)), {}
        source_listed, target_listed = np.zeros(len(source), bool), np.zeros(len(target), bool)
        for entry in dictionary.names():
            sources, targets = source.spelled(entry.source), target.spelled(entry.target)
            target_listed[targets] = True
            source_listed[sources if targets else []] = True
            listed.update({(i, j): 1 for i in sources for j in targets})
        found = attestations(brackets, source.names, target.names, (source.language, target.language))
        before, inside, longer = (
            pair_matrix({pair: counts[kind] for pair, counts in found.pairs.items()}, shape) for kind in range(3)
        )
        return cls(
            pair_matrix(listed, shape),
            before,
            inside,
            longer,
            found.of_source,
            found.of_target,
            source_listed,
            target_listed,
        )

    def proposals(self) -> sparse.csr_array:
        return self.dictionary + self.bracket + self.bracket_inside + self.bracket_longer


def pair_matrix(values: Mapping[tuple[int, int], float], shape: tuple[int, int]) -> sparse.csr_array:
    rows, columns = np.array(list(values), dtype=np.int32).reshape(-1, 2).T
    matrix = sparse.csr_array((np.array(list(values.values()), dtype=np.float64), (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix
