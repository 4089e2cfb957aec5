"""A user's edits of lexicon.tsv, as decisions."""

from collections.abc import Sequence

import pyarrow as pa

from crossnym.errors import InputError
from crossnym.output.lexicon_text import Pair, one_line
from crossnym.readers.decisions import TYPES, Review

_FEW_ROWS = 20


def edits(saved: Sequence[Pair], written: pa.Table, path: str) -> Review:
    """Compare the rows that were `saved` at `path` with those that the run had `written`.

    A row that is gone is rejected, a new one is added, and a changed one is both. A changed type is a correction.
    """
    rows = written.select(["source", "target", "type"]).to_pylist()
    before = {(one_line(row["source"]), one_line(row["target"])): row for row in rows}
    after = {(pair.source, pair.target): pair for pair in saved}
    review = Review({(row["source"], row["target"]): False for pair, row in before.items() if pair not in after})
    if len(review) > max(_FEW_ROWS, len(before) / 2):
        raise InputError(
            f"{path}: lacks {len(review):,} of the {len(before):,} rows that the run wrote, which is too many to take "
            "for rejections. If it was filtered or cut short, move it out of the folder. "
            "To reject so many pairs, list them in a file of decisions."
        )
    types = {row["source"]: row["type"] for row in rows}
    for key, pair in after.items():
        row = before.get(key)
        if row is None:
            review.verdicts[pair.source.strip(), pair.target.strip()] = True
        was = row["type"] if row else types.get(pair.source, "ANY")
        if pair.type.upper() in TYPES and pair.type.upper() != was and (row or pair.type != "ANY"):
            review.types[row["source"] if row else pair.source.strip()] = pair.type.upper()
    return review
