"""The evidence in report.html: compressed blocks, of which the page unpacks only the one that it is showing."""

import base64
import zlib
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.ragged import offsets_of
from crossnym.output.columnar import script_json
from crossnym.output.layout import ROLES

BLOCK_ROWS = 500
_ROWS_AT_ONCE = 20 * BLOCK_ROWS
_COMPRESSION = 3  # zlib's level; 6 saves a tenth more and takes three times as long
_SIGNAL_DIGITS = 2  # as many as the page shows
_EVIDENCE = ["examples", "days_per_bin", "timeline", "neighbours", "outlets"]


def evidence_blocks(rows: pa.Table, candidates: pa.Table, evidence: pa.Table) -> Iterator[str]:
    """Yield, as base64 of deflated JSON, all that is known of each `BLOCK_ROWS` rows in turn."""
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        yield from _blocks(rows.slice(start, _ROWS_AT_ONCE), candidates, evidence)


def _blocks(rows: pa.Table, candidates: pa.Table, evidence: pa.Table) -> Iterator[str]:
    names = {role: rows[role].combine_chunks() for role in ROLES}
    reasons = _reasons(rows, candidates.filter(pc.is_in(candidates["source"], names["source"])))
    sides = {
        role: evidence.filter(pc.and_(pc.equal(evidence["side"], role), pc.is_in(evidence["name"], names[role])))
        for role in ROLES
    }
    places = {role: pc.index_in(rows[role], sides[role]["name"].combine_chunks()) for role in ROLES}
    held = [name for name in _EVIDENCE if name in evidence.column_names]  # An older release counted no outlets.
    known = {role: sides[role].select(["name", *held]).combine_chunks() for role in ROLES}
    for start in range(0, len(rows), BLOCK_ROWS):
        block = {role: known[role].take(pc.unique(places[role].slice(start, BLOCK_ROWS)).drop_null()) for role in ROLES}
        text = "".join(script_json(block | {"pairs": reasons.slice(start, BLOCK_ROWS)}))
        yield base64.b64encode(zlib.compress(text.encode(), _COMPRESSION)).decode()


def _reasons(rows: pa.Table, candidates: pa.Table) -> pa.Table:
    """Return for each row its source's candidates, and its signals and supporting pairs if the method gave them."""
    is_first = pc.equal(candidates["rank"], 1)
    lengths = np.diff(np.flatnonzero(is_first.to_numpy()), append=len(candidates))
    scored = [candidates["target"].combine_chunks(), candidates["score"].combine_chunks()]
    rivals = pa.ListArray.from_arrays(
        pa.array(offsets_of(lengths), pa.int32()), pa.StructArray.from_arrays(scored, ["target", "score"])
    )
    groups = pc.index_in(rows["source"], candidates["source"].filter(is_first).combine_chunks())
    keys = [pc.binary_join_element_wise(table["source"], table["target"], "\0") for table in (rows, candidates)]
    own = pc.index_in(keys[0], keys[1].combine_chunks())
    reasons = {
        name: candidates[name].take(own) for name in ("signals", "neighbours") if name in candidates.column_names
    }
    if "signals" in reasons:
        reasons["signals"] = _rounded(reasons["signals"].combine_chunks())
    return pa.table({"rivals": rivals.take(groups)} | reasons)


def _rounded(signals: pa.MapArray) -> pa.MapArray:
    return pa.MapArray.from_arrays(signals.offsets, signals.keys, pc.round(signals.items, _SIGNAL_DIGITS))
