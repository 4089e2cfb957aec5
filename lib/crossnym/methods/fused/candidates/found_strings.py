"""The strings that sources have found in the target's text, as tables of `source` and `string`."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.names.base import LONGEST_NAME

SCHEMA = pa.schema({"source": pa.int32(), "string": pa.string()})


def as_found(pairs: list[tuple[int, str]]) -> pa.Table:
    return pa.table([[source for source, _ in pairs], [string for _, string in pairs]], SCHEMA.names).cast(SCHEMA)


def stacked(*tables: pa.Table) -> pa.Table:
    return pa.concat_tables(tables)


def united(*tables: pa.Table) -> pa.Table:
    return stacked(*(table.select(SCHEMA.names).cast(SCHEMA) for table in tables))


def new_strings(found: pa.Table, target: Inventory) -> list[str]:
    distinct = pc.unique(found["string"])
    strings = distinct.filter(pc.invert(pc.is_in(distinct, target.table["name"].combine_chunks()))).sort().to_pylist()
    whole = (own for own in strings if 1 < len(own) <= LONGEST_NAME and own == own.strip() and "\n" not in own)
    return [own for own in whole if target.language.spaced or own.isascii() or " " not in own]


def attested(survey: pa.Table) -> pa.Table:
    """Keep the strings that the text holds, as whole words and outside a longer transliteration."""
    return survey.filter(pc.field("alone") > 0)


def as_matrix(found: pa.Table, sources: int, target: Inventory) -> sparse.csr_array:
    """Mark sources × targets, leaving out the strings that are none."""
    ids = pc.index_in(found["string"], target.table["name"].combine_chunks())
    ends = found["source"].filter(ids.is_valid()).to_numpy(), ids.drop_null().to_numpy()
    return sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(sources, len(target)))
