"""Turning name ids back into the columns of `Mined`."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from crossnym.kernels.ragged import Ragged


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


def signal_column(signals: Mapping[str, np.ndarray]) -> pa.MapArray:
    values = np.column_stack(list(signals.values())).astype(np.float64)
    rows, width = values.shape
    keys = pa.array(list(signals)).take(np.tile(np.arange(width), rows))
    return pa.MapArray.from_arrays(pa.array(np.arange(rows + 1) * width, pa.int32()), keys, pa.array(values.ravel()))


def neighbour_column(sources: Ragged, targets: Ragged, source_names: pa.Table, target_names: pa.Table) -> pa.ListArray:
    ends = [
        names["name"].take(pa.array(ids.values, pa.int64())).combine_chunks()
        for names, ids in ((source_names, sources), (target_names, targets))
    ]
    pairs = pa.StructArray.from_arrays(ends, ["source", "target"])
    return pa.ListArray.from_arrays(pa.array(sources.offsets, pa.int32()), pairs)
