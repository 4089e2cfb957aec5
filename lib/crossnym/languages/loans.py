"""What tells the ranker that a name is spelled as foreign ones are, in a language that spells them in its own way."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np


def loan_shapes(shares: Sequence[float]) -> "dict[str, np.ndarray]":
    """Take the share of each name's characters that are typical of loan words."""
    import numpy as np

    found = np.array(shares, np.float32)
    return {"is spelled as a loan": found, "has no sign of a loan": found == 0}
