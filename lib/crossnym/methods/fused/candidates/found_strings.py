"""The strings that sources have found in the target's text, as tables of `source` and `string`."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from crossnym.languages import Language
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.names.base import LONGEST_NAME
from crossnym.models.names.forms import SURELY_UNINFLECTED

_FORMS_OF_A_STRING = 2
_TIMES_COMMONER = 30
_FEW_MENTIONS = 15  # under which a source's count says little of its rendering's
SCHEMA = pa.schema({"source": pa.int32(), "string": pa.string()})


def as_found(pairs: list[tuple[int, str]]) -> pa.Table:
    return pa.table([[source for source, _ in pairs], [string for _, string in pairs]], SCHEMA.names).cast(SCHEMA)


def stacked(*tables: pa.Table) -> pa.Table:
    return pa.concat_tables(tables)


def united(*tables: pa.Table) -> pa.Table:
    return stacked(*(table.select(SCHEMA.names).cast(SCHEMA) for table in tables))


def in_dictionary_forms(found: pa.Table, language: Language) -> pa.Table:
    if not (inflection := language.inflection):
        return found
    rows = zip(found["source"].to_pylist(), found["string"].to_pylist(), strict=True)
    return as_found([(i, name) for i, own in rows for name in inflection.dictionary_forms(own)[:_FORMS_OF_A_STRING]])


def new_strings(found: pa.Table, source: Inventory, target: Inventory) -> dict[str, int]:
    """Return the found strings that are no names yet, each with the mentions of the commonest source that found it."""
    unlisted = found.filter(pc.invert(pc.is_in(found["string"], target.table["name"].combine_chunks())))
    finders = unlisted.append_column("count", source.table["count"].take(unlisted["source"]))
    most = finders.group_by("string").aggregate([("count", "max")]).sort_by("string")

    def may_be_a_name(own: str) -> bool:
        is_one_piece = "\n" not in own and target.language.spacing.may_be_one_name(own)
        return 1 < len(own) <= LONGEST_NAME and own == own.strip() and is_one_piece

    return {
        own: count
        for own, count in zip(most["string"].to_pylist(), most["count_max"].to_pylist(), strict=True)
        if may_be_a_name(own)
    }


def attested(survey: pa.Table, source_counts: np.ndarray, target_scale: float) -> np.ndarray:
    """Mark the strings that the text holds as whole words, outside a longer transliteration.

    One that is far commoner than its source, though no name, is an ordinary word. Such words would have most of the
    mentions. `target_scale` is the size of the target corpus over the source's.
    """
    most = _TIMES_COMMONER * max(target_scale, 1) * np.maximum(source_counts, _FEW_MENTIONS)
    seen, alone, uninflected = (survey[field].to_numpy() for field in ("seen", "alone", "uninflected"))
    return (alone > 0) & (seen <= most) & ((uninflected > 0) | (seen < SURELY_UNINFLECTED))


def as_matrix(found: pa.Table, sources: int, target: Inventory) -> sparse.csr_array:
    """Mark sources × targets, leaving out the strings that are none."""
    ids = pc.index_in(found["string"], target.table["name"].combine_chunks())
    ends = found["source"].filter(ids.is_valid()).to_numpy(), ids.drop_null().to_numpy()
    return sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(sources, len(target)))
