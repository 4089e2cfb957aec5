"""How the corpus itself spells its names: in another script than reading gave them, or inflected."""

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


def inflected_forms(batch: pa.RecordBatch, names: list[str]) -> Columns:
    """Count the mentions that are not spelled as their names: by `row`, `form` and `times`."""
    ids, starts, ends = (Ragged.of(batch[column]) for column in ("mention_name", "mention_start", "mention_end"))
    texts = batch["text"].to_pylist()
    mentions = zip(*(own.tolist() for own in (ids.values, ids.rows(), starts.values, ends.values)), strict=True)
    counts = Counter((name, texts[row][start:end]) for name, row, start, end in mentions)
    forms = [(name, form) for name, form in counts if form != names[name]]
    return {
        "row": [row for row, _ in forms],
        "form": [own for _, own in forms],
        "times": [counts[own] for own in forms],
    }


def commonest_forms(counted: pa.Table) -> dict[int, list[str]]:
    sums = counted.group_by(["row", "form"]).aggregate([("times", "sum")])
    found: dict[int, list[str]] = {}
    for own in sums.sort_by([("times_sum", "descending"), ("form", "ascending")]).to_pylist():
        found.setdefault(own["row"], []).append(own["form"])
    return found


def commonest_spellings(counted: pa.Table, mentions: np.ndarray) -> dict[int, str]:
    """Return the names whose commonest spelling is not the name itself, which wins a tie."""
    sums = counted.group_by(["row", "written"]).aggregate([("times", "sum")])
    unchanged = mentions - np.bincount(sums["row"].to_numpy(), sums["times_sum"].to_numpy(), len(mentions))
    rarest_first = sums.sort_by([("times_sum", "ascending"), ("written", "descending")]).to_pylist()
    return {own["row"]: own["written"] for own in rarest_first if own["times_sum"] > unchanged[own["row"]]}
