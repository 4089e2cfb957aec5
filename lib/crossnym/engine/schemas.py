"""Schemas are written once, in Spark's DDL, and read here for Arrow without asking the JVM."""

import re
from functools import cache

import pyarrow as pa

_PLAIN = {
    "binary": pa.binary(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
    "double": pa.float64(),
    "float": pa.float32(),
    "int": pa.int32(),
    "long": pa.int64(),
    "bigint": pa.int64(),
    "string": pa.string(),
    "tinyint": pa.int8(),
}
_COLUMN = re.compile(r"\s*(\w+)\s*[:\s]\s*(.+?)\s*", re.DOTALL)


@cache
def arrow_schema(schema: str) -> pa.Schema:
    return pa.schema([(name, _arrow_type(kind)) for name, kind in column_types(schema).items()])


def column_types(schema: str) -> dict[str, str]:
    """Return the name of each column of a schema, or of each field of a struct, with its type in DDL."""
    columns = [_COLUMN.fullmatch(column) for column in _split(schema)]
    return {column[1]: column[2] for column in columns if column}


def _arrow_type(kind: str) -> pa.DataType:
    outer, _, inner = kind.strip().removesuffix(">").partition("<")
    if outer == "array":
        return pa.list_(pa.field("element", _arrow_type(inner)))
    if outer == "struct":
        return pa.struct(arrow_schema(inner))
    if outer == "map":
        return pa.map_(*map(_arrow_type, _split(inner)))
    return _PLAIN[outer]


def _split(listed: str) -> list[str]:
    """Cut at the commas that stand outside angle brackets."""
    items: list[str] = []
    for piece in listed.split(","):
        if items and items[-1].count("<") > items[-1].count(">"):
            items[-1] += f",{piece}"
        else:
            items.append(piece)
    return items
