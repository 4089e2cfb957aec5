"""Weights of senses under which two contexts that say the same have a cosine of 1."""

from scipy import sparse

from crossnym.kernels.ragged import reweighed
from crossnym.models.senses import Senses


def shared_senses(split: Senses) -> Senses:
    """Give each sense, on both sides, the geometric mean of its two shares.

    Kim et al. weigh the sense (w, t) by p(t | w) on one side and by p(w | t) on the other. The two differ wherever a
    dictionary is many-to-many, so equal contexts point different ways. The mean leaves every dot product as it was,
    and changes only the lengths.
    """
    source_shares, target_shares = (side.sum(axis=0) for side in (split.source, split.target))  # one word a sense
    weights = (source_shares * target_shares) ** 0.5

    def weighed(side: sparse.csr_array) -> sparse.csr_array:
        return reweighed(side, weights[side.indices])

    return Senses(weighed(split.source), weighed(split.target))
