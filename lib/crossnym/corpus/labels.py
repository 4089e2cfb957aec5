"""Turning name ids back into the columns of `Mined`."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from crossnym.kernels.ragged import Ragged

_ROWS_IN_A_CHUNK = 50_000


def labelled(pairs: pa.Table, source_names: pa.Table, target_names: pa.Table) -> pa.Table:
    sources = source_names.select(["name", "type", "count"]).take(pairs["source"])
    targets = target_names.select(["name", "count"]).take(pairs["target"])
    return pa.table(
        {
            "source": sources["name"],
            "target": targets["name"],
            "type": sources["type"],
            "score": pairs["score"],
            "source_count": sources["count"],
            "target_count": targets["count"],
        }
    )


def signal_column(signals: Mapping[str, np.ndarray]) -> pa.ChunkedArray:
    """The chunks share their keys, which would otherwise take more room than the values."""
    size, width = len(next(iter(signals.values()))), len(signals)
    keys = pa.array(list(signals)).take(np.tile(np.arange(width), min(size, _ROWS_IN_A_CHUNK)))
    chunks = []
    for start in range(0, max(size, 1), _ROWS_IN_A_CHUNK):
        values = np.column_stack([own[start : start + _ROWS_IN_A_CHUNK] for own in signals.values()]).astype(np.float64)
        offsets = pa.array(np.arange(len(values) + 1) * width, pa.int32())
        chunks.append(pa.MapArray.from_arrays(offsets, keys[: values.size], pa.array(values.ravel())))
    return pa.chunked_array(chunks)


def neighbour_column(sources: Ragged, targets: Ragged, source_names: pa.Table, target_names: pa.Table) -> pa.ListArray:
    ends = [
        names["name"].take(pa.array(ids.values, pa.int64())).combine_chunks()
        for names, ids in ((source_names, sources), (target_names, targets))
    ]
    pairs = pa.StructArray.from_arrays(ends, ["source", "target"])
    return pa.ListArray.from_arrays(pa.array(sources.offsets, pa.int32()), pairs)
