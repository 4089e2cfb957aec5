"""Arrow tables as JSON for the report, column by column, which is many times quicker to write and to read than rows.

A column is a plain array, `{labels, codes}` for text that repeats, `{offsets, items}` for lists or `{fields}` for
records. Dates are days since 1970, and truth is 1 or 0. `cell` in assets/data.js reads it back.
"""

import json
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.ragged import offsets_of
from crossnym.output.tables import joined


def script_json(value: Any) -> Iterator[str]:
    """Yield JSON that is safe inside a script element. Tables may stand anywhere in nested dictionaries."""
    if isinstance(value, pa.Table):
        yield from script_json({"fields": {name: value[name] for name in value.column_names}})
    elif isinstance(value, pa.Array | pa.ChunkedArray):
        yield from _column(value.combine_chunks() if isinstance(value, pa.ChunkedArray) else value)
    elif isinstance(value, dict):
        yield "{"
        for place, (key, item) in enumerate(value.items()):
            yield f"{',' if place else ''}{_text(key)}:"
            yield from script_json(item)
        yield "}"
    else:
        yield _text(value)


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _column(column: pa.Array) -> Iterator[str]:
    kind = column.type
    if pa.types.is_map(kind):
        return _column(column.cast(pa.list_(pa.struct([kind.key_field, kind.item_field]))))
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        offsets = offsets_of(column.value_lengths().fill_null(0).to_numpy())
        return script_json({"offsets": pa.array(offsets), "items": column.flatten()})
    if pa.types.is_struct(kind):
        return script_json({"fields": {field.name: part for field, part in zip(kind, column.flatten(), strict=True)}})
    if pa.types.is_dictionary(kind):
        return _column(column.dictionary_decode())
    if pa.types.is_string(kind) or pa.types.is_large_string(kind):
        coded = column.dictionary_encode(null_encoding="encode")
        if len(coded.dictionary) > len(column) / 2:
            return script_json(column.to_numpy(zero_copy_only=False).tolist())
        return script_json({"labels": coded.dictionary.to_numpy(zero_copy_only=False).tolist(), "codes": coded.indices})
    if pa.types.is_boolean(kind):
        column = column.cast(pa.int8())
    if pa.types.is_date(kind):
        column = column.cast(pa.int32())
    if pa.types.is_floating(kind):
        single = column.cast(pa.float32())
        column = pc.if_else(pc.is_finite(single), single, None)
    return iter(["[", joined(column.cast(pa.string()).fill_null("null"), ",").as_py(), "]"])
