"""A table as unquoted TSV and as Parquet."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.output.layout import SEPARATORS

ROWS_AT_A_TIME = 100_000


def write_table(folder: Path, name: str, table: pa.Table, text_columns: list[str] | None = None) -> None:
    """Write NAME.parquet, which keeps every value exactly, and NAME.tsv, with `text_columns` only if given."""
    pq.write_table(table, folder / f"{name}.parquet", ROWS_AT_A_TIME)
    shown = table.select(text_columns or table.column_names)
    with (folder / f"{name}.tsv").open("wb") as file:
        file.write("\t".join(shown.column_names).encode() + b"\n")
        for batch in shown.to_batches(ROWS_AT_A_TIME):
            lines = pc.binary_join_element_wise(*map(_as_text, batch.columns), "\t", null_handling="replace")
            if len(lines):
                file.writelines([joined(lines, "\n").as_buffer(), b"\n"])


def joined(texts: pa.StringArray, separator: str) -> pa.StringScalar:
    return pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), separator)[0]


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_floating(column.type):
        return column.cast(pa.float32()).cast(pa.string())  # seven digits, however small the number
    if pa.types.is_integer(column.type) or pa.types.is_boolean(column.type):
        return column.cast(pa.string())
    if pa.types.is_nested(column.type):
        column = pa.array([json.dumps(value, ensure_ascii=False, default=str) for value in column.to_pylist()])
    return pc.replace_substring_regex(column.cast(pa.string()), SEPARATORS, " ")
