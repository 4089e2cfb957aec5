"""The lexical units of one corpus: its terms, which are to be matched, and all that may stand in their contexts."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa

FRAGMENT_SHARE = 0.8
"""A phrase is a fragment, and no term, if more than this share of its occurrences are inside one longer phrase."""


class Units(NamedTuple):
    """In the order of their keys. `table` has `key`, `name`, `type` and `count`."""

    table: pa.Table
    terms: np.ndarray

    def ids(self) -> dict[str, int]:
        return {key: at for at, key in enumerate(self.table["key"].to_pylist())}


def frequent_terms(phrases: pa.Table, min_count: int, max_terms: int) -> dict[str, str]:
    """Return the key and commonest form of the phrases that are frequent, stand alone somewhere and are no fragment."""
    rows = phrases.sort_by([("count", "descending"), ("key", "ascending")]).to_pylist()
    inside_one: dict[str, int] = defaultdict(int)
    for row in rows:
        for part in (row["all_but_first"], row["all_but_last"]):
            inside_one[part] = max(inside_one[part], row["count"])
    terms = [
        (row["key"], row["form"])
        for row in rows
        if row["count"] >= min_count and row["alone"] and inside_one[row["key"]] <= FRAGMENT_SHARE * row["count"]
    ]
    return dict(terms[:max_terms])


def units_of(counts: pa.Table, forms: Mapping[str, str], terms: Mapping[str, str]) -> Units:
    """Name the counted keys. A key that is no term keeps the form in `forms`, or else itself."""
    counts = counts.sort_by("key")
    keys = counts["key"].to_pylist()
    names = pa.array([terms.get(key) or forms.get(key, key) for key in keys], pa.string())
    table = counts.append_column("name", names).append_column("type", pa.repeat("ANY", len(keys)))
    return Units(table, np.flatnonzero([key in terms for key in keys]))
