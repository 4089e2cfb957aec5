"""How the corpus itself writes its names: in another script than reading gave them, inflected, and in which outlets."""

from collections import Counter

import numpy as np
import pyarrow as pa

from crossnym.engine.frames import Columns
from crossnym.kernels.pairs import pair_keys, pairs_of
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


def outlets(batch: pa.RecordBatch) -> Columns:
    """Count each name's mentions by `row`, `outlet` and `times`."""
    named = batch.filter(batch["outlet"].is_valid())
    ids, own = Ragged.of(named["mention_name"]), named["outlet"].dictionary_encode()
    keys, times = np.unique(pair_keys(ids.values, own.indices.to_numpy()[ids.rows()]), return_counts=True)
    rows, places = pairs_of(keys)
    return {"row": rows, "outlet": own.dictionary.take(places), "times": times}


def commonest(counted: pa.Table, kind: str) -> dict[int, list[tuple[str, int]]]:
    """Add up the counts of one kind, such as `form`, and list each name's with the commonest first."""
    sums = counted.filter(counted[kind].is_valid()).group_by(["row", kind]).aggregate([("times", "sum")])
    ordered = sums.sort_by([("times_sum", "descending"), (kind, "ascending")])
    found: dict[int, list[tuple[str, int]]] = {}
    for row, own, times in zip(*(ordered[name].to_pylist() for name in ("row", kind, "times_sum")), strict=True):
        found.setdefault(row, []).append((own, times))
    return found


def usual_spelling(converted: list[tuple[str, int]], mentions: int) -> str | None:
    """Return a name's commonest spelling, unless that is the name itself, which wins a tie."""
    return converted[0][0] if converted and converted[0][1] > mentions - sum(times for _, times in converted) else None
