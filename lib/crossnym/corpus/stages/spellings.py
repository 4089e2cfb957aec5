"""How the corpus itself spells its names, where reading converted it to another script."""

from collections import Counter

import numpy as np
import pyarrow as pa

from crossnym.engine.frames import Columns
from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.trie import code_points


def spellings(batch: pa.RecordBatch) -> Columns:
    """Count the mentions that the input has in other characters: by `row` (the name's id), `written` and `times`."""
    converted = batch.filter(batch["written"].is_valid())
    ids, starts, ends = (Ragged.of(converted[column]) for column in ("mention_name", "mention_start", "mention_end"))
    texts = converted["text"].to_pylist()
    plain, changed = (code_points("".join(own)) for own in (texts, converted["written"].to_pylist()))
    is_changed = changed != ord(" ")
    original = np.where(is_changed, changed, plain).astype("<u4").tobytes().decode("utf-32-le")
    origins = offsets_of(np.array(list(map(len, texts)), np.int64))[ids.rows()]
    first, last, before = origins + starts.values, origins + ends.values, offsets_of(is_changed)
    differs = before[last] > before[first]
    written = map(original.__getitem__, map(slice, first[differs].tolist(), last[differs].tolist()))
    counts = Counter(zip(ids.values[differs].tolist(), written, strict=True))
    return {"row": [row for row, _ in counts], "written": [own for _, own in counts], "times": list(counts.values())}


def commonest_spellings(counted: pa.Table, mentions: np.ndarray) -> dict[int, str]:
    """Return the names whose commonest spelling is not the name itself, which wins a tie."""
    sums = counted.group_by(["row", "written"]).aggregate([("times", "sum")])
    unchanged = mentions - np.bincount(sums["row"].to_numpy(), sums["times_sum"].to_numpy(), len(mentions))
    rarest_first = sums.sort_by([("times_sum", "ascending"), ("written", "descending")]).to_pylist()
    return {own["row"]: own["written"] for own in rarest_first if own["times_sum"] > unchanged[own["row"]]}
